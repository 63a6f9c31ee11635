package eo.access;

import static eo.access.Mappings.lineageOf;
import static java.util.Objects.requireNonNull;

import eo.control.EOAttributeDescription;
import eo.control.EOBulkChange;
import eo.control.EOChangeRelay;
import eo.control.EOClassDescription;
import eo.control.EOConflict;
import eo.control.EOConstraintException;
import eo.control.EOCooperatingObjectStore;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOGlobalID;
import eo.control.EOModelException;
import eo.control.EOOptimisticLockException;
import eo.control.EOProjection;
import eo.control.EORelationshipDescription;
import eo.control.EORowChange;
import eo.control.EOSnapshot;
import eo.control.EOUnknownOutcomeException;
import eo.control.EOUsageException;
import java.sql.Savepoint;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jooq.DSLContext;
import org.jooq.ResultQuery;
import org.jspecify.annotations.Nullable;

/** One coordinator's store for one database. Cheap: it borrows a connection only for a statement or a transaction. */
public final class EODatabaseContext extends EOCooperatingObjectStore {
    /** A check that fails without a conflict is made again, carefully. A row would have to change and change back each time. */
    private static final int WRITE_ATTEMPTS = 10;

    final EODatabase database;

    // Guarded by this store's lock.
    private List<EODatabaseChannel> channels = List.of();
    private boolean usedCache;
    private List<EOGlobalID> written = List.of();
    private List<EORowChange> further = List.of();

    /** The channel of our own fetches and saves. Users never get it, so the store's lock is all that it needs. */
    private @Nullable EODatabaseChannel own;

    // For a store that stands for one context's transaction, and guarded by that context's lock.
    private boolean standsForTransaction;
    private boolean wroteUnannounced;
    private @Nullable Savepoint beforeSave;
    private @Nullable Savepoint beforeKeys;

    /** Makes a store, to be added to a coordinator. */
    public EODatabaseContext(EODatabase database) {
        super(database.name, database.changeFeed);
        this.database = database;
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
                context.database.models.forEach(model -> byModel.putIfAbsent(model.name(), context));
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
        EODatabaseChannel channel = new EODatabaseChannel(this);
        channels = Stream.concat(channels.stream(), Stream.of(channel)).toList();
        return channel;
    }

    /**
     * jOOQ on an editing context's own transaction, which its first statement opens. What it writes is committed by the
     * root context's save, and rolled back by its revert or outermost unlock. Use it under the context's lock.
     */
    public DSLContext dsl(EOEditingContext ec) {
        return sqlOf(ec).dsl();
    }

    /** Runs a jOOQ query in the context's transaction, and returns the objects of its rows. It needs all their columns. */
    public List<EOEnterpriseObject> objectsWithQuery(EOEditingContext ec, String entityName, ResultQuery<?> query) {
        EOEntity entity = ByName.find(database.entities, entityName, "The " + database + " has no entity");
        return sqlOf(ec).rows(entity, query).stream().map(ec::objectForSnapshot).toList();
    }

    private ContextSql sqlOf(EOEditingContext ec) {
        return new ContextSql(() -> (EODatabaseContext) transactionOf(ec), database.connections.dialect);
    }

    /** The connection of the transaction that this store stands for. One that the database has dropped starts afresh. */
    Link link() {
        Link link = own().state.transaction;
        if (link != null && !link.isLost()) {
            return link;
        } else if (wroteUnannounced) {
            throw new EOUsageException(
                    "The transaction has failed, and the SQL that ran in it is undone. Call revert(), and do the work again.");
        }
        beforeKeys = null;
        own().adaptor.rollback();
        own().adaptor.begin(Link::beginOpen);
        return requireNonNull(own().state.transaction);
    }

    void noteOwnWrite() {
        wroteUnannounced = true;
    }

    /** The channel, in this store's transaction if it stands for one. */
    private EODatabaseChannel channel() {
        if (standsForTransaction) {
            link();
        }
        return own();
    }

    private EODatabaseChannel own() {
        if (own == null) {
            own = new EODatabaseChannel(this);
        }
        return own;
    }

    @Override
    public Map<String, EOEntity> classDescriptions() {
        return database.entities;
    }

