package eo.access;

import static eo.access.Mappings.mappingOf;
import static java.util.Objects.requireNonNull;

import eo.control.EOBackgroundSettings;
import eo.control.EOConflictResolver;
import eo.control.EOControlStack;
import eo.control.EOEditingContext;
import eo.control.EOException;
import eo.control.EOFetchSpecification;
import eo.control.EOLockDiagnostics;
import eo.control.EOLockReport;
import eo.control.EOLockScope;
import eo.control.EOLockSettings;
import eo.control.EOMergePolicy;
import eo.control.EOModelException;
import eo.control.EOObjectStoreCoordinator;
import eo.control.EOSharedEditingContext;
import eo.control.EOUsageException;
import eo.control.internal.Uninterrupted;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Owns the databases of some models, and makes contexts for them. Thread-safe. An application needs one. */
public final class EOStack implements AutoCloseable {
    private final EOModelGroup models;
    private final List<EODatabase> databases;

    private final EOControlStack control;
    private final CountersBean bean = new CountersBean(this::counters);

    /** The model's shared entities, until they have been bound. */
    private volatile Map<String, List<EOFetchSpecification<?>>> toShare;

    private EOStack(EOModelGroup models, List<EODatabase> databases, Builder settings) {
        this.models = models;
        this.databases = databases;
        this.control = new EOControlStack(
                settings.lockSettings, settings.backgroundSettings, settings.mergePolicy, () -> newStores(databases));
        Map<String, List<EOFetchSpecification<?>>> byName = new LinkedHashMap<>();
        models.entities()
                .forEach(entity -> mappingOf(entity)
                        .sharedFetches
                        .forEach(name -> byName.computeIfAbsent(name, unused -> new ArrayList<>())
                                .add(
                                        mappingOf(entity).fetches.containsKey(name)
                                                ? entity.fetchSpecificationNamed(name)
                                                        .withBindings(Map.of())
                                                : EOFetchSpecification.of(entity.name()))));
        this.toShare = byName;
    }

    private static List<EODatabaseContext> newStores(List<EODatabase> databases) {
        return databases.size() == 1
                ? List.of(new EODatabaseContext(databases.get(0)))
                : databases.stream().map(EODatabaseContext::new).toList();
    }

    /** Tables may be made after the stack is, so each use looks again until all are there. */
    private void bindSharedEntities() {
        EOSharedEditingContext shared = control.sharedEditingContext();
        Map<String, List<EOFetchSpecification<?>>> pending = toShare;
        if (pending.isEmpty() || shared.isLockedByCurrentThread() || shared.isLockedForReadingByCurrentThread()) {
            return;
        }
        // Cleared first, because a shared object's hook may make a context.
        toShare = Map.of();
        try {
            pending.forEach((name, specifications) -> shared.bindObjectsWithFetchSpecifications(specifications, name));
        } catch (RuntimeException e) {
            toShare = pending;
            if (!(e instanceof EOException error)
                    || databases.stream().noneMatch(database -> database.connections.isMissingTable(error))) {
                throw e;
            }
        }
    }

    /** Starts a stack. */
    public static Builder builder() {
        return new Builder();
    }

    /** Makes a context with a coordinator of its own, so that it waits for no other. Cheap enough for each request. */
    public EOEditingContext newEditingContext() {
        return new EOEditingContext(newCoordinator());
    }

    /** Queues a block that gets a new, locked context. The context is closed afterwards, so the block has to save. */
    public CompletableFuture<Void> performBackgroundTask(Consumer<EOEditingContext> block) {
        bindSharedEntities();
        return control.performBackgroundTask(block);
    }

    /** Makes a coordinator for contexts that take turns. */
    public EOObjectStoreCoordinator newCoordinator() {
        return newCoordinator(EOLockScope.WHILE_LOCKED);
    }

    /** Makes a coordinator with a store for each database, for contexts to share. */
    public EOObjectStoreCoordinator newCoordinator(EOLockScope scope) {
        databases.get(0).connections.checkOpen();
        bindSharedEntities();
        return control.newCoordinator(scope);
    }

    /** The read-only objects that all contexts use. An entity that the model marks as shared is bound as "FetchAll". */
    public EOSharedEditingContext sharedEditingContext() {
        bindSharedEntities();
        return control.sharedEditingContext();
    }

