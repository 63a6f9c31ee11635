package eo.access.internal.store;

import static eo.control.internal.store.StoreAccess.STORES;

import eo.access.EODatabase;
import eo.access.EODatabaseContext;
import eo.access.EOModel;
import eo.access.EOModelGroup;
import eo.access.internal.jdbc.ConnectionSettings;
import eo.access.internal.schema.SchemaCreator;
import eo.access.internal.sync.Address;
import eo.control.EOControlStack;
import eo.control.EOEditingContext;
import eo.control.EOLockReport;
import eo.control.EOLockScope;
import eo.control.EOObjectStoreCoordinator;
import eo.control.EOSharedEditingContext;
import eo.control.EOUsageException;
import eo.control.internal.Text;
import eo.control.internal.Uninterrupted;
import eo.control.internal.report.AbridgedList;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.slf4j.LoggerFactory;

/** The databases of a stack, and what its coordinators share. It opens them all, and closes them all. Thread-safe. */
public final class RunningStack {
    public final EOModelGroup models;
    public final CountersBean counters;
    public final Schemas schemas;
    private final List<Database> databases;

    /** What users get for each of the databases, in the same order. */
    private final List<EODatabase> faces;

    /** Those of the models that have no database of their own. */
    private final List<EOModel> inDefaultDatabase;

    private final EOControlStack control;
    private final SharedEntities sharedEntities;

    private RunningStack(
            StackSettings settings, EOModelGroup models, List<Database> databases, List<EODatabase> faces) {
        this.models = models;
        this.databases = databases;
        this.faces = faces;
        this.schemas = new Schemas(databases);
        this.inDefaultDatabase =
                settings.models.stream().filter(settings::isInDefaultPlace).toList();
        this.control = STORES.newStack(
                settings.lockSettings,
                settings.backgroundSettings,
                settings.mergePolicy,
                () -> newStores(faces),
                settings.validator());
        databases.forEach(database -> database.connections.watchUnder(STORES.policyOf(control)));
        this.counters = new CountersBean(control, databases);
        this.sharedEntities = new SharedEntities(models.entities(), control.sharedEditingContext(), databases);
    }

    private static List<EODatabaseContext> newStores(List<EODatabase> databases) {
        return databases.size() == 1
                ? List.of(new EODatabaseContext(databases.get(0)))
                : databases.stream().map(EODatabaseContext::new).toList();
    }

    /** Connects. After a failure, nothing stays open. */
    public static RunningStack open(StackSettings settings, Function<Database, EODatabase> newFace) {
        EOModelGroup models = settings.checkedModels();
        List<Database> databases = new ArrayList<>();
        RunningStack stack = null;
        try {
            connect(settings, databases);
            List<EODatabase> faces = databases.stream().map(newFace).toList();
            for (int i = 0; settings.synchronizesProcesses && i < faces.size(); i++) {
                Database database = databases.get(i);
                database.synchronizeProcesses(
                        new Address(
                                settings.transport,
                                faces.size() == 1 || settings.isInDefaultPlace(database.models.get(0))),
                        new EODatabaseContext(faces.get(i)));
            }
            stack = new RunningStack(settings, models, List.copyOf(databases), faces);
            if (settings.checkSchema) {
                stack.schemas.check();
            }
            stack.sharedEntities.bind();
            stack.counters.register(models);
            warnOfMissingClasses(models);
            return stack;
        } catch (RuntimeException | Error e) {
            if (stack != null) {
                stack.close();
            } else {
                Uninterrupted.run(() -> databases.forEach(Database::close));
            }
            throw e;
        }
    }

    /** Tools load a model before its classes exist. An application that runs without them lacks its own logic. */
    private static void warnOfMissingClasses(EOModelGroup models) {
        List<String> missing = models.entities().stream()
                .flatMap(entity ->
                        entity
                                .className()
                                .filter(name ->
                                        !name.equals(entity.objectClass().getName()))
                                .stream())
                .distinct()
                .map(Text::quote)
                .toList();
        if (!missing.isEmpty()) {
            LoggerFactory.getLogger("eo.access.EOModelLoader")
                    .warn(
                            "The model names classes that are missing, or are no enterprise objects. Their logic does not run:{}",
                            AbridgedList.of(missing));
        }
    }

    /** Models that are kept in the same place share a database. */
    private static void connect(StackSettings settings, List<Database> opened) {
        for (List<EOModel> rest = new ArrayList<>(settings.models); !rest.isEmpty(); ) {
            ConnectionSettings place = settings.settingsFor(rest.get(0));
            List<EOModel> there = rest.stream()
                    .filter(model -> settings.settingsFor(model).leadsToSamePlaceAs(place))
                    .toList();
            opened.add(new Database(there, place, settings.snapshotMaxAgeAt(place)));
            rest.removeAll(there);
        }
    }

    public EOObjectStoreCoordinator newCoordinator(EOLockScope scope) {
        databases.get(0).connections.checkOpen();
        sharedEntities.bind();
        return control.newCoordinator(scope);
    }

    public CompletableFuture<Void> performBackgroundTask(Consumer<EOEditingContext> block) {
        sharedEntities.bind();
        return control.performBackgroundTask(block);
    }

    public EOSharedEditingContext sharedEditingContext() {
        sharedEntities.bind();
        return control.sharedEditingContext();
    }

    public EOLockReport lockReport() {
        return control.lockReport();
    }

    public EODatabase databaseOf(String modelName) {
        EOModel model = models.modelNamed(modelName);
        return faces.get(IntStream.range(0, databases.size())
                .filter(i -> databases.get(i).models.contains(model))
                .findFirst()
                .orElseThrow());
    }

    public EODatabaseContext defaultStoreOf(EOEditingContext ec) {
        if (inDefaultDatabase.isEmpty()) {
            throw new EOUsageException("Each model of this stack has a database of its own, so it has no default one."
                    + " Call joinTransaction on that model's EODatabaseContext.");
        }
        String model = inDefaultDatabase.get(0).name();
        EODatabaseContext store = EODatabaseContext.registeredDatabaseContextForModel(model, ec);
        if (!faces.contains(store.database())) {
            throw new EOUsageException(ec + " belongs to another stack.");
        }
        return store;
    }

    public void prepareKeyTable() {
        databases.forEach(database ->
                database.keys.prime(new SchemaCreator(database.connections.dialect, database.entities.values())
                        .prepareKeyTable(database.connections, database.queries.statements)));
    }

    public void createSchema() {
        databases.forEach(database -> new SchemaCreator(database.connections.dialect, database.entities.values())
                .create(database.connections));
        sharedEntities.bind();
    }

    public void close() {
        control.close();
        counters.unregister();
        Uninterrupted.run(() -> databases.forEach(Database::close));
    }
}
