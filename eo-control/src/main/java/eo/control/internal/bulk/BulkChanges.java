package eo.control.internal.bulk;

import static eo.control.internal.entity.Entities.layoutOf;
import static eo.control.internal.entity.EntityAccess.ENTITIES;
import static eo.control.internal.entity.Relationships.isFlattened;

import eo.control.EOAttributeDescription;
import eo.control.EOBulkChange;
import eo.control.EOBulkChanges;
import eo.control.EOClassDescription;
import eo.control.EOFetchSpecification;
import eo.control.EOGlobalID;
import eo.control.EOKey;
import eo.control.EOKeyPath;
import eo.control.EOPropertyDescription;
import eo.control.EOQualifier;
import eo.control.EORelationshipDescription;
import eo.control.EORowChange;
import eo.control.EOSideEffect;
import eo.control.EOUnknownOutcomeException;
import eo.control.EOUsageException;
import eo.control.internal.Values;
import eo.control.internal.entity.Entities;
import eo.control.internal.entity.ForeignKey;
import eo.control.internal.entity.Relationships;
import eo.control.internal.entity.Slots;
import eo.control.internal.feed.Notice;
import eo.control.internal.feed.OwnWrite;
import eo.control.internal.fetch.RawRows;
import eo.control.internal.graph.ObjectGraph;
import eo.control.internal.row.RowEdits;
import eo.control.internal.term.Terms;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Checks a context's bulk changes, runs them, and makes its family show them. {@link EOBulkChanges} documents the methods. */
public final class BulkChanges {
    private final ObjectGraph graph;

    public BulkChanges(ObjectGraph graph) {
        this.graph = graph;
    }

    public int update(EOFetchSpecification<?> matching, Map<String, ? extends @Nullable Object> values) {
        EOFetchSpecification<?> specification = checked(matching);
        EOClassDescription entity = graph.entityFetchedBy(specification);
        if (values.isEmpty()) {
            throw new EOUsageException("A bulk update of " + entity + " needs at least one value.");
        }
        Map<EOAttributeDescription, @Nullable Object> columns =
                new TreeMap<>(Comparator.comparingInt(EOAttributeDescription::index));
        values.forEach((key, given) -> {
            EOPropertyDescription property = RowEdits.settable(entity, key);
            EOKeyPath formula = ComputedValues.in(given);
            if (formula != null) {
                EOKeyPath resolved = ComputedValues.resolve(formula, entity, property);
                columns.put((EOAttributeDescription) property, resolved);
                return;
            }
            Object value = RowEdits.converted(entity, property, given);
            if (value instanceof EOGlobalID id
                    && property instanceof EORelationshipDescription toOne
                    && (id.isTemporary() || !Relationships.canPointAt(toOne, id))) {
                throw new EOUsageException(
                        entity + "." + key + " cannot point at " + id + ", which is unsaved or has too large a key.");
            }
            @Nullable Object[] row = new Object[layoutOf(entity).slots.length];
            RowEdits.put(entity, row, property, value);
            for (EOAttributeDescription column :
                    columnsToSet(specification, entity, property, value, values.keySet())) {
                Object part = row[column.index()];
                String problem = part != null
                        ? ENTITIES.problemWith(column, part)
                        : column.allowsNull() ? null : "needs a value";
                if (problem != null) {
                    throw new EOUsageException(entity + "." + key + " " + problem + ".");
                }
                if (columns.containsKey(column) && !Values.same(columns.get(column), part)) {
                    throw new EOUsageException("A bulk update gives " + entity + "." + column + " two values.");
                }
                columns.put(column, part);
            }
        });
        return run(new EOBulkChange(
                entity,
                Terms.forObjects(specification.resolvedFor(entity)).qualifier(),
                specification.isDeep(),
                columns,
                List.of()));
    }

    public int delete(EOFetchSpecification<?> matching) {
        EOFetchSpecification<?> specification = checked(matching);
        EOClassDescription entity = graph.entityFetchedBy(specification);
        List<EORelationshipDescription> joins = Entities.withTwins(entity)
                .flatMap(Entities::withDescendants)
                .<EORelationshipDescription>flatMap(each -> each.toManyRelationships().stream())
                .filter(toMany -> !isFlattened(toMany) && layoutOf(toMany.destination()).isJoin)
                .distinct()
                .toList();
        return run(new EOBulkChange(
                entity,
                Terms.forObjects(specification.resolvedFor(entity)).qualifier(),
                specification.isDeep(),
                Map.of(),
                joins));
    }

