package eo.access;

import static eo.access.Mappings.lineageOf;
import static eo.access.Mappings.typeOf;
import static java.util.Objects.requireNonNull;

import eo.control.EOChannel;
import eo.control.EOClassDescription;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOGlobalID;
import eo.control.EOProjection;
import eo.control.EOSnapshot;
import eo.control.EOUsageException;
import java.lang.ref.WeakReference;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Turns a database's rows into snapshots and objects. Get one from {@link EODatabaseContext#availableChannel}. Its last
 * {@code unlock} cancels an unfinished fetch, and rolls back an open transaction.
 */
public final class EODatabaseChannel extends EOChannel {
    /** A larger result would only push the rows that faults need out of the cache. */
    private static final int MAX_ROWS_TO_CACHE = 512;

    static final int MAX_KEYS = 100_000;

    final EOAdaptorChannel adaptor;
    private final EODatabase database;
    private final Dialect dialect;
    final ChannelState state;

    EODatabaseChannel(EODatabaseContext context) {
        this(context, new ChannelState());
    }

    private EODatabaseChannel(EODatabaseContext context, ChannelState state) {
        super(context, state::reset);
        this.database = context.database;
        this.state = state;
        this.dialect = database.connections.dialect;
        this.adaptor = new EOAdaptorChannel(this, database.connections, state);
    }

    /** The channel beneath, for SQL of your own. It shares this one's lock. */
    public EOAdaptorChannel adaptorChannel() {
        return adaptor;
    }

    /**
     * Runs a query, whose objects {@link #fetchObject} then puts into the editing context. That must be locked too. The
     * specification's prefetches are left out.
     */
    public void selectObjectsWithFetchSpecification(EOFetchSpecification<?> specification, EOEditingContext ec) {
        checkLocked();
        if (state.fetch != null) {
            throw new EOUsageException(this + " is in the middle of a fetch. Finish it, or call cancelFetch.");
        }
        EOClassDescription wanted = specification.entityIn(ec.rootObjectStore());
        if (!(wanted instanceof EOEntity entity) || !entity.equals(database.entities.get(entity.name()))) {
            throw new EOUsageException(wanted + " is not in the " + database + ". Use a channel of its own store.");
        }
        Iterator<EOSnapshot> rows =
                select(entity, specification.resolvedFor(entity)).iterator();
        // The lock leads here, and must not keep a dropped context from being collected.
        WeakReference<EOEditingContext> context = new WeakReference<>(ec);
        state.fetch = new Iterator<>() {
            private @Nullable EOSnapshot pending;

            @Override
            public boolean hasNext() {
                return pending != null || rows.hasNext();
            }

            @Override
            public EOEnterpriseObject next() {
                // A row stays pending while the context refuses it, as it does when it is not locked.
                pending = pending != null ? pending : rows.next();
                EOEnterpriseObject object = requireNonNull(context.get(), "The fetch's context was dropped.")
                        .objectForSnapshot(pending);
                pending = null;
                return object;
            }
        };
    }

    /** The next object, or null when there is none left, which ends the fetch. */
    public @Nullable EOEnterpriseObject fetchObject() {
        checkLocked();
        if (state.fetch != null && state.fetch.hasNext()) {
            return state.fetch.next();
        }
        state.fetch = null;
        return null;
    }

    /** Whether a select has begun and not ended. */
    public boolean isFetchInProgress() {
        checkLocked();
        return state.fetch != null;
    }

    /** Drops the rest of a fetch. */
    public void cancelFetch() {
        checkLocked();
        state.fetch = null;
    }

    boolean isFree() {
        return !isLocked();
    }

    /** Reads rows by key, from the database. */
    List<EOSnapshot> rows(EOEntity entity, List<EOGlobalID> ids, boolean locking) {
        return rows(entity, ids, locking, null);
    }

    Map<EOGlobalID, EOSnapshot> rowsByID(EOEntity entity, List<EOGlobalID> ids, boolean locking) {
        Map<EOGlobalID, EOSnapshot> found = new HashMap<>();
        for (EOSnapshot read : rows(entity, ids, locking)) {
            EOSnapshot row = lineageOf(entity).isMapped()
                    ? read
                    : database.factsOf(entity, this).asShown(read);
            found.put(row.globalID(), row);
        }
        return found;
    }

    /** Each ID names the entity or the part to read it through. */
    Map<EOGlobalID, EOSnapshot> rowsByID(List<EOGlobalID> ids) {
        Map<EOGlobalID, EOSnapshot> found = new HashMap<>();
        ids.stream()
                .collect(Collectors.groupingBy(EOGlobalID::entityName))
                .forEach((name, some) ->
                        found.putAll(rowsByID(requireNonNull(database.entitiesAndParts.get(name)), some, false)));
        return found;
    }

