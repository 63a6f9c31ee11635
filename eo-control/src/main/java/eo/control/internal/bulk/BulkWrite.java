package eo.control.internal.bulk;

import static eo.control.internal.entity.Entities.isKindOf;
import static eo.control.internal.entity.Entities.layoutOf;
import static eo.control.internal.entity.Entities.rootNameOf;
import static eo.control.internal.entity.Entities.rootOf;
import static eo.control.internal.entity.EntityAccess.ENTITIES;
import static eo.control.internal.entity.Relationships.backPointerOf;
import static eo.control.internal.row.RowAccess.ROWS;
import static eo.control.internal.row.Snapshots.slotsOf;

import eo.control.EOAttributeDescription;
import eo.control.EOBulkChange;
import eo.control.EOClassDescription;
import eo.control.EOGlobalID;
import eo.control.EOKeyPath;
import eo.control.EOObjectNotFoundException;
import eo.control.EORelationshipDescription;
import eo.control.EOSnapshot;
import eo.control.internal.Values;
import eo.control.internal.feed.OwnWrite;
import eo.control.internal.graph.ObjectGraph;
import eo.control.internal.qualifier.QualifierEvaluator;
import eo.control.internal.qualifier.TermEvaluator;
import eo.control.internal.row.RowEdits;
import eo.control.internal.term.Reads;
import eo.control.internal.term.Terms;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says what a bulk update or delete has done to a row or a list that the context had read. */
final class BulkWrite implements OwnWrite {
    private final EOBulkChange change;
    private final ObjectGraph graph;
    private final EOClassDescription entity;

    private final Reads reads;
    private final boolean keepsToOwnRow;

    /** For each computed value that needs no other row, how to work it out. */
    private final Map<EOAttributeDescription, TermEvaluator.Compiled> formulas = new HashMap<>();

    /** Where only the store could tell, no row is known to have matched. */
    private final Predicate<Object> matches;

    BulkWrite(EOBulkChange change, ObjectGraph graph) {
        this.change = change;
        this.graph = graph;
        this.entity = change.entity();
        this.reads = Reads.of(change.qualifier(), entity);
        this.keepsToOwnRow = reads.keepsToOwnRow();
        this.matches = reads.keepsToPaths() ? QualifierEvaluator.compile(change.qualifier(), entity) : row -> false;
        change.values().forEach((attribute, value) -> {
            if (value instanceof EOKeyPath formula
                    && Reads.of(Terms.of(formula), entity).keepsToOwnRow()) {
                formulas.put(attribute, TermEvaluator.compile(Terms.of(formula), entity));
            }
        });
    }

    /** What the change sets, as far as we can tell from a row of its entity, if there is one. */
    private Map<EOAttributeDescription, @Nullable Object> writtenIn(@Nullable EOSnapshot row) {
        Map<EOAttributeDescription, @Nullable Object> values = new HashMap<>(change.values());
        values.replaceAll((attribute, value) ->
                !(value instanceof EOKeyPath) ? value : new Likely(row == null ? ANY : computedFrom(row, attribute)));
        return values;
    }

    private @Nullable Object computedFrom(EOSnapshot row, EOAttributeDescription attribute) {
        TermEvaluator.Compiled formula = formulas.get(attribute);
        Object value = formula == null ? null : formula.of(row);
        Object fitted = value == null ? null : Values.convert(value, attribute.valueClass());
        return formula == null || (value != null && fitted == null) ? ANY : fitted;
    }

    @Override
    public @Nullable Effect effectOn(EOSnapshot row) {
        return effectOn(row, Set.of());
    }

    @Override
    public @Nullable Effect effectOn(EOSnapshot row, Set<EOAttributeDescription> unknown) {
        boolean readsUnknown = reads.paths.stream().anyMatch(path -> unknown.contains(path.get(0)));
        boolean readsOwnRow = keepsToOwnRow && !readsUnknown;
        EOClassDescription kind = row.classDescription();
        if (!rootOf(kind).equals(rootOf(entity))) {
            return withWhatFollows(kind, Effect.on(row, entity, writtenIn(null), false))
                    .provided(() -> twinMatches(row));
        }
        boolean touched =
                (change.isDeep() ? isKindOf(kind, entity) : kind.equals(entity)) && (!readsOwnRow || matches.test(row));
        if (!touched) {
            return null;
        }
        Effect effect = withWhatFollows(kind, new Effect(writtenIn(row), true));
        return readsOwnRow ? effect : effect.provided(() -> !readsUnknown && matchesAlongPaths(row));
    }

    /** The store also writes stamps, computed values, and the codes that links join on. */
    private static Effect withWhatFollows(EOClassDescription kind, Effect effect) {
        if (effect.values().isEmpty()) {
            return effect;
        }
        Map<EOAttributeDescription, @Nullable Object> values = new HashMap<>(effect.values());
        kind.attributes().stream().filter(ENTITIES::isReadBack).forEach(attribute -> values.put(attribute, ANY));
        for (EORelationshipDescription toOne : kind.toOneRelationships()) {
            List<? extends EOAttributeDescription> codes = ENTITIES.joinedAttributes(toOne);
            if (!codes.isEmpty()
                    && Stream.concat(codes.stream(), toOne.foreignKeyAttributes().stream())
                            .anyMatch(effect.values()::containsKey)) {
                Stream.concat(codes.stream(), toOne.foreignKeyAttributes().stream())
                        .filter(column -> !effect.values().containsKey(column))
                        .forEach(column -> values.put(column, ANY));
            }
        }
        return new Effect(values, effect.isSure());
    }

    /** The twin's stored row, with the values that this one had before the change. */
    private boolean twinMatches(EOSnapshot row) {
        EOGlobalID id =
                EOGlobalID.of(rootNameOf(entity), row.globalID().keyValues().toArray());
        return ENTITIES.twins(entity).contains(rootOf(row.classDescription()))
                && graph.root().rows(entity, List.of(id)).stream().anyMatch(twin -> {
                    @Nullable Object[] values = slotsOf(twin).clone();
                    for (EOAttributeDescription attribute :
                            twin.classDescription().attributes()) {
                        EOAttributeDescription ours = ENTITIES.counterpart(row.classDescription(), attribute);
                        if (ours != null && ours.valueClass() == attribute.valueClass()) {
                            RowEdits.put(twin.classDescription(), values, attribute, slotsOf(row)[ours.index()]);
                        }
                    }
                    return isKindOf(twin.classDescription(), entity)
                            && matchesAlongPaths(ROWS.snapshot(twin.classDescription(), id, values));
                });
    }

    private boolean matchesAlongPaths(EOSnapshot row) {
        try {
            return matches.test(graph.loader.untracked(row));
        } catch (EOObjectNotFoundException gone) {
            return false;
        }
    }

    @Override
    public boolean mayAddTo(EOGlobalID owner, EORelationshipDescription toMany) {
        EORelationshipDescription toOne = backPointerOf(toMany);
        EOClassDescription member = toMany.destination();
        if (change.values().isEmpty() || !rootOf(member).equals(rootOf(entity))) {
            return !change.values().isEmpty();
        }

        List<? extends EOAttributeDescription> written = toOne.foreignKeyAttributes().stream()
                .filter(change.values()::containsKey)
                .toList();
        return !written.isEmpty()
                && !owner.isTemporary()
                && written.stream()
                        .allMatch(column -> Values.same(
                                change.values().get(column),
                                layoutOf(member).foreignKey(toOne).valueIn(owner, column)));
    }
}
