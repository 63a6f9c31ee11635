package eo.access;

import static java.util.Objects.requireNonNull;

import eo.access.internal.importer.BundleUpdate;
import eo.access.internal.importer.DatabaseImport;
import eo.access.internal.importer.ImportOptions;
import eo.control.EOModelException;
import eo.control.internal.Text;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import javax.sql.DataSource;

/**
 * Makes a model of the tables and views that a database has. Immutable, and safe on any thread. It only reads.
 *
 * <pre>{@code
 * EOModel model = EOModelImporter.defaults().inSchemas("sales", "people").excluding("*_audit")
 *         .read(stack.database("Shop"), "Sales");
 * model.warnings().forEach(System.out::println); // what was left out, and why
 * }</pre>
 *
 * @since 1.1
 */
public final class EOModelImporter {
    /**
     * What writing a bundle did.
     *
     * @param added the new entities, and the new keys and indexes of those that were there
     * @param warnings what was left out or assumed, and why
     */
    public record Report(List<String> added, List<String> warnings) {}

    private final ImportOptions options;

    private EOModelImporter(ImportOptions options) {
        this.options = options;
    }

    /** Takes everything in the connection's current schema. */
    public static EOModelImporter defaults() {
        return new EOModelImporter(ImportOptions.DEFAULTS);
    }

    /** Reads these schemas. On MariaDB and MySQL they are databases. */
    public EOModelImporter inSchemas(String... names) {
        return new EOModelImporter(new ImportOptions(
                List.of(names),
                false,
                options.includes(),
                options.excludes(),
                options.packageName(),
                options.progress()));
    }

    /** Reads each schema that the role may use, but not the system's own. On MariaDB and MySQL that is the current database alone. */
    public EOModelImporter inAllSchemas() {
        return new EOModelImporter(new ImportOptions(
                List.of(), true, options.includes(), options.excludes(), options.packageName(), options.progress()));
    }

    /** Takes only the tables that match one of these. A pattern has {@code *} and {@code ?}, may start with a schema, and ignores letter case. */
    public EOModelImporter including(String... patterns) {
        return new EOModelImporter(new ImportOptions(
                options.schemas(),
                options.allSchemas(),
                List.of(patterns),
                options.excludes(),
                options.packageName(),
                options.progress()));
    }

    /** Leaves out the tables that match one of these, even if they are {@linkplain #including included}. */
    public EOModelImporter excluding(String... patterns) {
        return new EOModelImporter(new ImportOptions(
                options.schemas(),
                options.allSchemas(),
                options.includes(),
                List.of(patterns),
                options.packageName(),
                options.progress()));
    }

    /** Has each new entity name a class in this package, for {@code eo generate} to write. */
    public EOModelImporter withClassesIn(String packageName) {
        return new EOModelImporter(new ImportOptions(
                options.schemas(),
                options.allSchemas(),
                options.includes(),
                options.excludes(),
                requireNonNull(packageName),
                options.progress()));
    }

    /** Tells a listener of each step as it starts, in a few words, on the calling thread. */
    public EOModelImporter withProgress(Consumer<String> listener) {
        return new EOModelImporter(new ImportOptions(
                options.schemas(),
                options.allSchemas(),
                options.includes(),
                options.excludes(),
                options.packageName(),
                requireNonNull(listener)));
    }

    /**
     * Makes the model. Its {@linkplain EOModel#warnings warnings} say what was left out or assumed.
     *
     * @throws EOModelException if a schema is unknown
     */
    public EOModel read(DataSource source, String modelName) {
        return new EOModel(DatabaseImport.read(source, modelName, options).model());
    }

    /** As {@link #read(DataSource, String)}, through a stack's connections. */
    public EOModel read(EODatabase database, String modelName) {
        return new EOModel(database.parts.describe(modelName, options).model());
    }

    /**
     * Adds what is new in the database to a bundle, or writes the bundle if there is none. The names and edits that it
     * has are kept. What was removed from it after an earlier import stays out.
     *
     * @param others the bundles that it refers to. Their tables are not added again.
     * @throws EOModelException if there is no table, or the bundle would not load. Nothing is written then.
     */
    public Report addTo(Path bundle, EODatabase database, Path... others) {
        DatabaseImport.Result result = readFor(bundle, database);
        // The application's classes play no part.
        EOModelLoader loader = EOModelLoader.defaults()
                .withDialect(result.prototypes())
                .withClassLoader(ClassLoader.getPlatformClassLoader());
        return report(BundleUpdate.add(result, bundle, List.of(others), loader.options(), options.packageName()));
    }

    /** As {@link #addTo}, but it writes over the index and the entities' files, and so over their edits. */
    public Report replace(Path bundle, EODatabase database) {
        return report(BundleUpdate.replace(readFor(bundle, database), bundle));
    }

    private DatabaseImport.Result readFor(Path bundle, EODatabase database) {
        DatabaseImport.Result result =
                database.parts.describe(String.valueOf(bundle.getFileName()).replaceFirst("\\.eomodeld$", ""), options);
        if (result.model().entities().isEmpty()) {
            throw new EOModelException(Text.printable("There is no table to import in the schemas " + result.schemas()
                            + ". " + String.join(" ", result.model().warnings()))
                    .strip());
        }
        return result;
    }

    private static Report report(BundleUpdate.Outcome outcome) {
        return new Report(outcome.added(), outcome.warnings());
    }
}