    /** As {@link EOLockDiagnostics#report}, for this stack's locks alone. */
    public EOLockReport lockReport() {
        return control.lockReport();
    }

    /** What the stack has done since it was built. JMX tools find the same under {@code eo:type=Counters}. */
    public EOCounters counters() {
        return new EOCounters(
                databases.stream().mapToLong(database -> database.fetches.sum()).sum(),
                control.saves(),
                control.conflicts(),
                databases.stream()
                        .mapToLong(database -> database.cacheHits.sum())
                        .sum(),
                control.lockWaits(),
                control.reclaimedLocks());
    }

    /** The models. */
    public EOModelGroup models() {
        return models;
    }

    /**
     * The database of a model.
     *
     * @throws EOModelException if the stack has no such model
     */
    public EODatabase database(String modelName) {
        EOModel model = models.modelNamed(modelName);
        return databases.stream()
                .filter(database -> database.models.contains(model))
                .findFirst()
                .orElseThrow();
    }

    /** Creates the tables that are missing, with their keys. Those that exist are left as they are. */
    public void createSchema() {
        databases.forEach(database -> new SchemaCreator(database.connections.dialect, database.entities.values())
                .create(database.connections));
        bindSharedEntities();
    }

    /** Where the databases' tables differ from the models, one sentence each. It changes nothing. */
    public List<String> schemaDifferences() {
        return databases.stream()
                .flatMap(database -> new SchemaCheck(database).differences().stream())
                .toList();
    }

    /**
     * Finishes queued work, within the close timeout. Then closes the pool, but not a data source of the user's. Contexts
     * can then neither read nor save. An interrupt does not cut queued work short, and stays pending.
     */
    @Override
    public void close() {
        control.close();
        bean.unregister();
        Uninterrupted.run(() -> databases.forEach(EODatabase::close));
    }

    /** The settings of a stack. Without a URL or a data source, it gets an in-memory H2 database of its own. */
    public static final class Builder {
        private static final int DEFAULT_POOL_SIZE = 10;

        private final List<EOModel> models = new ArrayList<>();
        private final Map<String, Object> placesByModel = new LinkedHashMap<>();
        private @Nullable String url;
        private @Nullable String user;
        private @Nullable String password;
        private @Nullable DataSource dataSource;
        private int poolSize;
        private Duration snapshotMaxAge = Duration.ofSeconds(2);
        private EOLockSettings lockSettings = EOLockSettings.defaults();
        private EOBackgroundSettings backgroundSettings = EOBackgroundSettings.defaults();
        private EOConflictResolver mergePolicy = EOMergePolicy.ERROR;
        private boolean logBoundValues;
        private boolean checkSchema;
        private boolean synchronizesProcesses;

        private Builder() {}

        /** Adds a model. */
        public Builder model(EOModel model) {
            models.add(requireNonNull(model));
            return this;
        }

        /** Adds a group's models. */
        public Builder models(EOModelGroup group) {
            models.addAll(group.models());
            return this;
        }

        /** Connects to a JDBC URL, through a pool that the stack owns. */
        public Builder url(String jdbcUrl) {
            this.url = requireNonNull(jdbcUrl);
            return this;
        }

        /** Keeps one model in a database of its own. Models with the same URL share a pool and a transaction. */
        public Builder url(String modelName, String jdbcUrl) {
            placesByModel.put(modelName, requireNonNull(jdbcUrl));
            return this;
        }

        /** As {@link #url(String, String)}, with the application's own source. */
        public Builder dataSource(String modelName, DataSource source) {
            placesByModel.put(modelName, requireNonNull(source));
            return this;
        }

        /** Logs in to the default URL. The URL of one model carries its own credentials. */
        public Builder credentials(String userName, String secret) {
            this.user = requireNonNull(userName);
            this.password = requireNonNull(secret);
            return this;
        }

        /** Limits the stack's own pool to so many connections. The default is 10. */
        public Builder poolSize(int connections) {
            if (connections < 1) {
                throw new IllegalArgumentException("A pool needs at least one connection, not " + connections + ".");
            }
            this.poolSize = connections;
            return this;
        }

        /** Borrows connections from the application's own source, which should pool them. */
        public Builder dataSource(DataSource source) {
            this.dataSource = requireNonNull(source);
            return this;
        }

