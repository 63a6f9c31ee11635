package eo.access.internal.write;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;

import eo.access.EOAttribute;
import eo.access.EODatabaseException;
import eo.access.EOEntity;
import eo.access.EORelationship;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.RenderedSql;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.control.EOGlobalID;
import eo.control.EOModelException;
import eo.control.EORowChange;
import eo.control.EOSnapshot;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Gives the new rows of one table the keys that they are stored under. We round or pad a key ourselves, as its column
 * would, so that a look-up can do the same. One that the database makes or replaces, the insert reports.
 */
final class NewKeys {
    /** The rows of a batch under their stored keys, and the count of each. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Inserted(List<RowWrite> rows, int[] counts) {}

    private final WriteChannel channel;
    private final WriteShape shape;
    private final Dialect dialect;
    private final EOEntity table;
    private final ActualColumns facts;
    private final Precautions precautions;
    private final boolean leavesKey;

    NewKeys(WriteChannel channel, WriteShape shape, Precautions precautions) {
        this.channel = channel;
        this.shape = shape;
        this.leavesKey = shape.leavesKey();
        this.dialect = channel.dialect;
        this.table = shape.entity();
        this.facts = channel.columnsOf(table);
        this.precautions = precautions;
    }

    /** The insert, with its key as the columns keep it. */
    RowWrite fitted(RowWrite write) {
        EOSnapshot given = write.change().row();
        EOSnapshot row = facts.withKeptKey(given);
        // It may point at itself.
        return row == given ? write : inserting(row.withKeys(Map.of(objectID(given), objectID(row))));
    }

    private EOGlobalID objectID(EOSnapshot row) {
        return lineageOf(table).objectID(row.globalID());
    }

    private static RowWrite inserting(EOSnapshot row) {
        return new RowWrite(new EORowChange.Insert(row), false);
    }

    boolean isToldByInsert(RowWrite write) {
        return leavesKey
                || (!precautions.trustsKeys
                        && facts.mayReplaceKeyOf(write.change().row()));
    }

    /** Returns null if the database has not told the keys. The next attempt then does without, or looks for them. */
    @Nullable
    Inserted insert(
            BorrowedConnection link, RenderedSql plain, List<RowWrite> batch, List<@Nullable Object[]> arguments) {
        boolean asks = false;
        boolean hasZero = false;
        for (RowWrite write : batch) {
            asks |= isToldByInsert(write);
            hasZero |= facts.hasZeroInCounter(write.change().row());
        }
        UnaryOperator<RenderedSql> keepingZeros = hasZero ? dialect::keepingZeros : UnaryOperator.identity();
        RenderedSql sql = keepingZeros.apply(plain);
        if (!asks) {
            return new Inserted(batch, link.batch(sql, arguments));
        }
        try {
            if (dialect.hasReturning()) {
                return underKeys(batch, askForKeys(link, sql, arguments));
            }
            UnreportedKeys keys = new UnreportedKeys(channel, shape, precautions, this::keyIn);
            if (!keys.expectsGivenKeys()) {
                return underKeys(batch, keys.insertEach(link, arguments, keepingZeros));
            }
            int[] counts = keys.insertAsGiven(link, sql, RowWrite.idsOf(batch), arguments);
            return counts == null ? null : new Inserted(batch, counts);
        } catch (EODatabaseException e) {
            if (leavesKey || !dialect.errors.isRefusal(e.sqlException())) {
                throw e;
            }
            precautions.trustsKeys = true;
            return null;
        }
    }

    private BorrowedConnection.Reported<List<Object>> askForKeys(
            BorrowedConnection link, RenderedSql sql, List<@Nullable Object[]> arguments) {
        List<EOAttribute> key = table.primaryKeyAttributes();
        if ((key.size() == 1 && key.get(0).isMadeByInsertion()) || dialect.reportsAnyKey()) {
            return link.insert(sql, arguments, key, this::keyIn);
        }
        RenderedSql returning = sql.followedBy(dialect.returning(key));
        List<List<Object>> keys = new ArrayList<>();
        int[] counts = new int[arguments.size()];
        for (int i = 0; i < counts.length; i++) {
            List<List<Object>> reported = link.query(returning, arguments.get(i), this::keyIn);
            counts[i] = reported.size();
            keys.addAll(reported);
        }
        return new BorrowedConnection.Reported<>(counts, keys);
    }

    /** Empty if a part is null, as when the trigger of a view does not fill it in. */
    private List<Object> keyIn(ResultSet row) throws SQLException {
        List<Object> values = new ArrayList<>(1);
        for (EOAttribute part : table.primaryKeyAttributes()) {
            Object value = dialect.valueOf(part, row, values.size() + 1);
            if (value == null) {
                return List.of();
            }
            values.add(value);
        }
        return values;
    }

    private Inserted underKeys(List<RowWrite> batch, BorrowedConnection.Reported<List<Object>> reported) {
        int[] counts = reported.counts();
        long stored = Arrays.stream(counts).filter(count -> count != 0).count();
        boolean complete = counts.length == batch.size()
                && reported.keys().size() == stored
                && reported.keys().stream().noneMatch(List::isEmpty);
        EOAttribute identity = mappingOf(table).identity();
        if (leavesKey && stored < counts.length) {
            throw RowCounts.skipped(
                    WriteShape.Kind.INSERT,
                    table,
                    "a new " + lineageOf(table).whole + ", or stored it without telling its key");
        } else if (leavesKey && !complete) {
            throw new EOModelException(
                    "Nothing was saved: the database did not make a key for each new " + lineageOf(table).whole
                            + (identity != null
                                    ? ". Is " + identity.columnName() + " an identity column?"
                                    : ". Does its primary key have a default?"));
        } else if (!complete) {
            return new Inserted(batch, RowCounts.unknown(batch.size()));
        }
        List<RowWrite> rows = new ArrayList<>(batch.size());
        Iterator<List<Object>> keys = reported.keys().iterator();
        for (int i = 0; i < counts.length; i++) {
            rows.add(counts[i] == 0 ? batch.get(i) : underKey(batch.get(i), keys.next()));
        }
        // A key is as good as a count.
        return new Inserted(
                rows, Arrays.stream(counts).map(count -> count < 0 ? 1 : count).toArray());
    }

    private RowWrite underKey(RowWrite write, List<Object> key) {
        EOSnapshot given = write.change().row();
        EOGlobalID id = EOGlobalID.of(table.name(), key.toArray());
        if (id.equals(given.globalID())) {
            return write;
        }
        for (EORelationship toOne : table.toOneRelationships()) {
            if (objectID(given).equals(given.valueOf(toOne))) {
                throw new EOModelException(
                        "Nothing was saved: the database replaced the key of " + write.objectName() + ", whose " + toOne
                                + " points at that key. Save the object first, and then link it to itself.");
            }
        }
        return inserting(RowWrite.withID(given, id));
    }
}
