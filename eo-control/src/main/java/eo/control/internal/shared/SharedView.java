package eo.control.internal.shared;

import static eo.control.internal.entity.Relationships.backPointerOf;
import static eo.control.internal.entity.Relationships.isFlattened;
import static eo.control.internal.report.ErrorAccess.ERRORS;
import static eo.control.internal.row.Snapshots.destinationIn;
import static eo.control.internal.row.Snapshots.slotsOf;
import static java.util.Objects.requireNonNull;

import eo.control.EOClassDescription;
import eo.control.EOEnterpriseObject;
import eo.control.EOGenericRecord;
import eo.control.EOGlobalID;
import eo.control.EOPropertyDescription;
import eo.control.EORelationshipDescription;
import eo.control.EOSnapshot;
import eo.control.EOUsageException;
import eo.control.internal.entity.Relationships;
import eo.control.internal.feed.Notice;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** All that a shared context has, at one moment. Immutable once published; a refresh replaces it whole. */
public final class SharedView {
    static final SharedView EMPTY = new SharedView(Map.of(), Set.of());

    record Entry(EOGenericRecord object, EOSnapshot row) {}

    /** Each binding's rows, in the order of binding. */
    final Map<SharedBinding, List<EOSnapshot>> results;

    final Set<EOClassDescription> entities;
    final Map<EOGlobalID, Entry> entries = new LinkedHashMap<>();
    private final Map<Notice.Members, List<EOGenericRecord>> lists = new HashMap<>();
    private final Map<String, Map<String, List<EOEnterpriseObject>>> bound = new LinkedHashMap<>();
    private final Map<String, List<EOEnterpriseObject>> byEntity = new LinkedHashMap<>();

    private SharedView(Map<SharedBinding, List<EOSnapshot>> results, Set<EOClassDescription> entities) {
        this.results = results;
        this.entities = entities;
    }

    /** Makes the view of these rows. Each keeps the object that it had before, or gets a new one. */
    SharedView next(
            Map<SharedBinding, List<EOSnapshot>> newResults,
            Collection<EOSnapshot> rows,
            Function<EOSnapshot, EOGenericRecord> newObject) {
        SharedView view = new SharedView(newResults, SharedBinding.sharedEntities(newResults.keySet()));
        for (EOSnapshot row : rows) {
            Entry before = entries.get(row.globalID());
            view.add(new Entry(
                    before != null && before.row().classDescription().equals(row.classDescription())
                            ? before.object()
                            : newObject.apply(row),
                    row));
        }
        view.lists.replaceAll((owner, members) -> List.copyOf(members));
        newResults.forEach(view::addBinding);
        view.bound.replaceAll((entity, byName) -> Collections.unmodifiableMap(byName));
        view.bound.forEach((entity, byName) -> view.byEntity.put(
                entity,
                byName.values().stream().flatMap(List::stream).distinct().toList()));
        return view;
    }

    private void add(Entry entry) {
        entries.put(entry.row().globalID(), entry);
        Notice.forMoves(null, entry.row(), joined -> {
            if (joined instanceof Notice.Members list
                    && entities.contains(backPointerOf(list.toMany()).destination())) {
                lists.computeIfAbsent(list, unused -> new ArrayList<>()).add(entry.object());
            }
        });
    }

    private void addBinding(SharedBinding binding, List<EOSnapshot> rows) {
        bound.computeIfAbsent(binding.entity().name(), entity -> new LinkedHashMap<>())
                .put(
                        binding.name(),
                        rows.stream()
                                .<EOEnterpriseObject>map(
                                        row -> entry(row.globalID()).object())
                                .toList());
    }

    public Map<String, Map<String, List<EOEnterpriseObject>>> byEntityAndName() {
        return Collections.unmodifiableMap(bound);
    }

    public Map<String, List<EOEnterpriseObject>> byEntity() {
        return Collections.unmodifiableMap(byEntity);
    }

    public @Nullable EOGenericRecord objectFor(EOGlobalID id) {
        Entry entry = entries.isEmpty() ? null : entries.get(id);
        return entry == null ? null : entry.object();
    }

    /** An object whose row was deleted stays gone, also if the key is used again. */
    public boolean has(EOGenericRecord object) {
        return object.equals(objectFor(object.globalID()));
    }

    public EOSnapshot rowOf(EOGenericRecord object) {
        if (!has(object)) {
            throw ERRORS.notFound(object.globalID());
        }
        return entry(object.globalID()).row();
    }

    private Entry entry(EOGlobalID id) {
        Entry entry = entries.get(id);
        if (entry == null) {
            throw ERRORS.notFound(id);
        }
        return entry;
    }

    public @Nullable Object read(EOGenericRecord object, EOPropertyDescription property) {
        EOGlobalID id = object.globalID();
        EOSnapshot row = rowOf(object);
        if (!(property instanceof EORelationshipDescription relationship)) {
            return row.valueOf(property);
        } else if (!entities.contains(relationship.destination())) {
            throw new EOUsageException(
                    id + " is shared, and its " + relationship + " leads to " + relationship.destination()
                            + ", which is not. Fetch those objects in your own context with a qualifier, share that entity too,"
                            + " or use a context with setSharedEditingContext(null).");
        } else if (isFlattened(relationship)) {
            List<? extends EORelationshipDescription> path = relationship.flattenedPath();
            return members(id, path.get(0)).stream()
                    .sorted(Comparator.comparingInt(join -> Relationships.positionIn(
                            backPointerOf(path.get(0)),
                            slotsOf(entry(join.globalID()).row()))))
                    .map(join -> objectFor(
                            requireNonNull(destinationIn(entry(join.globalID()).row(), path.get(1)))))
                    .filter(Objects::nonNull)
                    .toList();
        } else if (relationship.isKeyedByDestination()) {
            return Relationships.valueOf(relationship, members(id, relationship));
        }
        EOGlobalID destination = destinationIn(row, relationship);
        return destination == null ? null : entry(destination).object();
    }

    private List<EOGenericRecord> members(EOGlobalID owner, EORelationshipDescription toMany) {
        return lists.getOrDefault(new Notice.Members(owner, toMany), List.of());
    }
}