    public int upsert(
            String entityName, List<String> keys, Collection<? extends Map<String, ? extends @Nullable Object>> rows) {
        prepare();
        EOClassDescription entity = graph.family.coordinator.entityNamed(entityName);
        if (graph.root().hasTransactions()) {
            throw new EOUsageException("An upsert cannot be part of the open transaction of " + graph.context
                    + ". Use another context, or end that first.");
        }
        Upsert upsert = new Upsert(entity, keys, rows);
        List<EORowChange> stored = upsert.run(graph.family.coordinator);
        outdate(Notice.forEntities(Entities.withTwins(entity)), OwnWrite.ofRows(stored), upsert.sideEffects());
        return (int)
                stored.stream().filter(EORowChange.Insert.class::isInstance).count();
    }

    /** A link leaves the columns that it shares as they are, unless all that share them are set too. */
    private List<? extends EOAttributeDescription> columnsToSet(
            EOFetchSpecification<?> matching,
            EOClassDescription entity,
            EOPropertyDescription property,
            @Nullable Object value,
            Set<String> keys) {
        if (!(property instanceof EORelationshipDescription toOne)) {
            return Slots.columnsOf(property);
        }
        ForeignKey link = layoutOf(entity).foreignKey(toOne);
        if (!(value instanceof EOGlobalID id)) {
            return link.own;
        }
        boolean allMove =
                link.inKey.isEmpty() && link.neighbours.stream().allMatch(other -> keys.contains(other.name()));
        for (EOAttributeDescription column : allMove ? List.<EOAttributeDescription>of() : link.shared()) {
            EOQualifier differs =
                    EOKey.of(column.name()).eq(link.valueIn(id, column)).not();
            if (RawRows.count(graph, matching.where(differs)) > 0) {
                throw new EOUsageException(
                        entity + "." + toOne + " cannot point at " + id + " in all those rows: that would change "
                                + column + ", which the primary key or another to-one shares.");
            }
        }
        return toOne.foreignKeyAttributes().stream()
                .filter(column -> !link.inKey.contains(column))
                .toList();
    }

    private void prepare() {
        graph.check();
        graph.checkNotInHook("a bulk change");
        graph.family.checkMayWrite();
        graph.awaitRootWrites();
    }

    private EOFetchSpecification<?> checked(EOFetchSpecification<?> given) {
        prepare();
        EOFetchSpecification<?> specification = graph.toRun(given);
        if (specification.fetchLimit().isPresent()
                || specification.fetchOffset() > 0
                || specification.includesUnsavedChanges()) {
            throw new EOUsageException(
                    "A bulk change takes all stored rows that match, so it can have no limit, offset or unsaved changes.");
        }
        if (specification.skipsLockedRows()) {
            throw new EOUsageException(
                    "A bulk change takes all stored rows that match, so it cannot skip those that are locked.");
        }
        return specification;
    }

    private int run(EOBulkChange change) {
        Entities.checkWritable(change.entity());
        List<Notice> notices = Notice.forBulk(change);
        List<EOSideEffect> caused = new ArrayList<>(0);
        try {
            int count = graph.root().changeRows(change, notices, caused);
            outdate(notices, new BulkWrite(change, graph), caused);
            return count;
        } catch (EOUnknownOutcomeException e) {
            outdate(notices, new BulkWrite(change, graph), caused);
            throw e;
        }
    }

    /** The thread's own write, so every context of its family shows it. Parents go first. */
    private void outdate(List<Notice> notices, OwnWrite write, List<EOSideEffect> caused) {
        ObjectGraph root = graph;
        while (root.parent != null) {
            root = root.parent;
        }
        outdate(root, notices, write);
        outdate(root, Notice.forSideEffects(caused), OwnWrite.ofSideEffects(caused));
    }

    private static void outdate(ObjectGraph level, List<Notice> notices, OwnWrite write) {
        level.freshness.afterOwnWrite(notices, write);
        level.forEachChild(child -> outdate(child, notices, write));
    }
}