        /** How long a cached row may answer faults and look-ups by key. The default is 2 s; zero turns the cache off. */
        public Builder snapshotMaxAge(Duration maxAge) {
            if (maxAge.isNegative()) {
                throw new IllegalArgumentException("snapshotMaxAge cannot be negative, but is " + maxAge + ".");
            }
            this.snapshotMaxAge = maxAge;
            return this;
        }

        /**
         * Tells the other stacks on the same database and schema of each commit, and hears of theirs, so that caches and
         * contexts stay fresh. It needs PostgreSQL, or {@link #build} fails. Each database keeps one more connection for it,
         * which a data source of your own has to spare.
         */
        public Builder synchronizeProcesses(boolean synchronizes) {
            this.synchronizesProcesses = synchronizes;
            return this;
        }

        /** Sets deadlock detection, the lock timeout, the threshold for long waits and debug mode. */
        public Builder lockSettings(EOLockSettings settings) {
            this.lockSettings = requireNonNull(settings);
            return this;
        }

        /** Sets the executor and the limit of the queues, and how long closing waits for them. */
        public Builder backgroundSettings(EOBackgroundSettings settings) {
            this.backgroundSettings = requireNonNull(settings);
            return this;
        }

        /** Sets the merge policy that new contexts start with. The default is {@link EOMergePolicy#ERROR}. */
        public Builder mergePolicy(EOConflictResolver policy) {
            this.mergePolicy = requireNonNull(policy);
            return this;
        }

        /** Makes {@link #build} fail with {@link EOModelException} if there are {@link EOStack#schemaDifferences}. */
        public Builder checkSchema(boolean checks) {
            this.checkSchema = checks;
            return this;
        }

        /** Adds the bound values to the SQL log. Off by default, since they are users' data. */
        public Builder logBoundValues(boolean logs) {
            this.logBoundValues = logs;
            return this;
        }

        /**
         * Connects.
         *
         * @throws EODatabaseException if that fails
         */
        public EOStack build() {
            if (models.isEmpty()) {
                throw new EOUsageException("A stack needs a model. Call model or models.");
            } else if (dataSource != null && (url != null || user != null || poolSize > 0)) {
                throw new EOUsageException("A data source has its own URL, credentials and pool. Leave those out.");
            }
            EOModelGroup group = EOModelGroup.of(models.toArray(EOModel[]::new));
            placesByModel.keySet().forEach(group::modelNamed);

            List<EODatabase> databases = new ArrayList<>();
            EOStack stack = null;
            try {
                for (List<EOModel> rest = new ArrayList<>(models); !rest.isEmpty(); ) {
                    ConnectionSettings settings = settingsFor(rest.get(0));
                    List<EOModel> there = rest.stream()
                            .filter(model -> settingsFor(model).leadsToSamePlaceAs(settings))
                            .toList();
                    databases.add(new EODatabase(there, settings, snapshotMaxAge));
                    rest.removeAll(there);
                }
                if (synchronizesProcesses) {
                    databases.forEach(database -> database.otherProcesses = new OtherProcesses(database));
                }
                stack = new EOStack(group, List.copyOf(databases), this);
                List<String> differences = checkSchema ? stack.schemaDifferences() : List.of();
                if (!differences.isEmpty()) {
                    throw new EOModelException(
                            "The database differs from the model:\n  " + String.join("\n  ", differences));
                }
                stack.bindSharedEntities();
                stack.bean.register(group);
                return stack;
            } catch (RuntimeException | Error e) {
                if (stack != null) {
                    stack.close();
                } else {
                    databases.forEach(EODatabase::close);
                }
                throw e;
            }
        }

        private ConnectionSettings settingsFor(EOModel model) {
            int connections = poolSize > 0 ? poolSize : DEFAULT_POOL_SIZE;
            Object place = placesByModel.get(model.name());
            if (place == null || place.equals(url) || place == dataSource) {
                return new ConnectionSettings(url, user, password, dataSource, connections, logBoundValues);
            }
            return new ConnectionSettings(
                    place instanceof String own ? own : null,
                    null,
                    null,
                    place instanceof DataSource own ? own : null,
                    connections,
                    logBoundValues);
        }
    }
}
