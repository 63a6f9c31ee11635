package eo.access.internal.store;

import eo.access.EOModel;
import eo.access.EOSchemaDecision;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.access.internal.migration.Migration;
import eo.access.internal.migration.Plan;
import eo.access.internal.schema.Comparison;
import eo.access.internal.schema.SchemaCheck;
import eo.control.EOModelException;
import eo.control.EOUsageException;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Holds the databases of a stack against their models. Thread-safe. */
public final class Schemas {
    private static final Logger LOG = LoggerFactory.getLogger("eo.access.schema");

    private final List<Database> databases;

    Schemas(List<Database> databases) {
        this.databases = databases;
    }

    public List<String> differences() {
        return find().stream().map(SchemaCheck.Difference::sentence).toList();
    }

    public void check() {
        Map<Boolean, List<String>> byFatality = find().stream()
                .collect(Collectors.partitioningBy(
                        SchemaCheck.Difference::isFatal,
                        Collectors.mapping(SchemaCheck.Difference::sentence, Collectors.toList())));
        byFatality.getOrDefault(false, List.of()).forEach(sentence -> LOG.warn("{}", sentence));
        List<String> fatal = byFatality.getOrDefault(true, List.of());
        if (!fatal.isEmpty()) {
            throw new EOModelException("The database differs from the model:\n  " + String.join("\n  ", fatal));
        }
    }

    private List<SchemaCheck.Difference> find() {
        return databases.stream()
                .flatMap(database ->
                        compare(database, (link, comparison) -> SchemaCheck.differencesIn(comparison)).stream())
                .toList();
    }

    public List<String> changes() {
        if (databases.size() > 1) {
            throw new EOUsageException(
                    "This stack has several databases, and each needs statements of its own. Call schemaChanges with the name of a model.");
        }
        return changesFor(databases.get(0));
    }

    public List<String> changesFor(EOModel model) {
        return changesFor(databases.stream()
                .filter(database -> database.models.contains(model))
                .findFirst()
                .orElseThrow());
    }

    private static List<String> changesFor(Database database) {
        Plan plan = plan(database);
        plan.decisions().forEach(decision -> LOG.warn("The schema changes leave this for you to decide. {}", decision));
        return plan.statements();
    }

    public List<EOSchemaDecision> decisions() {
        return databases.stream()
                .flatMap(database -> plan(database).decisions().stream())
                .toList();
    }

    private static Plan plan(Database database) {
        return compare(database, (link, comparison) -> Migration.plan(database.connections.dialect, link, comparison));
    }

    private static <T> T compare(Database database, BiFunction<BorrowedConnection, Comparison, T> use) {
        // Whoever asks may have just changed the tables.
        database.tables.forgetAll();
        try (BorrowedConnection link = database.connections.borrow()) {
            return use.apply(link, new Comparison(database.connections.dialect, link, database.entities.values()));
        }
    }
}