    private List<EOSnapshot> rows(EOEntity entity, List<EOGlobalID> ids, boolean locking, @Nullable Duration timeout) {
        if (ids.size() == 1 && !locking) {
            return select(
                    entity,
                    database.statements.byKey(entity),
                    ids.get(0).keyValues().toArray());
        }
        List<EOSnapshot> rows = new ArrayList<>(ids.size());
        for (int from = 0; from < ids.size(); from += MAX_KEYS) {
            rows.addAll(select(new Selection(
                    dialect, entity, ids.subList(from, Math.min(ids.size(), from + MAX_KEYS)), locking, timeout)));
        }
        return rows;
    }

    List<EOSnapshot> select(EOEntity entity, EOFetchSpecification<?> resolved) {
        Selection selection = new Selection(dialect, entity, resolved, List.of());
        Duration timeout = resolved.rowLockTimeout().orElse(null);
        Link link = state.transaction;
        if (timeout == null) {
            return select(selection);
        } else if (link == null) {
            throw new EOUsageException(
                    "Row locks need a transaction. Call beginTransaction on the adaptor channel first.");
        }
        return link.withSavepoint(() -> link.withLockTimeout(
                timeout,
                () -> lineageOf(entity).isMapped() ? lockEachTable(entity, resolved, timeout) : select(selection)));
    }

    /** A union cannot be locked. So this locks the rows that it finds, and asks again until it finds no others. */
    List<EOSnapshot> lockEachTable(EOEntity entity, EOFetchSpecification<?> resolved, @Nullable Duration timeout) {
        Set<EOGlobalID> locked = new HashSet<>();
        while (true) {
            List<EOSnapshot> rows = select(new Selection(dialect, entity, resolved, List.of()));
            List<EOSnapshot> fresh =
                    rows.stream().filter(row -> locked.add(row.globalID())).toList();
            if (fresh.isEmpty()) {
                return rows;
            }
            byPart(fresh).forEach((part, ids) -> rows(part, ids, true, timeout));
        }
    }

    /** The IDs of a hierarchy's rows for each of their tables, in the order in which saves lock those. */
    Map<EOEntity, List<EOGlobalID>> byPart(List<EOSnapshot> rows) {
        Map<EOEntity, List<EOGlobalID>> ids =
                new TreeMap<>(database.saveOrder.lockingOrder().thenComparing(EOEntity::name));
        rows.forEach(row -> lineageOf((EOEntity) row.classDescription())
                .parts
                .forEach(part ->
                        ids.computeIfAbsent(part, unused -> new ArrayList<>()).add(row.globalID())));
        return ids;
    }

    List<List<@Nullable Object>> values(EOEntity entity, EOFetchSpecification<?> resolved, List<EOProjection> columns) {
        Selection selection = new Selection(dialect, entity, resolved, columns);
        List<@Nullable EOAttribute> attributes = new ArrayList<>();
        columns.stream()
                .map(EOProjection::keyPath)
                .forEach(path -> attributes.add(path == null ? null : SelectShape.attributeAt(entity, path)));
        Sql sql = database.statements.sqlFor(selection.shape);
        database.fetches.increment();
        return adaptor.run(link -> link.query(sql, selection.arguments(), row -> {
            List<@Nullable Object> values = new ArrayList<>();
            for (int i = 0; i < columns.size(); i++) {
                values.add(valueOf(columns.get(i).kind(), attributes.get(i), row, i + 1));
            }
            return values;
        }));
    }

    private @Nullable Object valueOf(
            EOProjection.Kind kind, @Nullable EOAttribute attribute, ResultSet row, int position) throws SQLException {
        return switch (kind) {
            case COUNT -> row.getLong(position);
            case AVERAGE -> ColumnType.DOUBLE.read(row, position);
            case SUM ->
                (typeOf(requireNonNull(attribute)).isExact() ? ColumnType.DECIMAL : ColumnType.DOUBLE)
                        .read(row, position);
            case VALUE, MIN, MAX -> dialect.valueOf(requireNonNull(attribute), row, position);
        };
    }

    private List<EOSnapshot> select(Selection selection) {
        return select(selection.entity, database.statements.sqlFor(selection.shape), selection.arguments());
    }

    private List<EOSnapshot> select(EOEntity entity, Sql sql, Object[] arguments) {
        database.fetches.increment();
        // A transaction may see rows that are never committed.
        SnapshotCache.Ticket ticket =
                state.transaction == null && database.cache.isOn() ? database.cache.ticket() : null;
        List<EOSnapshot> rows = adaptor.run(link -> link.query(
                sql,
                arguments,
                lineageOf(entity).isMapped()
                        ? new HierarchyRows(dialect, entity)::read
                        : new PlainRows(dialect, entity)));
        if (lineageOf(entity).isMapped()) {
            rows = new HierarchyRows(dialect, entity).oneForEachKey(rows);
        }
        if (ticket != null && rows.size() <= MAX_ROWS_TO_CACHE) {
            database.cache.put(rows, ticket);
        }
        return rows;
    }
}