    /** The search is made once for each class, since a model may have hundreds. */
    @Override
    protected @Nullable EOClassDescription entityFor(Class<?> objectClass) {
        EOClassDescription known = database.entitiesByClass.get(objectClass);
        return known != null ? known : database.entitiesByClass.computeIfAbsent(objectClass, super::entityFor);
    }

    @Override
    protected List<EOSnapshot> fetchSnapshots(EOClassDescription entity, EOFetchSpecification<?> specification) {
        return channel().select((EOEntity) entity, specification);
    }

    @Override
    protected List<List<@Nullable Object>> fetchValues(
            EOClassDescription entity, EOFetchSpecification<?> specification, List<EOProjection> columns) {
        return channel().values((EOEntity) entity, specification, columns);
    }

    @Override
    protected List<EOSnapshot> snapshotsForGlobalIDs(EOClassDescription entity, List<EOGlobalID> globalIDs) {
        database.connections.checkOpen();
        usedCache = false;
        if (standsForTransaction || !database.cache.isOn()) {
            return channel().rows((EOEntity) entity, globalIDs, false);
        }
        if (globalIDs.size() == 1) {
            // A look-up by key, which needs no lists.
            EOSnapshot cached = database.cache.get(globalIDs.get(0));
            if (cached == null) {
                return channel().rows((EOEntity) entity, globalIDs, false);
            }
            database.cacheHits.increment();
            usedCache = true;
            return List.of(cached);
        }
        List<EOSnapshot> rows = new ArrayList<>(globalIDs.size());
        List<EOGlobalID> missing = new ArrayList<>();
        for (EOGlobalID id : globalIDs) {
            EOSnapshot cached = database.cache.get(id);
            if (cached != null) {
                rows.add(cached);
            } else {
                missing.add(id);
            }
        }
        database.cacheHits.add(rows.size());
        usedCache = !rows.isEmpty();
        if (!missing.isEmpty()) {
            rows.addAll(channel().rows((EOEntity) entity, missing, false));
        }
        return rows;
    }

    @Override
    protected boolean mayHaveAnsweredFromCache() {
        return usedCache;
    }

    @Override
    protected Map<EOGlobalID, EOGlobalID> linksPastRestriction(
            EOClassDescription entity, EORelationshipDescription toOne, List<EOGlobalID> destinations) {
        return lineageOf((EOEntity) entity).hidesRows()
                ? new RelatedRows(database, channel(), Set.of())
                        .linksTo((EOEntity) entity, (EORelationship) toOne, destinations)
                : Map.of();
    }

    @Override
    protected List<?> newPrimaryKeys(EOClassDescription entity, int count) {
        if (standsForTransaction && beforeKeys == null) {
            beforeKeys = link().savepoint();
        }
        return database.keys.next(lineageOf((EOEntity) entity).root(), count, standsForTransaction ? link() : null);
    }

    @Override
    protected Map<EOGlobalID, EOSnapshot> performChanges(List<EORowChange> changes) {
        List<RowWrite> own = HierarchyWrites.split(changes, RowWrite::of);
        RowChecks.checkEachRowOnce(own);
        List<RowWrite> plan = database.saveOrder.plan(own);
        try {
            Precautions precautions = new Precautions();
            for (int attempt = 1; ; attempt++) {
                beginSave();
                further = HiddenDeletes.of(changes, own, database, own());
                RowWriter writer = new RowWriter(database, own(), precautions);
                Map<EOGlobalID, EOSnapshot> stored = writer.write(further.isEmpty() ? plan : planWithFurther(own));
                if (stored != null) {
                    return finishWrites(changes, stored);
                }
                rollBackTo(beforeSave);
                List<EOConflict> conflicts = new RowChecks(database, own()).conflicts(changes);
                if (!conflicts.isEmpty()) {
                    throw new EOOptimisticLockException(conflicts);
                } else if (attempt == WRITE_ATTEMPTS) {
                    throw new EOModelException("Nothing was saved: rows fail their check during the save, and pass it"
                            + " afterwards. A trigger or a cascade in the database may be changing "
                            + writer.failedRows() + ", which this save changes too.");
                }
                precautions.locksRows = true;
            }
        } catch (EOConstraintException e) {
            database.keys.forgetBlocks();
            throw e;
        }
    }

    private void beginSave() {
        if (standsForTransaction) {
            beforeSave = link().savepoint();
            link().takeTurn();
        } else {
            own().adaptor.begin(Link::beginWriting);
        }
    }

