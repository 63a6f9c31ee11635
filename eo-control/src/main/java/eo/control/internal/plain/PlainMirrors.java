package eo.control.internal.plain;

import static eo.control.internal.row.Records.baselineOf;
import static eo.control.internal.row.Records.isFault;
import static eo.control.internal.row.Records.isLive;
import static eo.control.internal.row.Records.stateOf;
import static eo.control.internal.row.Records.valuesOf;
import static java.util.Objects.requireNonNull;

import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOGenericRecord;
import eo.control.EOKeyPath;
import eo.control.EOPlainContext;
import eo.control.EOUsageException;
import eo.control.internal.fetch.Prefetch;
import eo.control.internal.graph.ObjectGraph;
import eo.control.internal.row.ObjectState;
import eo.control.internal.row.Records;
import eo.control.internal.save.Save;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** The plain instances of one {@link EOPlainContext}, which documents the methods. */
public final class PlainMirrors {
    private final ObjectGraph graph;
    private final PlainMapping mapping;
    private final FieldEdits edits;

    // Guarded by the context's lock.
    private final Map<Class<?>, PlainClass> classes = new HashMap<>();
    private final IdentityHashMap<Object, Mirror> byPlain = new IdentityHashMap<>();
    private final Map<List<Object>, Mirror> byObject = new LinkedHashMap<>();

    /** How many rollbacks the context had had when the instances were last in step with it. */
    private int rollbacks;

    public PlainMirrors(ObjectGraph graph, PlainMapping mapping) {
        this.graph = graph;
        this.mapping = mapping;
        this.edits = new FieldEdits(graph, this::objectFor);
        mapping.entries()
                .keySet()
                .forEach(type -> classes.put(type, new PlainClass(type, mapping, graph.family.coordinator)));
    }

    public <T> List<T> fetch(Class<T> type, EOFetchSpecification<?> specification) {
        if (!graph.entityFetchedBy(specification).equals(classFor(type).entity)) {
            throw new EOUsageException(type.getName() + " is mapped to " + classFor(type).entity + ", and this fetches "
                    + specification + ".");
        }
        checkNoRollback();
        List<Mirror> found = graph.context.objectsWithFetchSpecification(specification).stream()
                .map(object -> mirrorOf((EOGenericRecord) object, type))
                .toList();
        try {
            copyOut(found, false);
        } finally {
            // After a failure, the user has none of these.
            List.copyOf(byObject.values()).stream()
                    .filter(mirror -> !mirror.filled && !mirror.inserted)
                    .forEach(this::drop);
        }
        return found.stream().map(mirror -> type.cast(mirror.plain)).toList();
    }

    public void insert(Object plain) {
        checkNoRollback();
        if (!byPlain.containsKey(plain)) {
            PlainClass type = classFor(plain.getClass());
            add(new Mirror(plain, type, (EOGenericRecord) graph.context.createAndInsertInstance(type.entity.name())))
                    .inserted = true;
        }
    }

    public void delete(Object plain) {
        checkNoRollback();
        EOEnterpriseObject object = objectFor(plain);
        graph.editor.group(() -> {
            edits.restoreBaseline(requireNonNull(byPlain.get(plain)));
            graph.context.deleteObject(object);
        });
    }

    public EOEnterpriseObject objectFor(Object plain) {
        graph.check();
        Mirror mirror = byPlain.get(plain);
        if (mirror == null) {
            throw new EOUsageException("This " + plain.getClass().getName()
                    + " was neither fetched nor inserted here, or its row is gone.");
        }
        return mirror.object;
    }

    public void saveChanges() {
        checkNoRollback();
        insertReachable();
        List<Mirror> edited = byObject.values().stream()
                .filter(mirror -> isLive(mirror.object) && (mirror.filled ? mirror.isEdited() : mirror.inserted))
                .toList();
        edits.noteUnseenValues(byObject.values());
        edits.copyIn(edited);
        new Save(graph).run();
        copyOut(List.copyOf(byObject.values()), true);
    }

    public void revert() {
        graph.context.revert();
        copyOut(List.copyOf(byObject.values()), true);
        rollbacks = rollbacksSoFar();
    }

    /** The instances and their baselines may be of rows that were never committed. */
    private void checkNoRollback() {
        graph.check();
        if (rollbacks != rollbacksSoFar() && !byObject.isEmpty()) {
            throw new EOUsageException("The transaction of " + graph.context
                    + " was rolled back, and these instances may still show it. Call revert() on the plain context.");
        }
        rollbacks = rollbacksSoFar();
    }

