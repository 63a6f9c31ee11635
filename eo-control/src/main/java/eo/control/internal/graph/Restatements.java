package eo.control.internal.graph;

import static eo.control.internal.entity.Entities.layoutOf;
import static eo.control.internal.row.Records.baselineOf;
import static eo.control.internal.row.Records.currentRowOf;
import static eo.control.internal.row.Records.editsOf;
import static eo.control.internal.row.Records.entityOf;
import static eo.control.internal.row.Records.isLive;
import static eo.control.internal.row.Records.stateOf;
import static eo.control.internal.row.Records.valuesOf;
import static eo.control.internal.row.RowAccess.ROWS;
import static eo.control.internal.row.Snapshots.slotsOf;
import static java.util.Objects.requireNonNull;

import eo.control.EOAttributeDescription;
import eo.control.EOClassDescription;
import eo.control.EOConflict;
import eo.control.EOGenericRecord;
import eo.control.EOGlobalID;
import eo.control.EOOptimisticLockException;
import eo.control.EOPropertyDescription;
import eo.control.EOSnapshot;
import eo.control.internal.entity.Entities;
import eo.control.internal.entity.Slots;
import eo.control.internal.row.Baselines;
import eo.control.internal.row.Records;
import eo.control.internal.row.RowEdits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Values and links that were set to what they seemed to be already. That is no edit if this hold has read them from the
 * store. Otherwise they may be stale, and the save checks that they still hold; if not, they are edits in conflict.
 */
public final class Restatements {
    private final ObjectGraph graph;

    /** Such an object still moves on between holds, unless that would change what was set. This is where it was. */
    private Map<EOGenericRecord, EOSnapshot> lastBaselines = Map.of();

    Restatements(ObjectGraph graph) {
        this.graph = graph;
    }

    /** A user has just set this property, to whatever value. */
    public void note(EOGenericRecord object, EOPropertyDescription property) {
        @Nullable Object[] stored = graph.storedValuesOf(object);
        if (stored != null
                && Slots.same(property, stored[property.index()], requireNonNull(valuesOf(object))[property.index()])
                && !graph.freshness.isCurrent(object)
                && !entityOf(object).isReadOnly()
                && !(property instanceof EOAttributeDescription attribute
                        && RowEdits.isFixed(entityOf(object), attribute))
                && !graph.changes.intentOf(object).restated().contains(property)) {
            graph.editor.intend(object, intent -> intent.withRestated(List.of(property)));
        }
    }

    public List<EOGenericRecord> objects() {
        return graph.changes.withIntent(intent -> !intent.restated().isEmpty());
    }

    public boolean has(EOGenericRecord object) {
        return !graph.changes.intentOf(object).restated().isEmpty();
    }

    /** Whether the save is known to have something to check. */
    boolean anyIsStale() {
        return objects().stream().anyMatch(graph.freshness::isStale);
    }

    void keepBaseline(EOGenericRecord object, EOSnapshot baseline) {
        if (has(object) || graph.changes.expectedTokens().containsKey(object)) {
            lastBaselines = lastBaselines.isEmpty() ? new HashMap<>() : lastBaselines;
            lastBaselines.put(object, baseline);
        }
    }

    /** The row that a fault is to get: the one that was read, or the one that has the values that were set. */
    EOSnapshot baselineFor(EOGenericRecord fault, EOSnapshot row) {
        EOSnapshot last = lastBaselines.isEmpty() ? null : lastBaselines.remove(fault);
        return last == null || holdIn(fault, last, row) ? row : last;
    }

    /** Whether a row has what was set. */
    boolean holdIn(EOGenericRecord object, EOSnapshot baseline, EOSnapshot row) {
        return graph.changes.intentOf(object).restated().stream()
                .allMatch(property -> baseline.agreesWith(row, property));
    }

