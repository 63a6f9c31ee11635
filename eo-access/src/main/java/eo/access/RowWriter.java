package eo.access;

import static java.util.Objects.requireNonNull;

import eo.control.EOConflict;
import eo.control.EOGlobalID;
import eo.control.EOModelException;
import eo.control.EORowChange;
import eo.control.EOSnapshot;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Runs the planned statements of one save in batches, and checks each row against its baseline.
 *
 * <p>The usual check is the statement's own WHERE, and a count of one. The careful check locks the rows, compares them
 * in Java, and then writes by key alone. It serves where SQL cannot compare a column, and has the last word whenever a
 * count is not one, since a driver may not know the count and SQL may not find a value equal to itself.
 */
final class RowWriter {
    private static final int MAX_BATCH = 1000;

    private final EODatabase database;
    private final EODatabaseChannel channel;
    private final List<RowWrite> plan;
    private final boolean careful;

    /** The stored ID of each row whose key, or whose owner's, its insertion made. */
    private final Map<EOGlobalID, EOGlobalID> storedIDs = new HashMap<>();

    /** The rows that are not stored as they were given, by the IDs that they were given. */
    private final Map<EOGlobalID, EOSnapshot> stored = new HashMap<>();

    private final Set<EOGlobalID> toReadBack = new HashSet<>();

    RowWriter(EODatabase database, EODatabaseChannel channel, List<RowWrite> plan, boolean careful) {
        this.database = database;
        this.channel = channel;
        this.plan = plan;
        this.careful = careful;
    }

    /** Returns null if a check has failed. The caller then rolls back. */
    @Nullable
    Map<EOGlobalID, EOSnapshot> write() {
        for (int start = 0; start < plan.size(); ) {
            WriteShape shape = WriteShape.of(plan.get(start));
            int end = endOfBatch(start, shape);
            if (!run(shape, plan.subList(start, end))) {
                return null;
            }
            start = end;
        }
        if (!toReadBack.isEmpty()) {
            readBack();
        }
        return stored;
    }

    private void readBack() {
        Map<EOGlobalID, EOSnapshot> read = storedRows(
                toReadBack.stream().map(id -> storedIDs.getOrDefault(id, id)).toList());
        toReadBack.forEach(id ->
                stored.compute(id, (given, written) -> read.getOrDefault(storedIDs.getOrDefault(id, id), written)));
    }

    /** A batch joins neighbours of one shape, but not a row that needs a key which the batch is to make. */
    private int endOfBatch(int start, WriteShape shape) {
        Set<EOGlobalID> unmade = new HashSet<>();
        int end = start;
        do {
            if (shape.kind() == WriteShape.Kind.INSERT && shape.entity().identity() != null) {
                unmade.add(plan.get(end).change().globalID());
                unmade.add(
                        shape.entity().lineage.objectID(plan.get(end).change().globalID()));
            }
            end++;
        } while (end < plan.size()
                && end - start < MAX_BATCH
                && WriteShape.of(plan.get(end)).equals(shape)
                && !plan.get(end).change().row().pointsAtAny(unmade));
        return end;
    }

    private boolean run(WriteShape shape, List<RowWrite> given) {
        EOEntity entity = shape.entity();
        List<RowWrite> batch = storedIDs.isEmpty()
                ? given
                : given.stream().map(write -> write.withKeys(storedIDs)).toList();
        ColumnFacts facts = channel.adaptor.run(link -> database.factsOf(entity, link));
        boolean byCount = shape.checked()
                && !careful
                && facts.comparedInSQL()
                && !shape.writesNothing()
                && (batch.size() == 1 || database.countsBatches);
        if (shape.checked() && !byCount && !holdUnderLock(entity, facts, batch)) {
            return false;
        } else if (shape.writesNothing()) {
            return true;
        }
        Sql sql = database.statements.sqlFor(byCount ? shape : shape.unchecked());
        List<@Nullable Object[]> arguments = new ArrayList<>(batch.size());
        batch.forEach(write -> arguments.add(shape.arguments(write)));
        EOAttribute identity = shape.kind() == WriteShape.Kind.INSERT ? entity.identity() : null;
        List<Long> keys = List.of();
        if (identity != null) {
            keys = channel.adaptor.run(link -> link.insert(sql, arguments, identity));
        } else if (!isConfirmed(channel.adaptor.run(link -> link.batch(sql, arguments)), batch) && byCount) {
            return false;
        }
        for (int i = 0; shape.kind() != WriteShape.Kind.DELETE && i < batch.size(); i++) {
            EOSnapshot row = batch.get(i).change().row();
            note(
                    given.get(i).change().row(),
                    identity == null ? row : RowWrite.withID(row, EOGlobalID.of(entity.name(), keys.get(i))));
            if (entity.isReadBack() || mayAdjust(facts, shape, arguments.get(i))) {
                toReadBack.add(given.get(i).change().globalID());
            }
        }
        return true;
    }

