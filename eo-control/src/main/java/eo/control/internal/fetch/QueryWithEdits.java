package eo.control.internal.fetch;

import static eo.control.internal.entity.Entities.isKindOf;
import static eo.control.internal.entity.Entities.rootOf;
import static eo.control.internal.entity.EntityAccess.ENTITIES;
import static eo.control.internal.entity.Relationships.backPointerOf;
import static eo.control.internal.row.Records.currentRowOf;
import static eo.control.internal.row.Records.entityOf;
import static eo.control.internal.row.Records.isFault;
import static eo.control.internal.row.Records.isLive;
import static eo.control.internal.row.Records.loadedValuesOf;
import static eo.control.internal.row.Snapshots.destinationIn;
import static eo.control.internal.term.QueryAccess.QUERIES;
import static java.util.Objects.requireNonNull;

import eo.control.EOAttributeDescription;
import eo.control.EOClassDescription;
import eo.control.EOFetchSpecification;
import eo.control.EOGenericRecord;
import eo.control.EOGlobalID;
import eo.control.EOKeyValueQualifier;
import eo.control.EOPropertyDescription;
import eo.control.EOQualifier;
import eo.control.EOQualifier.Operator;
import eo.control.EORelationshipDescription;
import eo.control.internal.Values;
import eo.control.internal.entity.Keys;
import eo.control.internal.graph.ObjectGraph;
import eo.control.internal.qualifier.Rows;
import eo.control.internal.qualifier.Sorting;
import eo.control.internal.qualifier.SubqueryValues;
import eo.control.internal.term.Reads;
import eo.control.internal.term.Subquery;
import eo.control.internal.term.Term;
import eo.control.internal.term.Terms;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** Runs a query as if one context's changes were saved: the store judges the rows that they cannot affect. */
final class QueryWithEdits {
    private final ObjectGraph graph;
    private final EOClassDescription entity;
    private final EOFetchSpecification<?> resolved;
    private final List<EOGenericRecord> changed;
    private final Set<EOGenericRecord> affected = new LinkedHashSet<>();

    QueryWithEdits(ObjectGraph graph, EOClassDescription entity, EOFetchSpecification<?> given) {
        this.graph = graph;
        this.entity = entity;
        this.changed = graph.changes.all();
        this.resolved = QUERIES.withQualifiers(
                        given, qualifier -> Terms.mapClauses(qualifier, this::withListForSubquery))
                .resolvedFor(entity);
        affected.addAll(changedOf(entity));
        Reads.of(resolved, entity).paths.forEach(this::findAffected);
    }

    /** The store cannot run a subquery that the changes may affect, so it gets that one's values. */
    private EOQualifier withListForSubquery(EOQualifier clause) {
        if (Terms.testIn(clause) instanceof Term.Among among
                && among.source() instanceof Subquery inner
                && Reads.of(inner).inSubqueries.stream()
                        .anyMatch(read -> !changedOf(rootOf(read)).isEmpty())) {
            return new EOKeyValueQualifier(
                    Terms.path(among.subject()), Operator.IN, SubqueryValues.in(graph.context, inner));
        }
        return clause;
    }

    private List<EOGenericRecord> changedOf(EOClassDescription kind) {
        return changed.stream()
                .filter(object -> isKindOf(entityOf(object), kind))
                .toList();
    }

    /** The query for the store. It asks for enough rows to fill the page, even if every affected object drops out. */
    EOFetchSpecification<?> storedPart() {
        long wanted = (long) resolved.fetchLimit().orElse(Integer.MAX_VALUE) + resolved.fetchOffset() + affected.size();
        return wanted < Integer.MAX_VALUE ? resolved.offset(0).limit((int) wanted) : QUERIES.unpaged(resolved);
    }

    /** Takes the objects of that query, and judges the affected ones in memory. */
    List<EOGenericRecord> applyTo(List<EOGenericRecord> objects) {
        objects.removeIf(affected::contains);
        graph.loader.loadFaults(List.copyOf(affected));
        affected.removeIf(object -> !isLive(object)
                || isFault(object)
                || Rows.isLeaving(object, entity)
                || !(resolved.isDeep()
                        ? isKindOf(entityOf(object), entity)
                        : entityOf(object).equals(entity)));
        objects.addAll(resolved.qualifier().filter(affected));
        // The store breaks the ties of a page by the key, so edits must not move an object among its equals.
        objects.sort(QueryWithEdits::byKey);
        return Sorting.sortAndPage(objects, resolved);
    }

    /** The first changed object along a path is reached by stored links, or has just joined an object that is. */
    private void findAffected(List<EOPropertyDescription> path) {
        for (int i = 0; i < path.size() && path.get(i) instanceof EORelationshipDescription step; i++) {
            List<EOGenericRecord> objects = changedOf(step.destination());
            addThoseThatReach(
                    path.subList(0, i + 1),
                    objects.stream().map(EOGenericRecord::globalID).toList());
            if (step.isKeyedByDestination()) {
                addThoseThatReach(
                        path.subList(0, i),
                        objects.stream()
                                .map(member -> destinationIn(currentRowOf(member), backPointerOf(step)))
                                .filter(Objects::nonNull)
                                .toList());
            }
        }
    }

    private void addThoseThatReach(List<EOPropertyDescription> steps, List<EOGlobalID> ids) {
        if (steps.isEmpty()) {
            affected.addAll(graph.loader.faultsFor(entity, ids));
        } else if (!ids.isEmpty()) {
            EOFetchSpecification<?> reaching = EOFetchSpecification.of(entity.name())
                    .where(new EOKeyValueQualifier(Keys.pathThrough(steps), Operator.IN, ids))
                    .includingUnsavedChanges();
            affected.addAll(
                    Fetch.of(graph, entity, reaching.resolvedFor(entity)).asStored());
        }
    }

    /** New objects come last, and keep their order. */
    private static int byKey(EOGenericRecord a, EOGenericRecord b) {
        boolean isNew = a.globalID().isTemporary();
        int order = Boolean.compare(isNew, b.globalID().isTemporary());
        for (EOAttributeDescription part : entityOf(a).primaryKeyAttributes()) {
            if (order == 0 && !isNew) {
                order = Values.compare(storedKey(a, part), storedKey(b, part));
            }
        }
        return order;
    }

    private static Object storedKey(EOGenericRecord object, EOAttributeDescription part) {
        return ENTITIES.storedForm(part, requireNonNull(loadedValuesOf(object)[part.index()]));
    }
}
