package eo.access.internal.write;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;

import eo.access.EOAttribute;
import eo.access.EODatabaseException;
import eo.access.EOEntity;
import eo.access.internal.dialect.RenderedSql;
import eo.access.internal.driver.Failure;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.access.internal.watch.RowClaim;
import eo.control.EOConstraintException;
import eo.control.EOGlobalID;
import eo.control.EOSnapshot;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Runs the planned statements of one attempt at a save in batches, and checks each row against its baseline.
 *
 * <p>The usual check is the statement's own WHERE, and a count of one. The careful check locks the rows, compares them
 * in Java, and then writes by key alone. It serves where SQL cannot compare a column, and has the last word whenever a
 * count is not one, since a driver may not know the count and SQL may not find a value equal to itself.
 */
public final class RowWriter {
    private static final int MAX_BATCH = 1000;

    private final WriteChannel channel;
    private final Precautions precautions;
    private final UnsetColumns unset;
    private final RowChecks checks;
    private final WrittenRows written = new WrittenRows();

    /** The tables whose rows are read back although the model does not ask for that. */
    private final Set<EOEntity> readOnSuspicion = new HashSet<>();

    /** The batch that is running, or that failed. */
    private List<RowWrite> current = List.of();

    public RowWriter(WriteChannel channel, UnsetColumns unset, Precautions precautions) {
        this.unset = unset;
        this.channel = channel;
        this.precautions = precautions;
        this.checks = new RowChecks(channel);
    }

    /** Returns false if a check has failed. The caller then rolls back. */
    public boolean writeAndCheck(List<RowWrite> given) {
        if (precautions.locksRows && !areStillTheSameRows(given)) {
            return false;
        }
        List<RowWrite> plan = precautions.locksRows ? withoutChecks(given) : given;
        for (int start = 0; start < plan.size(); start += current.size()) {
            WriteShape shape = shapeOf(plan.get(start));
            ActualColumns facts = channel.columnsOf(shape.entity());
            current = batchAt(plan, start, shape);
            if (!(shape.kind() == WriteShape.Kind.INSERT ? insert(shape, facts) : change(shape, facts))) {
                return false;
            }
        }
        return true;
    }

    /** A row that an entity with another key may write first is checked again all the same. */
    private static List<RowWrite> withoutChecks(List<RowWrite> writes) {
        Set<EOEntity> tables = writes.stream().map(RowWrite::entity).collect(Collectors.toSet());
        return writes.stream()
                .map(write ->
                        Collections.disjoint(tables, mappingOf(write.entity()).keyedOtherwise())
                                ? new RowWrite(write.change(), false)
                                : write)
                .toList();
    }

    /** After a {@link #writeAndCheck} that succeeded, the rows that are not stored as given. Null asks for another attempt. */
    public @Nullable Map<EOGlobalID, EOSnapshot> readBack() {
        try {
            return written.finish(channel);
        } catch (EODatabaseException e) {
            // The role may only insert.
            EOEntity table = written.tableBeingRead();
            if (channel.dialect.is(e, Failure.NO_RIGHT)
                    && table != null
                    && readOnSuspicion.contains(table)
                    && precautions.cannotRead.add(table)) {
                return null;
            }
            throw e;
        }
    }

    /** Names where {@link #writeAndCheck} gave up. */
    public String failedRows() {
        return current.get(0).objectName() + (current.size() == 1 ? "" : " or a row saved with it");
    }

    /** The objects whose check was running when {@link #writeAndCheck} threw. */
    public Set<EOGlobalID> objectsBeingChecked() {
        return current.stream()
                .filter(RowWrite::checked)
                .map(write -> lineageOf(write.entity()).objectID(write.change().globalID()))
                .collect(Collectors.toSet());
    }

    /** Adds what the table's row-level security has to do with a refusal, if anything. The attempt has been undone. */
    public EOConstraintException explain(EOConstraintException refusal) {
        return current.isEmpty() ? refusal : RowSecurity.explain(refusal, current.get(0), channel);
    }

