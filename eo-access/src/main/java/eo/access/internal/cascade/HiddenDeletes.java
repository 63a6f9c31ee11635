package eo.access.internal.cascade;

import static eo.access.internal.model.Mappings.lineageOf;
import static java.util.Objects.requireNonNull;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.EORelationship;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.model.RowIDs;
import eo.access.internal.write.RowWrite;
import eo.access.internal.write.WriteChannel;
import eo.control.EOConstraintException;
import eo.control.EODeleteRule;
import eo.control.EOGlobalID;
import eo.control.EORowChange;
import eo.control.EOSnapshot;
import eo.control.internal.Values;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Carries the delete rules of a save to the rows that a restriction hides from contexts, and on from those. Such rows
 * have no objects, so no hook runs for them. Works level by level, in the save's transaction.
 */
public final class HiddenDeletes {
    /** Some deleted rows, and one of their relationships. A context has applied its rule if it has their objects. */
    private record Step(EORelationship relationship, List<EOSnapshot> owners, boolean haveObjects) {}

    private final Dialect dialect;
    private final RelatedRows related;
    private final List<EORowChange> changes = new ArrayList<>();

    /** The rows that the save or the cascade has dealt with, by table. */
    private final Set<EOGlobalID> settled = new HashSet<>();

    /** What the rows that the save stores point at. */
    private final Set<EOGlobalID> wanted = new HashSet<>();

    /** The IDs of the objects and rows that are deleted so far. */
    private final Set<EOGlobalID> gone = new HashSet<>();

    private HiddenDeletes(List<RowWrite> own, WriteChannel channel) {
        this.dialect = channel.dialect;
        this.related = new RelatedRows(channel, settled);
        for (RowWrite write : own) {
            settled.add(RowIDs.ofRow(write.entity(), write.change().globalID()));
            for (EORelationship toOne : write.entity().toOneRelationships()) {
                if (write.after() != null && write.change().row().valueOf(toOne) instanceof EOGlobalID id) {
                    wanted.add(id);
                }
            }
        }
    }

    /** The further changes that a save implies. Their rows are locked, and hold only {@link KeyColumns}. */
    public static List<EORowChange> of(List<EORowChange> changes, List<RowWrite> byTable, WriteChannel channel) {
        List<EOSnapshot> owners = new ArrayList<>(0);
        for (EORowChange change : changes) {
            if (change instanceof EORowChange.Delete && lineageOf(entityOf(change.row())).leadsToHiddenRows) {
                owners.add(change.row());
            }
        }
        if (owners.isEmpty()) {
            return List.of();
        }
        HiddenDeletes deletes = new HiddenDeletes(byTable, channel);
        changes.stream()
                .filter(EORowChange.Delete.class::isInstance)
                .forEach(change -> deletes.gone.add(change.globalID()));
        return deletes.carryOut(owners);
    }

    private static EOEntity entityOf(EOSnapshot row) {
        return (EOEntity) row.classDescription();
    }

    private List<EORowChange> carryOut(List<EOSnapshot> owners) {
        List<Step> others = new ArrayList<>();
        List<Step> level = stepsFrom(owners, true);
        while (!level.isEmpty()) {
            List<EOSnapshot> deleted = new ArrayList<>();
            for (Step step : level) {
                if (step.relationship().deleteRule() == EODeleteRule.CASCADE) {
                    List<EOSnapshot> rows = rowsOf(step);
                    List<EOSnapshot> going = rows.stream()
                            .filter(row -> !hasAnotherOwner(row, step.relationship()))
                            .toList();
                    going.forEach(row -> delete(row, deleted));
                    if (going.size() < rows.size()) {
                        others.add(step);
                    }
                } else {
                    others.add(step);
                }
            }
            level = stepsFrom(deleted, false);
        }
        // Only now is it known who stays.
        Map<EOGlobalID, EORowChange.Update> updates = new LinkedHashMap<>();
        for (Step step : others) {
            for (EOSnapshot row : rowsOf(step)) {
                EORowChange.Update earlier = updates.get(row.globalID());
                EOSnapshot baseline = earlier == null ? row : earlier.baseline();
                EOSnapshot before = earlier == null ? withNextVersion(row) : earlier.row();
                updates.put(row.globalID(), new EORowChange.Update(baseline, released(step, before)));
            }
        }
        changes.addAll(updates.values());
        return changes;
    }

    /** Such a member is only unlinked, unless it has to point at this owner. */
    private boolean hasAnotherOwner(EOSnapshot row, EORelationship relationship) {
        return relationship.ownsDestination()
                && relationship.isKeyedByDestination()
                && !requireNonNull(relationship.inverse()).isMandatory()
                && entityOf(row).toOneRelationships().stream().anyMatch(toOne -> {
                    EORelationship back = toOne.inverse();
                    return back != null
                            && back.ownsDestination()
                            && row.valueOf(toOne) instanceof EOGlobalID owner
                            && !gone.contains(owner)
                            && !owner.equals(row.globalID());
                });
    }

    private void delete(EOSnapshot row, List<EOSnapshot> deleted) {
        lineageOf(entityOf(row)).parts.forEach(part -> settled.add(RowIDs.ofRow(part, row.globalID())));
        changes.add(new EORowChange.Delete(row));
        gone.add(row.globalID());
        deleted.add(row);
    }