    private static boolean mayAdjust(ColumnFacts facts, WriteShape shape, @Nullable Object[] arguments) {
        for (EOAttribute attribute : shape.written()) {
            if (!attribute.isPrimaryKey() && facts.mayAdjust(attribute, arguments[attribute.index()])) {
                return true;
            }
        }
        return false;
    }

    /** A row's last statement has the last word. */
    private void note(EOSnapshot given, EOSnapshot written) {
        if (!given.globalID().equals(written.globalID())) {
            storedIDs.put(given.globalID(), written.globalID());
            Lineage lineage = ((EOEntity) given.classDescription()).lineage;
            storedIDs.put(lineage.objectID(given.globalID()), lineage.objectID(written.globalID()));
        }
        if (written != given) {
            stored.put(given.globalID(), written);
        }
    }

    private boolean isConfirmed(int[] counts, List<RowWrite> batch) {
        boolean confirmed = counts.length == batch.size();
        for (int i = 0; i < counts.length; i++) {
            if (counts[i] > 1) {
                throw new EOModelException("Nothing was saved: several rows have the key of "
                        + batch.get(i).change().globalID()
                        + ". Give the model a primary key that is unique in the table.");
            } else if (counts[i] == Statement.SUCCESS_NO_INFO && batch.get(i).checked()) {
                database.countsBatches = false;
            }
            confirmed &= counts[i] == 1;
        }
        return confirmed;
    }

    private boolean holdUnderLock(EOEntity entity, ColumnFacts facts, List<RowWrite> batch) {
        Map<EOGlobalID, EOSnapshot> locked = new HashMap<>();
        channel.rows(
                        entity,
                        batch.stream().map(write -> write.change().globalID()).toList(),
                        true)
                .forEach(row -> locked.put(row.globalID(), row));
        return batch.stream()
                .allMatch(write -> holds(
                        requireNonNull(write.before()),
                        locked.get(write.change().globalID()),
                        facts));
    }

    private static boolean holds(EOSnapshot baseline, @Nullable EOSnapshot stored, @Nullable ColumnFacts facts) {
        return stored != null
                && baseline.classDescription().attributes().stream()
                        .allMatch(attribute -> !attribute.isUsedForLocking()
                                || baseline.agreesWith(stored, attribute)
                                || (facts != null && facts.differInPadding(attribute, baseline, stored)));
    }

    /** Every row of the save that has moved on, not just the first batch's, so that one retry is enough. */
    List<EOConflict> conflicts(List<EORowChange> changes) {
        List<RowWrite> checked = changes.stream()
                .map(change -> new RowWrite(change, true))
                .filter(write -> write.before() != null)
                .toList();
        List<EOGlobalID> ids =
                checked.stream().map(write -> write.change().globalID()).toList();
        database.cache.evict(ids);
        Map<EOGlobalID, EOSnapshot> now = storedRows(ids);
        return checked.stream()
                .map(write -> new EOConflict(
                        requireNonNull(write.before()),
                        write.after(),
                        // A row that is of another entity now is gone for this object.
                        Optional.ofNullable(now.get(write.change().globalID()))
                                .filter(row -> row.classDescription().equals(write.entity()))
                                .orElse(null)))
                .filter(conflict ->
                        !holds(conflict.baseline(), conflict.stored().orElse(null), null))
                .toList();
    }

    private Map<EOGlobalID, EOSnapshot> storedRows(List<EOGlobalID> ids) {
        Map<EOGlobalID, EOSnapshot> found = new HashMap<>();
        ids.stream()
                .collect(Collectors.groupingBy(EOGlobalID::entityName))
                .forEach((entity, some) -> channel.rows(
                                requireNonNull(database.entitiesAndParts.get(entity)), some, false)
                        .forEach(row -> found.put(row.globalID(), row)));
        return found;
    }
}
