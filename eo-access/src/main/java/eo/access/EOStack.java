package eo.access;

import static java.util.Objects.requireNonNull;

import eo.access.internal.store.RunningStack;
import eo.access.internal.store.StackSettings;
import eo.access.internal.watch.Timeouts;
import eo.control.EOBackgroundSettings;
import eo.control.EOConflictResolver;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOLockDiagnostics;
import eo.control.EOLockReport;
import eo.control.EOLockScope;
import eo.control.EOLockSettings;
import eo.control.EOMergePolicy;
import eo.control.EOModelException;
import eo.control.EOObjectStoreCoordinator;
import eo.control.EOSharedEditingContext;
import eo.control.EOValidationException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.sql.DataSource;

/**
 * Owns the databases of some models, and makes contexts for them. Thread-safe. An application needs one, and closes it
 * when it ends.
 *
 * <pre>{@code
 * EOModel model = EOModel.load(Path.of("Shop.eomodeld"));
 * try (EOStack stack = EOStack.builder().model(model).url("jdbc:h2:mem:shop").build()) {
 *     stack.createSchema();
 *     EOEditingContext ec = stack.newEditingContext();
 *     ec.lock();
 *     try {
 *         ec.createAndInsertInstance("Artist").takeValueForKey("The Commits", "name");
 *         ec.saveChanges();
 *     } finally {
 *         ec.unlock();
 *     }
 * }
 * }</pre>
 */
public final class EOStack implements AutoCloseable {
    private final RunningStack stack;

    private EOStack(RunningStack stack) {
        this.stack = stack;
    }

    /** Starts a stack. */
    public static Builder builder() {
        return new Builder();
    }

    /** Makes a context with a coordinator of its own, so that it waits for no other. Cheap enough for each request. */
    public EOEditingContext newEditingContext() {
        return new EOEditingContext(newCoordinator());
    }

    /**
     * Has a locked root context read and write in a transaction of yours, until you tell of its end. Its saves then write and
     * check, and do not commit. The cache, other contexts and hooks hear of them after your commit. After a rollback, the context
     * and its children drop all their changes, and read again.
     *
     * <p>The transaction must be on the stack's default database. The context can then only read its other ones.
     *
     * @see EODatabaseContext#joinTransaction
     * @since 1.1
     */
    public void joinTransaction(EOEditingContext ec, EOTransaction transaction) {
        stack.defaultStoreOf(ec).joinTransaction(ec, requireNonNull(transaction));
    }

    /**
     * Creates {@code EO_PK_TABLE} and its rows, as far as the models need them and they are missing, and reserves each
     * entity's first keys. A save does that too, but inside a transaction that it has joined it may fail to, or hold others up.
     *
     * @since 1.1
     */
    public void prepareKeyTable() {
        stack.prepareKeyTable();
    }

    /** Queues a block that gets a new, locked context. The context is closed afterwards, so the block has to save. */
    public CompletableFuture<Void> performBackgroundTask(Consumer<EOEditingContext> block) {
        return stack.performBackgroundTask(block);
    }

    /** Makes a coordinator for contexts that take turns. */
    public EOObjectStoreCoordinator newCoordinator() {
        return newCoordinator(EOLockScope.WHILE_LOCKED);
    }

    /** Makes a coordinator with a store for each database, for contexts to share. */
    public EOObjectStoreCoordinator newCoordinator(EOLockScope scope) {
        return stack.newCoordinator(scope);
    }

    /** The read-only objects that all contexts use. An entity that the model marks as shared is bound as "FetchAll". */
    public EOSharedEditingContext sharedEditingContext() {
        return stack.sharedEditingContext();
    }

    /** As {@link EOLockDiagnostics#report}, for this stack's locks alone. */
    public EOLockReport lockReport() {
        return stack.lockReport();
    }

    /** What the stack has done since it was built. JMX tools find the same under {@code eo:type=Counters}. */
    public EOCounters counters() {
        return new EOCounters(stack.counters);
    }

    /** The models. */
    public EOModelGroup models() {
        return stack.models;
    }

