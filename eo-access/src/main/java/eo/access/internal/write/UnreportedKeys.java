package eo.access.internal.write;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;
import static java.util.Objects.requireNonNull;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.internal.catalog.Column;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.RenderedSql;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.access.internal.jdbc.JdbcTransaction;
import eo.access.internal.jdbc.StatementCache;
import eo.access.internal.select.AttributeSql;
import eo.access.internal.select.Joins;
import eo.control.EOGlobalID;
import eo.control.EOModelException;
import java.sql.ResultSet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jooq.Condition;
import org.jooq.Field;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/**
 * Inserts rows and finds their keys, where an INSERT reports only a counter. A key's default is worked out beforehand,
 * and stated. A key that a trigger may set is looked for afterwards: it is the one that was not there before.
 *
 * <p>Rows with a counter go one at a time. For a batch that they have rewritten, drivers count on from the first key, and the server
 * does not promise that in every lock mode.
 */
final class UnreportedKeys {
    /** The keys of the rows that have these values. The arguments are those of the insert. */
    private record Lookup(EOEntity table, List<EOAttribute> equal, List<EOAttribute> missing)
            implements StatementCache.Shape {
        @Override
        public RenderedSql render(Dialect dialect) {
            RenderedSql.Placeholders placeholders = new RenderedSql.Placeholders();
            Joins root = Joins.root(dialect, table);
            List<Condition> conditions = new ArrayList<>();
            equal.forEach(
                    each -> conditions.add(root.columns(List.of(each)).get(0).eq(placeholders.of(each.index(), each))));
            root.columns(missing).forEach(column -> conditions.add(column.isNull()));
            return placeholders.render(
                    dialect,
                    dialect.dsl
                            .select(root.selected(table.primaryKeyAttributes()))
                            .from(root.from())
                            .where(conditions));
        }
    }

    /** Each starts anew, because a peer has committed a row that looks the same. */
    private static final int SEARCHES = 20;

    private final WriteChannel channel;
    private final Dialect dialect;
    private final WriteShape given;
    private final ActualColumns facts;
    private final Precautions precautions;
    private final BorrowedConnection.Call<ResultSet, List<Object>> keyReader;
    private final List<EOAttribute> key;
    /** The part of the key that the table counts, if the insert leaves it out. */
    private final @Nullable EOAttribute counter;
    /** The parts that the insert would leave to a default. */
    private final Map<EOAttribute, Field<Object>> defaults = new LinkedHashMap<>();

    private final WriteShape stated;

    UnreportedKeys(
            WriteChannel channel,
            WriteShape shape,
            Precautions precautions,
            BorrowedConnection.Call<ResultSet, List<Object>> keyReader) {
        this.channel = channel;
        this.dialect = channel.dialect;
        this.given = shape;
        this.facts = channel.columnsOf(shape.entity());
        this.precautions = precautions;
        this.keyReader = keyReader;
        this.key = shape.entity().primaryKeyAttributes();
        EOAttribute counting = null;
        for (EOAttribute part :
                key.stream().filter(each -> !shape.written().contains(each)).toList()) {
            Column column = dialect.known.columnOf(part);
            if (part.isMadeByInsertion() || (column != null && column.is(Column.Trait.COUNTS))) {
                counting = part;
            } else if (column != null && column.defaultSql() != null) {
                // One that names other columns has a value only within the insert.
                if (!column.is(Column.Trait.GARBLED_DEFAULT)
                        && !column.defaultSql().contains("`")) {
                    defaults.put(part, DSL.field(DSL.raw(column.defaultSql())));
                }
            } else {
                Optional.ofNullable(dialect.columnSql().defaultOf(part))
                        .ifPresent(sql -> defaults.put(
                                part, dialect.known.crossingOf(part).toWrite(sql)));
            }
        }
        this.counter = counting;
        this.stated = shape.stating(defaults.keySet());
    }

    /** Whether the rows will most likely be stored under the keys that they have, so that a batch can be tried. */
    boolean expectsGivenKeys() {
        return !precautions.searchesForKeys
                && given.written().containsAll(key)
                && key.stream().allMatch(part -> mappingOf(part).writeFormat == null);
    }

    /** Returns the counts, or null if a row has got another key. The next attempt then searches for each. */
    int @Nullable [] insertAsGiven(
            BorrowedConnection link, RenderedSql sql, List<EOGlobalID> ids, List<@Nullable Object[]> rows) {
        boolean mayBeTaken = key.stream().noneMatch(EOAttribute::isGenerated);
        boolean wasTaken =
                mayBeTaken && !channel.rowsByID(given.entity(), ids, false).isEmpty();
        int[] counts = link.batch(sql, rows);
        if (wasTaken || !channel.rowsByID(given.entity(), ids, false).keySet().containsAll(ids)) {
            precautions.searchesForKeys = true;
            return null;
        }
        return counts;
    }

