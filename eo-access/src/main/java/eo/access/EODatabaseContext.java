package eo.access;

import static eo.control.internal.store.StoreAccess.STORES;

import eo.access.internal.model.ByName;
import eo.access.internal.store.ContextSql;
import eo.access.internal.store.DatabaseStore;
import eo.access.internal.store.Joining;
import eo.access.internal.store.UserChannel;
import eo.control.EOAttributeDescription;
import eo.control.EOBulkChange;
import eo.control.EOClassDescription;
import eo.control.EOCooperatingObjectStore;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOGlobalID;
import eo.control.EOModelException;
import eo.control.EOProjection;
import eo.control.EORelationshipDescription;
import eo.control.EORowChange;
import eo.control.EOSideEffect;
import eo.control.EOSnapshot;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.jooq.DSLContext;
import org.jooq.ResultQuery;
import org.jspecify.annotations.Nullable;

/** One coordinator's store for one database. Cheap: it borrows a connection only for a statement or a transaction. */
public final class EODatabaseContext extends EOCooperatingObjectStore {
    private final EODatabase database;
    final DatabaseStore store;

    /** Guarded by this store's lock. */
    private List<EODatabaseChannel> channels = List.of();

    /** Makes a store, to be added to a coordinator. */
    public EODatabaseContext(EODatabase database) {
        this(database, false);
    }

    private EODatabaseContext(EODatabase database, boolean standsForTransaction) {
        super(database.parts.name, database.parts.changeFeed);
        this.database = database;
        this.store = new DatabaseStore(database.parts, STORES.roleLock(this), standsForTransaction);
    }

    /**
     * The store that serves a model beneath an editing context. Needs no lock.
     *
     * @throws EOModelException if the context's coordinator has none
     */
    public static EODatabaseContext registeredDatabaseContextForModel(String modelName, EOEditingContext ec) {
        Map<String, EODatabaseContext> byModel = new HashMap<>();
        for (EOCooperatingObjectStore store : ec.rootObjectStore().cooperatingObjectStores()) {
            if (store instanceof EODatabaseContext context) {
                context.database.parts.models.forEach(model -> byModel.putIfAbsent(model.name(), context));
            }
        }
        return ByName.find(byModel, modelName, ec.rootObjectStore() + " has no database context for a model");
    }

    /** The database that this store uses. */
    public EODatabase database() {
        return database;
    }

    /** A channel that nobody holds. Needs this store's lock, which a locked coordinator has. */
    public EODatabaseChannel availableChannel() {
        checkLocked();
        for (EODatabaseChannel channel : channels) {
            if (channel.isFree()) {
                return channel;
            }
        }
        EODatabaseChannel channel = new EODatabaseChannel(this, new UserChannel(database.parts, store.lock));
        channels = Stream.concat(channels.stream(), Stream.of(channel)).toList();
        return channel;
    }

    /**
     * jOOQ on an editing context's own transaction, which its first statement opens. What it writes is committed by the
     * root context's save, and rolled back by its revert or outermost unlock. Use it under the context's lock. In a
     * transaction that the context has joined, the owner commits or rolls back.
     *
     * <p>H2, MariaDB and MySQL commit at each DDL statement, which no revert undoes. So there DDL is refused once the
     * transaction has written or locked anything.
     */
    public DSLContext dsl(EOEditingContext ec) {
        return sqlOf(ec).dsl();
    }

    /** Runs a jOOQ query in the context's transaction, and returns the objects of its rows. It needs all their columns. */
    public List<EOEnterpriseObject> objectsWithQuery(EOEditingContext ec, String entityName, ResultQuery<?> query) {
        return sqlOf(ec).objects(ec, database.parts.entityNamed(entityName), query);
    }

    /**
     * As {@link EOStack#joinTransaction}, for this store's database. A context can join one transaction on each.
     *
     * @since 1.1
     */
    public void joinTransaction(EOEditingContext ec, EOTransaction transaction) {
        EODatabaseContext view = openTransaction();
        Joining.join(ec, this, view, view.store, transaction);
    }

    private ContextSql sqlOf(EOEditingContext ec) {
        return new ContextSql(() -> ((EODatabaseContext) transactionOf(ec)).store.transaction(), database.parts);
    }

    @Override
    public Map<String, EOEntity> classDescriptions() {
        return database.parts.entities;
    }