    /**
     * The database of a model.
     *
     * @throws EOModelException if the stack has no such model
     */
    public EODatabase database(String modelName) {
        return stack.databaseOf(modelName);
    }

    /** Creates the tables that are missing, with their keys. Those that exist are left as they are. */
    public void createSchema() {
        stack.createSchema();
    }

    /** Where the databases' tables differ from the models, one sentence each. It changes nothing. */
    public List<String> schemaDifferences() {
        return stack.schemas.differences();
    }

    /**
     * Fails for the {@link #schemaDifferences} that would make statements fail. A missing key or index is logged as a warning.
     *
     * @throws EOModelException that lists them
     * @since 1.1
     */
    public void checkSchema() {
        stack.schemas.check();
    }

    /**
     * The SQL statements that bring the database up to the models, in order. This runs none of them. They add tables, columns,
     * sequences, defaults, keys and indexes, and widen columns. What they leave to {@link #schemaDecisions} is logged as a warning.
     *
     * @throws eo.control.EOUsageException if the stack has several databases
     * @since 1.1
     */
    public List<String> schemaChanges() {
        return stack.schemas.changes();
    }

    /**
     * As {@link #schemaChanges()}, for the database of one model. They cover the other models in that database too.
     *
     * @throws EOModelException if the stack has no such model
     * @since 1.1
     */
    public List<String> schemaChanges(String modelName) {
        return stack.schemas.changesFor(stack.models.modelNamed(modelName));
    }

    /**
     * What {@link #schemaChanges} leaves to a person, in all databases. It may read whole tables, and changes nothing.
     *
     * @since 1.1
     */
    public List<EOSchemaDecision> schemaDecisions() {
        return stack.schemas.decisions();
    }

    /**
     * Finishes queued work, within the close timeout. Then closes the pool, but not a data source of the user's. Contexts
     * can then neither read nor save. An interrupt does not cut queued work short, and stays pending.
     */
    @Override
    public void close() {
        stack.close();
    }

    /** The settings of a stack. Without a URL or a data source, it gets an in-memory H2 database of its own. */
    public static final class Builder {
        private final StackSettings given = new StackSettings();

        private Builder() {}

        /** Adds a model. */
        public Builder model(EOModel model) {
            given.models.add(requireNonNull(model));
            return this;
        }

        /** Adds a group's models. */
        public Builder models(EOModelGroup group) {
            given.models.addAll(group.models());
            return this;
        }

        /** Connects to a JDBC URL, through a pool that the stack owns. */
        public Builder url(String jdbcUrl) {
            given.url = requireNonNull(jdbcUrl);
            return this;
        }

        /** Keeps one model in a database of its own. Models with the same URL share a pool and a transaction. */
        public Builder url(String modelName, String jdbcUrl) {
            given.placesByModel.put(modelName, requireNonNull(jdbcUrl));
            return this;
        }

        /** As {@link #url(String, String)}, with the application's own source. */
        public Builder dataSource(String modelName, DataSource source) {
            given.placesByModel.put(modelName, requireNonNull(source));
            return this;
        }

        /** Logs in to the default URL. The URL of one model carries its own credentials. */
        public Builder credentials(String userName, String secret) {
            given.user = requireNonNull(userName);
            given.password = requireNonNull(secret);
            return this;
        }

        /** Limits the stack's own pool to so many connections. The default is 10. */
        public Builder poolSize(int connections) {
            if (connections < 1) {
                throw new IllegalArgumentException("A pool needs at least one connection, not " + connections + ".");
            }
            given.poolSize = connections;
            return this;
        }

        /**
         * Borrows connections from the application's own source, which should pool them. Each goes back as it came. One
         * that is lent inside your own transaction serves for reads, and is refused for writes and row locks. To save in
         * your transaction, call {@link EOStack#joinTransaction}.
         */
        public Builder dataSource(DataSource source) {
            given.dataSource = requireNonNull(source);
            return this;
        }