    /** Before any write, since the triggers and cascades of our own statements may change these rows. */
    private boolean areStillTheSameRows(List<RowWrite> plan) {
        Map<EOEntity, List<RowWrite>> byTable = plan.stream()
                .filter(RowWrite::checked)
                .collect(Collectors.groupingBy(RowWrite::entity, LinkedHashMap::new, Collectors.toList()));
        for (List<RowWrite> writes : byTable.values()) {
            current = writes;
            if (!checks.allHold(writes, checks.lock(writes.get(0).entity(), writes))) {
                return false;
            }
        }
        return true;
    }

    private List<RowWrite> batchAt(List<RowWrite> plan, int start, WriteShape shape) {
        int limit = Math.min(plan.size(), start + (precautions.writesOneByOne ? 1 : MAX_BATCH));
        if (limit == start + 1) {
            return List.of(plan.get(start));
        }
        NewKeys keys = shape.kind() == WriteShape.Kind.INSERT ? newKeys(shape) : null;
        // A batch joins neighbours of one shape, but not a row that needs a key which the batch is to make or change.
        Set<EOGlobalID> unsettled = new HashSet<>();
        int end = start + 1;
        long room = channel.dialect.maxPacket();
        for (; end < limit && shapeOf(plan.get(end)).equals(shape); end++) {
            RowWrite last = plan.get(end - 1);
            // The driver may send the whole batch as one packet.
            if (room < Long.MAX_VALUE) {
                room -= plan.get(end).greatestSize() + (end == start + 1 ? last.greatestSize() : 0);
                if (room < 0) {
                    break;
                }
            }
            if (!mappingOf(shape.entity()).links().isEmpty() || (keys != null && changesKey(keys, last))) {
                unsettled.add(last.change().globalID());
                unsettled.add(lineageOf(shape.entity()).objectID(last.change().globalID()));
            }
            if (plan.get(end).change().row().pointsAtAny(unsettled)) {
                break;
            }
        }
        return plan.subList(start, end);
    }

    private boolean changesKey(NewKeys keys, RowWrite insert) {
        RowWrite fitted = keys.fitted(written.withStoredKeys(insert));
        return keys.isToldByInsert(fitted)
                || !fitted.change().globalID().equals(insert.change().globalID());
    }

    private WriteShape shapeOf(RowWrite write) {
        return WriteShape.of(
                write, write.before() == null ? unset.of(write, channel.columnsOf(write.entity())) : List.of());
    }

    private void fillLinks(WriteShape shape, List<RowWrite> batch) {
        if (!mappingOf(shape.entity()).links().isEmpty()) {
            new LinkColumns(channel, shape.entity())
                    .fill(batch, (place, column) -> unset.isUnset(current.get(place), column));
        }
    }

    private NewKeys newKeys(WriteShape shape) {
        return new NewKeys(channel, shape, precautions);
    }

    private boolean insert(WriteShape shape, ActualColumns facts) {
        NewKeys keys = newKeys(shape);
        List<RowWrite> batch = new ArrayList<>(current.size());
        current.forEach(write -> batch.add(written.withStoredKeys(write)));
        fillLinks(shape, batch);
        batch.replaceAll(keys::fitted);
        Map<EOGlobalID, EOSnapshot> before = null;
        if (precautions.readsBeforeInserts) {
            // No row can have had a key that the insert is about to make.
            before = shape.leavesKey() ? Map.of() : channel.rowsByID(shape.entity(), RowWrite.idsOf(batch), false);
        }
        List<@Nullable Object[]> arguments = argumentsOf(shape, facts, batch);
        RenderedSql sql = SessionTimes.exact(channel, channel.statements.sqlFor(shape), arguments);
        NewKeys.Inserted inserted = write(
                        shape, batch, link -> Optional.ofNullable(keys.insert(link, sql, batch, arguments)))
                .orElse(null);
        if (inserted == null) {
            return false;
        }
        RowCounts counts = new RowCounts(channel, shape, inserted.rows(), inserted.counts());
        if (!counts.confirm(before, precautions)) {
            return false;
        }
        note(inserted.rows(), counts);
        return true;
    }