    /** The search is made once for each class, since a model may have hundreds. */
    @Override
    protected @Nullable EOClassDescription entityFor(Class<?> objectClass) {
        Map<Class<?>, EOClassDescription> byClass = database.parts.entitiesByClass;
        EOClassDescription known = byClass.get(objectClass);
        return known != null ? known : byClass.computeIfAbsent(objectClass, super::entityFor);
    }

    @Override
    protected List<EOSnapshot> fetchSnapshots(EOClassDescription entity, EOFetchSpecification<?> specification) {
        return store.select((EOEntity) entity, specification);
    }

    @Override
    protected List<List<@Nullable Object>> fetchValues(
            EOClassDescription entity, EOFetchSpecification<?> specification, List<EOProjection> columns) {
        return store.values((EOEntity) entity, specification, columns);
    }

    @Override
    protected List<EOSnapshot> snapshotsForGlobalIDs(EOClassDescription entity, List<EOGlobalID> globalIDs) {
        return store.snapshotsFor((EOEntity) entity, globalIDs);
    }

    /**
     * {@inheritDoc}
     *
     * @since 1.1
     */
    @Override
    protected boolean mayHaveAnsweredFromCache() {
        return store.usedCache();
    }

    /**
     * {@inheritDoc}
     *
     * @since 1.1
     */
    @Override
    protected Map<EOGlobalID, EOGlobalID> linksPastRestriction(
            EOClassDescription entity, EORelationshipDescription toOne, List<EOGlobalID> destinations) {
        return store.linksPastRestriction((EOEntity) entity, (EORelationship) toOne, destinations);
    }

    @Override
    protected List<?> newPrimaryKeys(EOClassDescription entity, int count) {
        return store.newKeys((EOEntity) entity, count);
    }

    @Override
    protected Map<EOGlobalID, EOSnapshot> performChanges(List<EORowChange> changes) {
        return store.save(changes, (change, attribute) -> false);
    }

    /**
     * {@inheritDoc}
     *
     * @since 1.1
     */
    @Override
    protected Map<EOGlobalID, EOSnapshot> performChanges(
            List<EORowChange> changes, BiPredicate<EORowChange, EOAttributeDescription> isUnset) {
        return store.save(changes, isUnset);
    }

    /**
     * {@inheritDoc}
     *
     * @since 1.1
     */
    @Override
    protected List<EORowChange> furtherChanges() {
        return store.furtherChanges();
    }

    /**
     * {@inheritDoc}
     *
     * @since 1.1
     */
    @Override
    protected List<EOSideEffect> sideEffects() {
        return store.sideEffects();
    }

    /**
     * {@inheritDoc}
     *
     * @since 1.1
     */
    @Override
    protected boolean matchesOtherSpellings(EOClassDescription entity, EOAttributeDescription attribute) {
        return store.matchesOtherSpellings((EOEntity) entity, (EOAttribute) attribute);
    }

    /**
     * {@inheritDoc}
     *
     * @since 1.1
     */
    @Override
    protected boolean mayRepeatKeys(EOClassDescription entity) {
        return store.mayRepeatKeys((EOEntity) entity);
    }

    /**
     * {@inheritDoc}
     *
     * @since 1.1
     */
    @Override
    protected Object valueAsStored(EOClassDescription entity, EOAttributeDescription attribute, Object value) {
        return store.valueAsStored((EOEntity) entity, (EOAttribute) attribute, value);
    }

    @Override
    protected void commitChanges() {
        store.transaction().commitSave();
    }

    @Override
    protected void rollbackChanges() {
        store.transaction().undoSave();
    }

    @Override
    protected int changeRows(EOBulkChange change) {
        return store.changeRows(change);
    }

    @Override
    protected EODatabaseContext openTransaction() {
        return new EODatabaseContext(database, true);
    }

    /**
     * {@inheritDoc}
     *
     * @since 1.1
     */
    @Override
    protected boolean canKeepChanges() {
        return true;
    }

    /**
     * {@inheritDoc}
     *
     * @since 1.1
     */
    @Override
    protected boolean canComputeValues() {
        return true;
    }

    /**
     * {@inheritDoc}
     *
     * @since 1.1
     */
    @Override
    protected void keepChanges() {
        store.transaction().keepSave();
    }

    @Override
    protected void closeTransaction() {
        store.transaction().close();
    }

    @Override
    protected boolean hasUnannouncedChanges() {
        return store.wroteUnannounced();
    }

    @Override
    protected void forgetSnapshots(List<EOGlobalID> globalIDs) {
        store.forget(globalIDs);
    }

    @Override
    protected void forgetAllSnapshots() {
        database.parts.cache.clear();
    }
}