    private int rollbacksSoFar() {
        return graph.family.participation == null ? 0 : graph.family.participation.uncommitted.rollbacks();
    }

    private PlainClass classFor(Class<?> type) {
        mapping.entryFor(type);
        return requireNonNull(classes.get(type));
    }

    private Mirror add(Mirror mirror) {
        byPlain.put(mirror.plain, mirror);
        byObject.put(List.of(mirror.object, mirror.type), mirror);
        return mirror;
    }

    private void drop(Mirror mirror) {
        byPlain.remove(mirror.plain);
        byObject.remove(List.of(mirror.object, mirror.type));
    }

    private Mirror mirrorOf(EOGenericRecord object, Class<?> plainClass) {
        PlainClass type = classFor(plainClass);
        Mirror known = byObject.get(List.of(object, type));
        return known != null ? known : add(new Mirror(type.newInstance(), type, object));
    }

    /** Fills instances level by level, so that each relationship costs one statement for each level. */
    private void copyOut(List<Mirror> first, boolean evenIfEdited) {
        Set<Mirror> seen = new HashSet<>(first);
        List<Mirror> made = new ArrayList<>();
        for (List<Mirror> level = first; !level.isEmpty(); ) {
            List<Mirror> next = new ArrayList<>();
            level.stream()
                    .collect(Collectors.groupingBy(mirror -> mirror.type, LinkedHashMap::new, Collectors.toList()))
                    .forEach(this::load);
            for (Mirror mirror : level) {
                boolean awaitsFirstSave = !mirror.filled && mirror.inserted;
                if (stateOf(mirror.object) == ObjectState.GONE || isFault(mirror.object)) {
                    drop(mirror);
                } else if (!awaitsFirstSave && (evenIfEdited || !mirror.isEdited())) {
                    if (!mirror.filled) {
                        made.add(mirror);
                    }
                    fill(mirror, other -> {
                        if (seen.add(other)) {
                            next.add(other);
                        }
                    });
                }
            }
            level = next;
        }
        made.forEach(mirror -> mirror.type.afterFetch.accept(mirror.plain));
    }

    private void load(PlainClass type, List<Mirror> mirrors) {
        List<EOGenericRecord> objects =
                mirrors.stream().map(mirror -> mirror.object).toList();
        graph.loader.loadFaults(objects);
        Prefetch.along(
                graph.loader,
                objects.stream().filter(object -> valuesOf(object) != null).toList(),
                type.entity,
                type.slots.stream()
                        .filter(slot -> slot.related() != null)
                        .map(slot -> EOKeyPath.of(slot.property().name()))
                        .toList());
    }

    private void fill(Mirror mirror, Consumer<Mirror> reached) {
        // Half filled, it would look edited.
        mirror.type.slots.stream()
                .filter(slot -> slot.related() == null)
                .forEach(slot -> slot.checkFits(Records.read(mirror.object, slot.property())));
        for (PlainClass.Slot slot : mirror.type.slots) {
            Class<?> related = slot.related();
            Object value = Records.read(mirror.object, slot.property());
            if (related != null) {
                List<Mirror> others = PlainClass.elements(value).stream()
                        .map(other -> mirrorOf((EOGenericRecord) other, related))
                        .toList();
                others.forEach(reached);
                List<Object> plain =
                        others.stream().map(other -> other.plain).collect(Collectors.toCollection(ArrayList::new));
                value = slot.isList() ? plain : plain.isEmpty() ? null : plain.get(0);
            }
            // A list that the user holds stays the field's while it is right.
            if (!mirror.filled || !slot.same(value, slot.read(mirror.plain))) {
                slot.write(mirror.plain, value);
            }
        }
        mirror.baseline = baselineOf(mirror.object);
        mirror.remember();
    }

    private void insertReachable() {
        Deque<Mirror> open = new ArrayDeque<>(byObject.values());
        for (Mirror mirror = open.poll(); mirror != null; mirror = open.poll()) {
            for (PlainClass.Slot slot : mirror.type.slots) {
                for (Object other : slot.related() == null ? List.of() : PlainClass.elements(slot.read(mirror.plain))) {
                    if (!byPlain.containsKey(other) && (mirror.inserted || mirror.isEdited())) {
                        insert(other);
                        open.add(requireNonNull(byPlain.get(other)));
                    }
                }
            }
        }
    }
}