    private boolean change(WriteShape shape, ActualColumns facts) {
        List<RowWrite> batch = new ArrayList<>(current.size());
        current.forEach(write -> batch.add(written.withStoredKeys(write)));
        fillLinks(shape, batch);
        boolean byCount = shape.checked()
                && !precautions.locksRows
                && facts.comparesInSQL(shape.alsoChecked())
                && !shape.writesNothing()
                && RowCounts.areGiven(channel, shape)
                && (batch.size() == 1 || channel.tables.countsBatches)
                && fitWithBaselines(batch);
        Map<EOGlobalID, EOSnapshot> before = null;
        if (shape.checked() ? !byCount : precautions.locksRows) {
            before = checks.lock(shape.entity(), batch);
            if (shape.checked() && !checks.allHold(batch, before)) {
                return false;
            }
        }
        if (shape.writesNothing()) {
            return true;
        }
        List<@Nullable Object[]> arguments = argumentsOf(shape, facts, batch);
        RenderedSql sql =
                SessionTimes.exact(channel, channel.statements.sqlFor(byCount ? shape : shape.unchecked()), arguments);
        RowCounts counts =
                new RowCounts(channel, shape, batch, write(shape, batch, link -> link.batch(sql, arguments)));
        if (!(byCount ? counts.areAllOne() : counts.confirm(before, precautions))) {
            return false;
        } else if (shape.kind() == WriteShape.Kind.UPDATE) {
            note(batch, counts);
        }
        return true;
    }

    /** A statement that compares has the old values and the new, which may be too much where either alone is not. */
    private boolean fitWithBaselines(List<RowWrite> batch) {
        long limit = channel.dialect.maxPacket();
        return limit == Long.MAX_VALUE || batch.stream().allMatch(write -> write.greatestSize() < limit);
    }

    private <T> T write(WriteShape shape, List<RowWrite> batch, Function<BorrowedConnection, T> statement) {
        RowClaim rows = RowClaim.onRows(
                shape.entity(),
                () -> batch.stream()
                        .map(write -> Objects.requireNonNullElse(
                                write.before(), write.change().row()))
                        .toList());
        try {
            return channel.connection.run(link -> link.claiming(rows, () -> statement.apply(link)));
        } catch (EODatabaseException e) {
            throw channel.columnsOf(shape.entity()).withMisfits(e, shape.written(), batch);
        }
    }

    /** Also notes the rows to read back, while their values are in the processor's cache. */
    private List<@Nullable Object[]> argumentsOf(WriteShape shape, ActualColumns facts, List<RowWrite> batch) {
        List<@Nullable Object[]> all = new ArrayList<>(batch.size());
        boolean isMarked = mappingOf(shape.entity()).isReadBack() || channel.dialect.cutsValues();
        boolean readsAll = shape.kind() != WriteShape.Kind.DELETE
                && (isMarked || (facts.addsTo(shape) && !precautions.cannotRead.contains(shape.entity())));
        if (readsAll && !isMarked) {
            readOnSuspicion.add(shape.entity());
        }
        for (int i = 0; i < batch.size(); i++) {
            @Nullable Object[] arguments = shape.arguments(batch.get(i));
            all.add(arguments);
            if (readsAll || mayAdjust(facts, shape, arguments)) {
                written.readBackLater(current.get(i).change().globalID());
            }
        }
        return all;
    }

    private void note(List<RowWrite> batch, RowCounts counts) {
        for (int i = 0; i < batch.size(); i++) {
            written.note(current.get(i).change().row(), batch.get(i).change().row());
        }
        counts.altered.forEach(
                place -> written.readBackLater(current.get(place).change().globalID()));
    }

    private static boolean mayAdjust(ActualColumns facts, WriteShape shape, @Nullable Object[] arguments) {
        for (EOAttribute attribute : shape.written()) {
            if (!mappingOf(attribute).primaryKey && facts.mayAdjust(attribute, arguments[attribute.index()])) {
                return true;
            }
        }
        return false;
    }
}