    /** Gives its values to each object that the save has to check, for a token too. One whose row is gone gets its last. */
    public void load() {
        if (lastBaselines.isEmpty()) {
            return;
        }
        lastBaselines
                .keySet()
                .removeIf(object ->
                        !has(object) && !graph.changes.expectedTokens().containsKey(object));
        Map<EOClassDescription, List<EOGenericRecord>> faults = lastBaselines.keySet().stream()
                .filter(Records::isFault)
                .collect(Collectors.groupingBy(Records::entityOf));
        faults.values().forEach(graph.loader::loadFaults);
        faults.values().stream().flatMap(List::stream).filter(Records::isFault).forEach(fault -> {
            Lifecycle.fill(fault, requireNonNull(lastBaselines.remove(fault)));
            graph.freshness.markStale(fault);
        });
    }

    /** Reads the rows again, apart from those that the save checks as a whole. */
    public void check() {
        List<EOGenericRecord> restated = objects();
        Map<EOGenericRecord, String> tokens = graph.changes.expectedTokens();
        if (restated.isEmpty() && tokens.isEmpty()) {
            return;
        }
        Set<EOGenericRecord> all = new LinkedHashSet<>(restated);
        // The update of such a row compares only what it overwrites, and a token stands for all of it.
        tokens.keySet().stream()
                .filter(object -> editsOf(object) != null && repeatsVersions(entityOf(object)))
                .forEach(all::add);
        List<EOConflict> conflicts = new ArrayList<>();
        all.stream()
                .filter(this::needsReading)
                .collect(Collectors.groupingBy(Records::entityOf, LinkedHashMap::new, Collectors.toList()))
                .forEach((entity, objects) -> {
                    Map<EOGlobalID, EOSnapshot> rows = new HashMap<>();
                    graph
                            .source
                            .currentRows(
                                    entity,
                                    objects.stream()
                                            .map(EOGenericRecord::globalID)
                                            .toList())
                            .stream()
                            .filter(row -> row.classDescription().equals(entity))
                            .forEach(row -> rows.put(row.globalID(), row));
                    for (EOGenericRecord object : objects) {
                        EOSnapshot row = rows.get(object.globalID());
                        if (row == null
                                || (tokens.containsKey(object)
                                        && !Baselines.stillHolds(
                                                requireNonNull(baselineOf(object)),
                                                currentRowOf(object),
                                                graph.changes.intentOf(object).restated(),
                                                row))
                                || !holdOrWin(object, row)) {
                            conflicts.add(ResolvedConflict.conflictOf(object, row));
                        }
                    }
                });
        if (!conflicts.isEmpty()) {
            throw new EOOptimisticLockException(conflicts);
        }
    }

    private boolean needsReading(EOGenericRecord object) {
        EOClassDescription entity = entityOf(object);

        boolean checkedByUpdate = editsOf(object) != null
                && !repeatsVersions(entity)
                && graph.changes.intentOf(object).restated().stream()
                        .allMatch(each -> Entities.isChecked(entity, each) && !Entities.isLeftToStore(entity, each));
        return isLive(object) && baselineOf(object) != null && !checkedByUpdate;
    }

    /** A version proves nothing about a row whose key can come back. */
    private static boolean repeatsVersions(EOClassDescription entity) {
        return layoutOf(entity).version != null
                && entity.primaryKeyAttributes().stream()
                        .anyMatch(key -> !key.isGenerated() || (key.isClassProperty() && !key.isMadeByInsertion()));
    }

    /** Where the model says that the last save wins, a value that differs becomes an edit. */
    private boolean holdOrWin(EOGenericRecord object, EOSnapshot row) {
        EOSnapshot baseline = requireNonNull(baselineOf(object));
        List<EOPropertyDescription> differing = graph.changes.intentOf(object).restated().stream()
                .filter(property -> !baseline.agreesWith(row, property))
                .toList();
        if (differing.stream().anyMatch(each -> Entities.isChecked(entityOf(object), each))) {
            return false;
        } else if (!differing.isEmpty()) {
            @Nullable Object[] stored = slotsOf(baseline).clone();
            differing.forEach(
                    property -> RowEdits.put(entityOf(object), stored, property, slotsOf(row)[property.index()]));
            graph.editor.become(
                    object,
                    stateOf(object),
                    ROWS.snapshot(entityOf(object), baseline.globalID(), stored),
                    valuesOf(object));
        }
        return true;
    }

    void reset() {
        lastBaselines = Map.of();
    }
}