    private List<Step> stepsFrom(List<EOSnapshot> deleted, boolean haveObjects) {
        Map<EORelationship, List<EOSnapshot>> owners = new LinkedHashMap<>();
        deleted.stream()
                .collect(Collectors.groupingBy(HiddenDeletes::entityOf, LinkedHashMap::new, Collectors.toList()))
                .forEach((entity, rows) -> relationshipsOf(entity, haveObjects)
                        .filter(this::hasRule)
                        .forEach(relationship -> owners.computeIfAbsent(relationship, unused -> new ArrayList<>())
                                .addAll(rows)));
        List<Step> steps = new ArrayList<>();
        owners.forEach((relationship, rows) -> steps.add(new Step(relationship, rows, haveObjects)));
        return steps;
    }

    private static Stream<EORelationship> relationshipsOf(EOEntity entity, boolean haveObjects) {
        if (haveObjects) {
            // The baseline may hold a to-one that was cleared before the delete. Only an owned row goes even then.
            return Stream.concat(
                            entity.toManyRelationships().stream(),
                            entity.toOneRelationships().stream()
                                    .filter(toOne ->
                                            toOne.ownsDestination() && toOne.deleteRule() == EODeleteRule.CASCADE))
                    .filter(relationship ->
                            lineageOf(relationship.destination()).hidesRows());
        }
        // A hidden row may once have been of any entity of its tables.
        return Stream.concat(
                lineageOf(lineageOf(entity).root()).concrete.stream()
                        .filter(kind -> lineageOf(kind)
                                .tables()
                                .equals(lineageOf(entity).tables()))
                        .flatMap(kind -> kind.toManyRelationships().stream())
                        .distinct(),
                entity.toOneRelationships().stream().filter(toOne -> toOne.deleteRule() != EODeleteRule.NULLIFY));
    }

    private boolean hasRule(EORelationship relationship) {
        return relationship.flattenedPath().isEmpty()
                && relationship.deleteRule() != EODeleteRule.NO_ACTION
                && dialect.has(relationship.destination())
                && (relationship.deleteRule() == EODeleteRule.DENY
                        || !relationship.destination().isReadOnly());
    }

    private List<EOSnapshot> rowsOf(Step step) {
        EORelationship relationship = step.relationship();
        if (relationship.isKeyedByDestination()) {
            return related.members(
                    relationship,
                    step.owners().stream().map(EOSnapshot::globalID).toList(),
                    step.haveObjects());
        }
        return related.destinations(
                relationship,
                step.owners().stream()
                        .map(row -> (EOGlobalID) row.valueOf(relationship))
                        .filter(id -> id != null && !wanted.contains(id))
                        .distinct()
                        .toList(),
                step.haveObjects());
    }

    /** The row that stays, without its link to the deleted one. Columns that another key shares stay as they are. */
    private static EOSnapshot released(Step step, EOSnapshot row) {
        if (step.relationship().deleteRule() == EODeleteRule.DENY) {
            throw refusal(step, row, "must be empty first");
        }
        EORelationship back = requireNonNull(step.relationship().inverse());
        List<EOAttribute> optional = back.foreignKeyAttributes().stream()
                .filter(EOAttribute::allowsNull)
                .toList();
        List<EOAttribute> own = optional.stream()
                .filter(part -> entityOf(row).toOneRelationships().stream()
                        .noneMatch(other -> !other.equals(back)
                                && other.foreignKeyAttributes().contains(part)))
                .toList();
        if (optional.isEmpty() || back.isMandatory()) {
            throw refusal(step, row, "would leave the required " + back + " of its members empty");
        }
        return RowWrite.withNulls(row, Set.copyOf(own.isEmpty() ? optional : own));
    }

    private static EOConstraintException refusal(Step step, EOSnapshot row, String problem) {
        EORelationship relationship = step.relationship();
        EOSnapshot owner = step.owners().stream()
                .filter(each -> relationship.isKeyedByDestination()
                        ? each.globalID().equals(row.valueOf(requireNonNull(relationship.inverse())))
                        : row.globalID().equals(each.valueOf(relationship)))
                .findFirst()
                .orElse(step.owners().get(0));
        return new EOConstraintException(
                "Nothing was saved: " + owner.globalID() + " cannot be deleted, because " + entityOf(owner) + "."
                        + relationship + " " + problem + ". It leads to " + row.globalID()
                        + (step.haveObjects()
                                ? ", which the restriction of " + relationship.destination() + " hides"
                                : ", and the delete has reached it through a row that a restriction hides")
                        + ". Delete or move that row, or change the delete rule.",
                null,
                null);
    }

    private static EOSnapshot withNextVersion(EOSnapshot row) {
        return EOSnapshot.of(row.classDescription(), attribute -> {
            Object value = row.valueOf(attribute);
            long next = attribute.isVersion() && value instanceof Number current ? current.longValue() + 1 : 1;
            return attribute.isVersion()
                    ? Objects.requireNonNullElse(Values.convert(next, attribute.valueClass()), 1)
                    : value;
        });
    }
}