        /**
         * How long a cached row may answer faults and look-ups by key. Zero turns the cache off. The default is 2 s with a
         * URL. With a data source it is zero, since that may show each request other rows: set it if yours does not.
         */
        public Builder snapshotMaxAge(Duration maxAge) {
            if (maxAge.isNegative()) {
                throw new IllegalArgumentException("snapshotMaxAge cannot be negative, but is " + maxAge + ".");
            }
            given.snapshotMaxAge = maxAge;
            return this;
        }

        /**
         * Tells the other stacks on the same database and schema of each commit, and hears of theirs, so that caches and
         * contexts stay fresh. It goes through PostgreSQL itself. {@link #build} fails on any other database, and if the stack
         * does not hear a message of its own, as behind a pooler. Each database keeps one more connection for it, which a data
         * source of your own has to spare.
         */
        public Builder synchronizeProcesses(boolean synchronizes) {
            given.synchronizesProcesses = synchronizes;
            given.transport = null;
            return this;
        }

        /**
         * The same, by way of this address. {@link #build} fails if the stack does not hear a message of its own.
         *
         * <ul>
         *   <li>{@code redis://host:6379} serves any database, with eo-redis on the class path. So does the scheme of another
         *       {@link EOChangeTransport}. The channel is named after the database and its models, unless the URI ends in
         *       {@code ?channel=name}.
         *   <li>{@code jdbc:postgresql://host/database} is where the default database listens, past a pooler.
         * </ul>
         *
         * @since 1.1
         */
        public Builder synchronizeProcesses(URI transport) {
            given.transport = Objects.requireNonNull(transport);
            given.synchronizesProcesses = true;
            return this;
        }

        /**
         * How long one statement may take. Then it is stopped, and if the server does not answer that, its connection is
         * cut. The default is 15 minutes, and the most 20 days. A fetch can have a timeout of its own.
         *
         * @since 1.1
         */
        public Builder statementTimeout(Duration limit) {
            given.statementTimeout = Timeouts.checked(limit, "statementTimeout");
            return this;
        }

        /**
         * How long the stack's own pool waits for a server to answer a login. The default is 10 s. A data source of yours
         * has its own setting.
         *
         * @since 1.1
         */
        public Builder loginTimeout(Duration limit) {
            given.loginTimeout = Timeouts.checked(limit, "loginTimeout");
            return this;
        }

        /**
         * How long a thread waits for a connection. The default is 30 s for the stack's own pool. A data source of yours
         * has its own limit, which this can shorten.
         *
         * @since 1.1
         */
        public Builder poolTimeout(Duration limit) {
            given.poolTimeout = Timeouts.checked(limit, "poolTimeout");
            return this;
        }

        /** Sets deadlock detection, the lock timeout, the threshold for long waits and debug mode. */
        public Builder lockSettings(EOLockSettings settings) {
            given.lockSettings = requireNonNull(settings);
            return this;
        }

        /** Sets the executor and the limit of the queues, and how long closing waits for them. */
        public Builder backgroundSettings(EOBackgroundSettings settings) {
            given.backgroundSettings = requireNonNull(settings);
            return this;
        }

        /** Sets the merge policy that new contexts start with. The default is {@link EOMergePolicy#ERROR}. */
        public Builder mergePolicy(EOConflictResolver policy) {
            given.mergePolicy = requireNonNull(policy);
            return this;
        }

        /**
         * Adds rules that a save applies to each new or edited object, after its hooks. The problems that they return are reported
         * together with the model's. Any thread may call them, with the object's context locked. They must not edit.
         *
         * @since 1.1
         */
        public Builder validator(Function<? super EOEnterpriseObject, List<EOValidationException.Problem>> rules) {
            given.validators.add(rules::apply);
            return this;
        }

        /** Makes {@link #build} call {@link EOStack#checkSchema}, and so fail if the tables cannot serve the models. */
        public Builder checkSchema(boolean checks) {
            given.checkSchema = checks;
            return this;
        }

        /** Adds the bound values to the SQL log. Off by default, since they are users' data. */
        public Builder logBoundValues(boolean logs) {
            given.logBoundValues = logs;
            return this;
        }

        /**
         * Connects.
         *
         * @throws EODatabaseException if that fails
         */
        public EOStack build() {
            return new EOStack(RunningStack.open(given, EODatabase::new));
        }
    }
}
