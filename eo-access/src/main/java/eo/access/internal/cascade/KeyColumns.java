package eo.access.internal.cascade;

import static eo.access.internal.model.Mappings.mappingOf;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.RenderedSql;
import eo.access.internal.jdbc.StatementCache;
import eo.access.internal.model.AttributeMapping;
import eo.access.internal.select.BoundQuery;
import eo.access.internal.select.Conditions;
import eo.access.internal.select.Joins;
import eo.access.internal.select.RowReader;
import eo.access.internal.select.SelectShape;
import eo.access.internal.write.WriteChannel;
import eo.control.EOGlobalID;
import eo.control.EOSnapshot;
import java.util.ArrayList;
import java.util.List;
import org.jooq.SelectQuery;
import org.jspecify.annotations.Nullable;

/**
 * The SELECT of a table's keys, foreign keys and version, for the rows that have one of some keys in some columns. It
 * leaves the rest null, since a row that a restriction hides may hold values that the model cannot read.
 */
record KeyColumns(EOEntity table, List<EOAttribute> columns, List<@Nullable Object> keys, boolean locking)
        implements StatementCache.Shape {
    /** The IDs are those of {@code keyed}, whose primary key the columns hold. */
    static List<EOSnapshot> read(
            WriteChannel channel,
            EOEntity table,
            List<EOAttribute> columns,
            EOEntity keyed,
            List<EOGlobalID> ids,
            boolean locking) {
        Dialect dialect = channel.dialect;
        List<EOAttribute> selected = selectedFrom(table);
        List<EOSnapshot> rows = new ArrayList<>();
        for (int from = 0; from < ids.size(); from += RowReader.MAX_KEYS) {
            BoundQuery some = new BoundQuery(
                    dialect, keyed, ids.subList(from, Math.min(ids.size(), from + RowReader.MAX_KEYS)), null);
            RenderedSql sql = channel.statements.sqlFor(
                    new KeyColumns(table, columns, ((SelectShape.ByKeys) some.shape).keys(), locking));
            rows.addAll(channel.connection.run(link -> link.query(
                    sql,
                    some.arguments(),
                    row -> EOSnapshot.of(table, attribute -> {
                        int place = selected.indexOf(attribute);
                        return place < 0 ? null : dialect.valueOf(selected.get(place), row, place + 1);
                    }))));
        }
        rows.replaceAll(channel.columnsOf(table)::asShown);
        return rows;
    }

    /** Another entity's foreign keys say which of its lists a row is in. */
    private static List<EOAttribute> selectedFrom(EOEntity table) {
        List<@Nullable EOAttribute> foreignKeys = mappingOf(table).overTable().stream()
                .flatMap(twin -> twin.toOneRelationships().stream())
                .flatMap(toOne -> toOne.foreignKeyAttributes().stream())
                .<@Nullable EOAttribute>map(mappingOf(table)::counterpartOf)
                .toList();
        return table.attributes().stream()
                .filter(attribute -> mappingOf(attribute).derivation == null)
                .filter(attribute -> mappingOf(attribute).origin == AttributeMapping.Origin.LINK
                        || mappingOf(attribute).primaryKey
                        || attribute.isVersion()
                        || foreignKeys.contains(attribute))
                .toList();
    }

    @Override
    public RenderedSql render(Dialect dialect) {
        RenderedSql.Placeholders placeholders = new RenderedSql.Placeholders();
        Joins root = Joins.root(dialect, table);
        SelectQuery<?> select = dialect.dsl.selectQuery();
        select.addSelect(root.selected(selectedFrom(table)));
        select.addFrom(root.from());
        select.addConditions(new Conditions(root, placeholders).in(root, columns, keys));
        select.addOrderBy(root.columns(locking ? table.primaryKeyAttributes() : List.of()));
        return placeholders.render(dialect, select).followedBy(locking ? root.forUpdate(null) : "");
    }
}
