package eo.access.internal.write;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;
import static java.util.Objects.requireNonNull;

import eo.access.EOAttribute;
import eo.access.EOConnectionException;
import eo.access.EODatabaseException;
import eo.access.EOEntity;
import eo.access.EORelationship;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.RenderedSql;
import eo.access.internal.jdbc.StatementCache;
import eo.access.internal.select.BoundQuery;
import eo.access.internal.select.Conditions;
import eo.access.internal.select.Joins;
import eo.access.internal.select.RowReader;
import eo.access.internal.select.SelectShape;
import eo.access.internal.watch.RowClaim;
import eo.control.EOBulkChange;
import eo.control.EOConstraintException;
import eo.control.EOException;
import eo.control.EOFetchSpecification;
import eo.control.EOGlobalID;
import eo.control.EOKeyPath;
import eo.control.EOProjection;
import eo.control.EOPropertyDescription;
import eo.control.EOQualifier;
import eo.control.EORelationshipDescription;
import eo.control.EOSnapshot;
import eo.control.EOUsageException;
import eo.control.internal.term.Reads;
import eo.control.internal.term.Terms;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jooq.Condition;
import org.jspecify.annotations.Nullable;

/** Runs the statements of a change by qualifier, in the channel's transaction. */
public final class BulkWriter {
    private final WriteChannel channel;
    private EOBulkChange change;
    private final EOEntity entity;

    public BulkWriter(WriteChannel channel, EOBulkChange change) {
        this.channel = channel;
        this.change = change;
        this.entity = (EOEntity) change.entity();
    }

    public int write() {
        channel.reader.learnTablesFor(entity);
        change = mappingOf(entity).links().isEmpty() ? change : new LinkColumns(channel, entity).inColumns(change);
        if (lineageOf(entity).isMapped()) {
            return writeEachTable();
        }
        RowClaim matching = RowClaim.onMatches(entity, change.qualifier());
        if (!change.dependsOnJoins() && (change.values().isEmpty() || !channel.dialect.countsOnlyChangedRows())) {
            return channel.connection.run(link -> link.claiming(
                    matching,
                    () -> write(selection(change.qualifier(), List.of())),
                    count -> count == 0 ? RowClaim.onKeys(entity, List.of()) : matching));
        }
        BoundQuery keys = selection(
                change.qualifier(),
                entity.primaryKeyAttributes().stream()
                        .map(part -> EOProjection.value(part.name()))
                        .toList());
        RenderedSql locking = channel.statements
                .sqlFor(keys.shape)
                .followedBy(
                        Joins.root(channel.dialect, entity, change.qualifier()).forUpdate(null));
        List<EOGlobalID> ids = channel.connection.run(link -> link.claiming(
                matching,
                () -> link.query(locking, keys.arguments(), row -> {
                    Object[] key = new Object[entity.primaryKeyAttributes().size()];
                    for (int i = 0; i < key.length; i++) {
                        key[i] = requireNonNull(channel.dialect.valueOf(
                                entity.primaryKeyAttributes().get(i), row, i + 1));
                    }
                    return EOGlobalID.of(entity.name(), key);
                }),
                found -> found.isEmpty() ? RowClaim.onKeys(entity, found) : matching));
        deleteJoins(ids);
        checkComputable(List.of(entity), ids.size());
        changeAll(entity, ids, valuesIn(entity));
        return ids.size();
    }

    /** What the change sets in one table. */
    private Map<EOAttribute, @Nullable Object> valuesIn(EOEntity table) {
        Map<EOAttribute, @Nullable Object> values = new LinkedHashMap<>();
        change.values().forEach((attribute, value) -> {
            if (mappingOf(table).propertyNamed(attribute.name()) instanceof EOAttribute column) {
                values.put(column, value);
            }
        });
        return values;
    }

    /** Where a change takes several statements, a later one must not compute with what an earlier one has set. */
    private void checkComputable(Collection<EOEntity> tables, int rows) {
        if (tables.size() < 2 && rows <= RowReader.MAX_KEYS) {
            return;
        }
        // The change's own map compares by index, so it would take another entity's attribute for one of ours.
        Set<EOPropertyDescription> written = Set.copyOf(change.values().keySet());
        for (EOEntity table : tables) {
            valuesIn(table).forEach((column, value) -> {
                if (!(value instanceof EOKeyPath formula)) {
                    return;
                }
                for (List<EOPropertyDescription> path : Reads.of(Terms.of(formula), entity).paths) {
                    if (path.get(path.size() - 1) instanceof EOAttribute read
                            && (written.contains(read) || read.isVersion())
                            && (path.size() > 1 || mappingOf(table).propertyNamed(read.name()) == null)) {
                        throw new EOUsageException("Nothing was changed: this update of " + entity
                                + " takes several statements, so it cannot both set " + read + " and compute " + column
                                + " from it. Set one attribute at a time, or edit the objects.");
                    }
                }
            });
        }
    }

    /** What the caller is to hear of a failure, once it has rolled back what it can. */
    public EOException afterRollback(EOException failure) {
        if (!(failure instanceof EODatabaseException || failure instanceof EOConstraintException)
                || failure instanceof EOConnectionException) {
            return failure;
        }
        try {
            return TablesWithoutRollback.afterFailure(
                    failure,
                    Stream.concat(
                            lineageOf(entity).allParts(),
                            change.joins().stream().map(join -> (EOEntity) join.destination())),
                    channel);
        } catch (EOException unreadable) {
            return failure;
        }
    }