    /** A key that stays unknown is empty. */
    BorrowedConnection.Reported<List<Object>> insertEach(
            BorrowedConnection link, List<@Nullable Object[]> rows, UnaryOperator<RenderedSql> keepingZeros) {
        List<List<Object>> keys = new ArrayList<>();
        for (@Nullable Object[] row : rows) {
            @Nullable Object[] values = row.clone();
            defaults.forEach((part, sql) -> values[part.index()] = evaluate(link, part, placeholders -> sql, values));
            RenderedSql sql = keepingZeros.apply(
                    SessionTimes.exact(channel, channel.statements.sqlFor(stated), Collections.singletonList(values)));
            keys.add(insert(link, sql, values));
        }
        return new BorrowedConnection.Reported<>(
                rows.stream().mapToInt(row -> 1).toArray(), keys);
    }

    private List<Object> insert(BorrowedConnection link, RenderedSql sql, @Nullable Object[] values) {
        @Nullable Object[] foreseen = values.clone();
        for (EOAttribute part : key) {
            if (mappingOf(part).writeFormat != null && given.written().contains(part)) {
                foreseen[part.index()] = evaluate(
                        link,
                        part,
                        placeholders -> AttributeSql.toWrite(dialect, part, placeholders.of(part.index(), part)),
                        values);
            }
        }
        List<EOAttribute> others =
                key.stream().filter(part -> !part.equals(counter)).toList();
        List<EOAttribute> known =
                others.stream().filter(part -> foreseen[part.index()] != null).toList();
        if (others.isEmpty() || (known.equals(others) && (!facts.mayReplaceKeys || precautions.trustsKeys))) {
            insertCounting(link, sql, values, foreseen);
            return keyIn(foreseen);
        } else if (counter != null) {
            // No other row has that number.
            insertCounting(link, sql, values, foreseen);
            List<List<Object>> found = find(link, List.of(counter), foreseen);
            return found.size() == 1 ? found.get(0) : List.of();
        }
        List<EOAttribute> plain = given.written().stream()
                .filter(each -> !key.contains(each) && facts.findsAsGiven(each, values[each.index()]))
                .toList();
        List<EOAttribute> unchanged = plain.stream()
                .filter(each -> !facts.changedAtInsert.contains(each))
                .toList();
        return search(
                link,
                sql,
                values,
                foreseen,
                known.isEmpty() ? List.of(plain, unchanged) : List.of(known, plain, unchanged));
    }

    /** Inserts the row, and looks for a new one with each list of its values in turn. An insert that is not found alone is undone. */
    private List<Object> search(
            BorrowedConnection link,
            RenderedSql sql,
            @Nullable Object[] values,
            @Nullable Object[] foreseen,
            List<List<EOAttribute>> marks) {
        for (int list = 0, tries = 0; list < marks.size() && tries < SEARCHES; tries++) {
            JdbcTransaction.Mark start = link.transaction.savepoint();
            Set<List<Object>> before = new HashSet<>(find(link, marks.get(list), foreseen));
            link.update(sql, values);
            List<List<Object>> added = find(link, marks.get(list), foreseen).stream()
                    .filter(each -> !before.contains(each))
                    .toList();
            if (added.size() == 1) {
                link.transaction.release(start);
                return added.get(0);
            }
            link.transaction.rollBackTo(start);
            list += added.isEmpty() ? 1 : 0;
        }
        throw new EOModelException(
                "Nothing was saved: MySQL does not tell which key it gives a new " + lineageOf(given.entity()).whole
                        + ", and the row could not be told from others by its values. Give the key's column a default in place of a trigger, or let the trigger keep a key that it is given.");
    }

    private void insertCounting(
            BorrowedConnection link, RenderedSql sql, @Nullable Object[] values, @Nullable Object[] foreseen) {
        EOAttribute part = counter;
        if (part == null) {
            link.update(sql, values);
            return;
        }
        link.insert(
                        sql,
                        Collections.singletonList(values),
                        List.of(part),
                        row -> Optional.ofNullable(dialect.valueOf(part, row, 1)))
                .keys()
                .forEach(number -> foreseen[part.index()] = number.orElse(null));
    }

    private List<Object> keyIn(@Nullable Object[] values) {
        List<Object> parts = key.stream()
                .flatMap(part -> Stream.ofNullable(values[part.index()]))
                .toList();
        return parts.size() == key.size() ? parts : List.of();
    }

    /** What the part's column would hold. */
    private @Nullable Object evaluate(
            BorrowedConnection link,
            EOAttribute part,
            Function<RenderedSql.Placeholders, Field<Object>> value,
            @Nullable Object[] arguments) {
        RenderedSql.Placeholders placeholders = new RenderedSql.Placeholders();
        RenderedSql query = placeholders.render(
                dialect, dialect.dsl.select(dialect.known.crossingOf(part).toSelect(value.apply(placeholders))));
        return link.query(query, arguments, row -> Optional.ofNullable(dialect.valueOf(part, row, 1)))
                .get(0)
                .map(found -> facts.kept(part, found))
                .orElse(null);
    }

    private List<List<Object>> find(BorrowedConnection link, List<EOAttribute> marks, @Nullable Object[] values) {
        Map<Boolean, List<EOAttribute>> byNull =
                marks.stream().collect(Collectors.partitioningBy(each -> values[each.index()] == null));
        return link.query(
                channel.statements.sqlFor(new Lookup(
                        given.entity(), requireNonNull(byNull.get(false)), requireNonNull(byNull.get(true)))),
                values,
                keyReader);
    }
}
