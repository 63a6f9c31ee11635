package eo.access.internal.write;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;

import eo.access.EOAttribute;
import eo.access.EODatabaseException;
import eo.access.EOEntity;
import eo.access.internal.model.Lineage;
import eo.control.EOConstraintException;
import eo.control.EOGlobalID;
import eo.control.EOModelException;
import eo.control.EOSnapshot;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether the statements of one batch took effect. A count of one says so. Any other proves nothing: a trigger
 * may have skipped the row or stored it itself, and a driver may count only changed rows, or none. Then the stored row decides.
 */
final class RowCounts {
    private final WriteChannel channel;
    private final WriteShape shape;
    private final List<RowWrite> batch;
    private final int[] counts;
    private final List<Integer> inDoubt = new ArrayList<>(0);

    /** The places in the batch of the rows that turned out to be stored with other values. */
    final List<Integer> altered = new ArrayList<>(0);

    RowCounts(WriteChannel channel, WriteShape shape, List<RowWrite> batch, int[] given) {
        this.channel = channel;
        this.shape = shape;
        this.batch = batch;
        this.counts = !areGiven(channel, shape)
                ? new int[batch.size()]
                : given.length == batch.size() ? given : unknown(batch.size());
        for (int i = 0; i < counts.length; i++) {
            if (counts[i] > 1 && deletesEqualRows(shape)) {
                counts[i] = 1;
            } else if (counts[i] > 1) {
                throw new EOModelException("Nothing was saved: several rows have the key of " + idAt(i)
                        + ". Give the model a primary key that is unique in the table.");
            } else if (counts[i] != 1) {
                inDoubt.add(i);
                if (counts[i] == Statement.SUCCESS_NO_INFO && shape.checked()) {
                    channel.tables.countsBatches = false;
                }
            }
        }
    }

    /** A join table without a key may hold one link twice. */
    private static boolean deletesEqualRows(WriteShape shape) {
        return shape.kind() == WriteShape.Kind.DELETE
                && shape.entity().toOneRelationships().size() == 2
                && shape.entity().attributes().equals(shape.entity().primaryKeyAttributes());
    }

    /** Where they are not, each counts as zero, so that the stored row decides. */
    static boolean areGiven(WriteChannel channel, WriteShape shape) {
        return channel.dialect.countsRows(shape.entity(), shape.kind().name());
    }

    static int[] unknown(int rows) {
        int[] counts = new int[rows];
        Arrays.fill(counts, Statement.SUCCESS_NO_INFO);
        return counts;
    }

    private EOGlobalID idAt(int place) {
        return batch.get(place).change().globalID();
    }

    boolean areAllOne() {
        return inDoubt.isEmpty();
    }

    /**
     * Returns false if only another attempt, with more precautions, can tell.
     *
     * @param before the rows as they were just before the batch, if they were read
     * @throws EOConstraintException if a row was skipped
     */
    boolean confirm(@Nullable Map<EOGlobalID, EOSnapshot> before, Precautions precautions) {
        if (areAllOne()) {
            return true;
        }
        boolean countsAlone = batch.size() > 1 && counts[inDoubt.get(0)] == Statement.SUCCESS_NO_INFO;
        Map<EOGlobalID, EOSnapshot> now;
        try {
            now = channel.rowsByID(
                    shape.entity(), inDoubt.stream().map(this::idAt).toList(), false);
        } catch (EODatabaseException e) {
            if (!countsAlone || !channel.dialect.errors.isRefusal(e.sqlException())) {
                throw e;
            }
            precautions.writesOneByOne = true;
            return false;
        }
        for (int place : inDoubt) {
            if (tookEffect(place, before, now.get(idAt(place)))) {
                continue;
            } else if (countsAlone) {
                precautions.writesOneByOne = true;
            } else if (before != null) {
                throw skipped(shape.kind(), shape.entity(), batch.get(place).objectName());
            }
            precautions.readsBeforeInserts |= shape.kind() == WriteShape.Kind.INSERT && !countsAlone;
            return false;
        }
        return true;
    }

    static EOConstraintException skipped(WriteShape.Kind kind, EOEntity table, String row) {
        return new EOConstraintException(
                "Nothing was saved: the database skipped the "
                        + kind.name().toLowerCase(Locale.ROOT) + " of " + row
                        + ". Look for a trigger, a rule or row-level security on "
                        + table.tableName() + ".",
                null,
                null);
    }

    private boolean tookEffect(int place, @Nullable Map<EOGlobalID, EOSnapshot> before, @Nullable EOSnapshot now) {
        EOSnapshot wanted = batch.get(place).after();
        if (wanted == null) {
            return now == null || hasLeftItsEntity(channel, now);
        } else if (now == null) {
            return false;
        }
        if (shape.written().stream().anyMatch(attribute -> !now.agreesWith(wanted, attribute))) {
            altered.add(place);
        }
        ActualColumns facts = channel.columnsOf(shape.entity());
        if (shape.written().stream().allMatch(attribute -> shows(facts, attribute, wanted, now))) {
            return true;
        }
        // A trigger that stores the row itself may change it on the way.
        EOSnapshot old = before == null ? null : before.get(now.globalID());
        return before != null
                && (old == null
                        || shape.written().stream()
                                .anyMatch(attribute -> !attribute.isVersion()
                                        && !facts.same(attribute, old.valueOf(attribute), now.valueOf(attribute))));
    }

    private boolean shows(ActualColumns facts, EOAttribute attribute, EOSnapshot wanted, EOSnapshot now) {
        Object value = wanted.valueOf(attribute);
        return facts.shows(now, attribute, value)
                || (!channel.dialect.canSkipRows()
                        && (mappingOf(attribute).readBack || facts.mayAdjust(attribute, value)));
    }

    /** A trigger may mark a row as deleted, and the entity's restriction then hide it. */
    static boolean hasLeftItsEntity(WriteChannel channel, EOSnapshot row) {
        Lineage whole = lineageOf(lineageOf((EOEntity) row.classDescription()).whole);
        return whole.restriction != null
                && whole.parts.size() == 1
                && channel.reader
                        .rows(whole.entity, List.of(whole.objectID(row.globalID())), false)
                        .isEmpty();
    }
}