    private int writeEachTable() {
        EOFetchSpecification<?> matching =
                EOFetchSpecification.of(entity.name()).where(change.qualifier());
        List<EOSnapshot> rows =
                channel.reader.lockEachTable(entity, change.isDeep() ? matching : matching.shallow(), null);
        deleteJoins(rows.stream().map(EOSnapshot::globalID).toList());
        Map<EOEntity, List<EOGlobalID>> byPart = channel.reader.byPart(rows);
        checkComputable(byPart.keySet(), rows.size());
        byPart.forEach((part, ids) -> {
            Map<EOAttribute, @Nullable Object> values = valuesIn(part);
            if (change.values().isEmpty()
                    || !values.isEmpty()
                    || mappingOf(part).tableVersion() != null) {
                changeAll(part, ids, values);
            }
        });
        return rows.size();
    }

    /** The rows are counted already, and their links or other tables change with them, so none may be skipped. */
    private void changeAll(EOEntity table, List<EOGlobalID> ids, Map<EOAttribute, @Nullable Object> values) {
        boolean deletes = change.values().isEmpty();
        boolean missesRows = byKeys(table, table.primaryKeyAttributes(), ids, values) != ids.size();
        boolean allCounted = !missesRows && channel.dialect.countsRows(table, deletes ? "DELETE" : "UPDATE");
        if (allCounted || !channel.dialect.canSkipRows()) {
            return;
        }
        ActualColumns facts = channel.columnsOf(table);
        for (EOSnapshot row : channel.rowsByID(table, ids, false).values()) {
            if (deletes
                    ? !RowCounts.hasLeftItsEntity(channel, row)
                    : values.entrySet().stream()
                            .anyMatch(value -> value.getValue() instanceof EOKeyPath
                                    ? missesRows
                                    : !facts.shows(row, value.getKey(), value.getValue()))) {
                throw RowCounts.skipped(
                        deletes ? WriteShape.Kind.DELETE : WriteShape.Kind.UPDATE,
                        table,
                        lineageOf(table).objectID(row.globalID()).toString());
            }
        }
    }

    private BoundQuery selection(EOQualifier qualifier, List<EOProjection> columns) {
        return new BoundQuery(
                channel.dialect, entity, EOFetchSpecification.of(entity.name()).where(qualifier), columns);
    }

    private int write(BoundQuery selection) {
        EOQualifier slots = ((SelectShape) selection.shape).qualifier();
        SetClause set = setClause(entity, valuesIn(entity), selection);
        for (EORelationshipDescription join : change.joins()) {
            // The rows' own statement decides whether the change is narrow enough.
            RenderedSql links = channel.dialect.withoutIndex(
                    channel.statements.sqlFor(new BulkShape(entity, slots, null, (EORelationship) join)));
            channel.connection.run(link -> link.update(links, selection.arguments()));
        }
        return run(new BulkShape(entity, slots, set, null), selection.arguments());
    }

    /** Null for a delete. An update may set nothing in a table but its version. */
    private @Nullable SetClause setClause(EOEntity table, Map<EOAttribute, @Nullable Object> values, BoundQuery query) {
        return change.values().isEmpty() ? null : SetClause.of(table, entity, values, query);
    }

    /** An update if there is something to {@code set}, and else a delete. */
    private record ByKeys(
            EOEntity entity,
            List<EOAttribute> columns,
            List<@Nullable Object> keys,
            @Nullable SetClause set) implements StatementCache.Shape {
        @Override
        public RenderedSql render(Dialect dialect) {
            RenderedSql.Placeholders placeholders = new RenderedSql.Placeholders();
            Joins target = Joins.target(dialect, entity);
            Condition among = new Conditions(target, placeholders).in(target, columns, keys);
            return set != null
                    ? set.update(dialect, placeholders, among)
                    : placeholders.render(
                            dialect,
                            dialect.dsl.deleteFrom(dialect.table(entity)).where(among));
        }
    }

    private void deleteJoins(List<EOGlobalID> ids) {
        for (EORelationshipDescription join : change.joins()) {
            byKeys(
                    (EOEntity) join.destination(),
                    requireNonNull(((EORelationship) join).inverse()).foreignKeyAttributes(),
                    ids,
                    Map.of());
        }
    }

    private int byKeys(
            EOEntity table,
            List<EOAttribute> columns,
            List<EOGlobalID> ids,
            Map<EOAttribute, @Nullable Object> values) {
        int count = 0;
        for (int from = 0; from < ids.size(); from += RowReader.MAX_KEYS) {
            BoundQuery selection = new BoundQuery(
                    channel.dialect, entity, ids.subList(from, Math.min(ids.size(), from + RowReader.MAX_KEYS)), null);
            SetClause set = setClause(table, values, selection);
            count += run(
                    new ByKeys(table, columns, ((SelectShape.ByKeys) selection.shape).keys(), set),
                    selection.arguments());
        }
        return count;
    }

    private int run(StatementCache.Shape shape, @Nullable Object[] arguments) {
        RenderedSql sql =
                SessionTimes.exact(channel, channel.statements.sqlFor(shape), Collections.singletonList(arguments));
        return channel.connection.run(link -> link.update(sql, arguments));
    }
}