    /** The further rows are locked already, and have no baseline to be checked against. */
    private List<RowWrite> planWithFurther(List<RowWrite> own) {
        List<RowWrite> all = new ArrayList<>(own);
        all.addAll(HierarchyWrites.split(further, change -> new RowWrite(change, false)));
        return database.saveOrder.plan(all);
    }

    private Map<EOGlobalID, EOSnapshot> finishWrites(List<EORowChange> changes, Map<EOGlobalID, EOSnapshot> stored) {
        Map<EOGlobalID, EOSnapshot> whole =
                HierarchyWrites.withDerivedValues(changes, HierarchyWrites.joined(changes, stored), own());
        List<EORowChange> all = further.isEmpty()
                ? changes
                : Stream.concat(changes.stream(), further.stream()).toList();
        written = RowIDs.underEachEntity(all);
        if (wroteUnannounced || !all.isEmpty()) {
            tellOtherProcesses(relay -> wroteUnannounced ? relay.messageForEverything() : relay.messageFor(all, whole));
        }
        return whole;
    }

    @Override
    protected List<EORowChange> furtherChanges() {
        return further;
    }

    @Override
    protected Object valueAsStored(EOClassDescription entity, EOAttributeDescription description, Object value) {
        EOAttribute attribute = (EOAttribute) description;
        EOEntity table = ColumnFacts.isAdjustable(attribute)
                ? lineageOf((EOEntity) entity).partWith(attribute)
                : null;
        return table == null ? value : database.factsOf(table, channel()).kept(Parts.copyIn(table, attribute), value);
    }

    /** Inside the transaction, so that they hear of it exactly if it commits. */
    private void tellOtherProcesses(Function<EOChangeRelay, String> message) {
        OtherProcesses others = database.otherProcesses;
        if (others != null) {
            others.tell(requireNonNull(own().state.transaction), message);
        }
    }

    private void commit() {
        try {
            own().adaptor.commit();
        } catch (EOUnknownOutcomeException e) {
            OtherProcesses others = database.otherProcesses;
            if (others != null) {
                others.relay.doubtSentMessages();
            }
            throw e;
        }
    }

    @Override
    protected void commitChanges() {
        try {
            commit();
        } finally {
            // Also after a failure, which may have come after the commit took effect.
            if (wroteUnannounced) {
                database.cache.clear();
            } else {
                database.cache.evict(written);
            }
            written = List.of();
            beforeSave = null;
            beforeKeys = null;
        }
    }

    @Override
    protected void rollbackChanges() {
        // Undoing the reservation too frees the key table's row for other contexts.
        rollBackTo(beforeKeys != null ? beforeKeys : beforeSave);
        beforeKeys = null;
    }

    private void rollBackTo(@Nullable Savepoint savepoint) {
        Link link = own().state.transaction;
        if (!standsForTransaction) {
            own().adaptor.rollback();
        } else if (link != null && savepoint != null) {
            link.rollBackTo(savepoint);
            link.endTurn();
        }
        beforeSave = null;
    }

    @Override
    protected int changeRows(EOBulkChange change) {
        BulkWriter writer = new BulkWriter(database, channel(), change);
        if (standsForTransaction) {
            int count = link().withSavepoint(writer::write);
            noteOwnWrite();
            return count;
        }
        own().adaptor.begin(Link::beginWriting);
        try {
            int count = writer.write();
            if (count > 0) {
                tellOtherProcesses(relay -> relay.messageFor(change));
            }
            commit();
            return count;
        } finally {
            own().adaptor.rollback();
            database.cache.clear();
        }
    }

    @Override
    protected EODatabaseContext openTransaction() {
        EODatabaseContext transaction = new EODatabaseContext(database);
        transaction.standsForTransaction = true;
        return transaction;
    }

    @Override
    protected void closeTransaction() {
        own().adaptor.rollback();
    }

    @Override
    protected boolean hasUnannouncedChanges() {
        return wroteUnannounced;
    }

    @Override
    protected void forgetSnapshots(List<EOGlobalID> globalIDs) {
        database.cache.evict(globalIDs);
    }

    @Override
    protected void forgetAllSnapshots() {
        database.cache.clear();
    }
}
