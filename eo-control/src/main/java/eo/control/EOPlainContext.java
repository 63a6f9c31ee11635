package eo.control;

import static eo.control.Records.baselineOf;
import static eo.control.Records.editsOf;
import static eo.control.Records.entityOf;
import static eo.control.Records.hasUnsavedChanges;
import static eo.control.Records.isFault;
import static eo.control.Records.isLive;
import static eo.control.Records.stateOf;
import static eo.control.Records.valuesOf;
import static eo.control.Snapshots.slotsOf;
import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Lets classes that extend nothing use an editing context. Each instance mirrors one of the context's objects: a fetch
 * copies values out, and a save compares the fields with what was copied. Call it under the context's lock. It keeps
 * its instances until it is dropped.
 */
public final class EOPlainContext {
    /** A plain instance and its object. */
    private static final class Mirror {
        final Object plain;
        final PlainClass type;
        final EOGenericRecord object;

        /** Each field as the object last had it. */
        final @Nullable Object[] copied;

        /** The row that the fields came from. A clean object moves on between holds, and the fields do not. */
        @Nullable
        EOSnapshot baseline;

        boolean filled;

        /** Whether the user made the instance. */
        boolean inserted;

        Mirror(Object plain, PlainClass type, EOGenericRecord object) {
            this.plain = plain;
            this.type = type;
            this.object = object;
            this.copied = new Object[type.slots.size()];
        }

        boolean isEdited() {
            return filled
                    && IntStream.range(0, copied.length)
                            .anyMatch(i -> !type.slots
                                    .get(i)
                                    .same(copied[i], type.slots.get(i).read(plain)));
        }
    }

    private final ObjectGraph graph;
    private final EOPlainMapping mapping;

    // Guarded by the context's lock.
    private final Map<Class<?>, PlainClass> classes = new HashMap<>();
    private final IdentityHashMap<Object, Mirror> byPlain = new IdentityHashMap<>();
    private final Map<List<Object>, Mirror> byObject = new LinkedHashMap<>();

    /** Checks the mapped classes against the context's entities. Needs no lock. */
    public EOPlainContext(EOEditingContext context, EOPlainMapping mapping) {
        this.graph = context.graph;
        this.mapping = mapping;
        mapping.entries
                .keySet()
                .forEach(type -> classes.put(type, new PlainClass(type, mapping, graph.family.coordinator)));
    }

    /** Fetches instances, with all that their fields lead to. Those that it has already are filled again, unless edited. */
    public <T> List<T> fetch(Class<T> type, EOFetchSpecification<?> specification) {
        if (!graph.entityFetchedBy(specification).equals(classFor(type).entity)) {
            throw new EOUsageException(type.getName() + " is mapped to " + classFor(type).entity + ", and this fetches "
                    + specification + ".");
        }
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

    /** Inserts a new instance at the next save. One that a known instance leads to is inserted without this. */
    public void insert(Object plain) {
        graph.check();
        if (!byPlain.containsKey(plain)) {
            PlainClass type = classFor(plain.getClass());
            add(new Mirror(plain, type, (EOGenericRecord) graph.context.createAndInsertInstance(type.entity.name())))
                    .inserted = true;
        }
    }

    /** Deletes an instance's row at the next save. */
    public void delete(Object plain) {
        EOEnterpriseObject object = objectFor(plain);
        graph.editor.group(() -> {
            restoreBaseline(requireNonNull(byPlain.get(plain)));
            graph.context.deleteObject(object);
        });
    }

    /** The object behind an instance, for qualifiers and baseline tokens. */
    public EOEnterpriseObject objectFor(Object plain) {
        graph.check();
        Mirror mirror = byPlain.get(plain);
        if (mirror == null) {
            throw new EOUsageException("This " + plain.getClass().getName()
                    + " was neither fetched nor inserted here, or its row is gone.");
        }
        return mirror.object;
    }

    /** Copies edited fields into the context and saves it. All instances then show the rows, new keys included. */
    public void saveChanges() {
        graph.check();
        insertReachable();
        List<Mirror> edited = byObject.values().stream()
                .filter(mirror -> isLive(mirror.object) && (mirror.filled ? mirror.isEdited() : mirror.inserted))
                .toList();
        noteUnseenValues();
        graph.editor.group(() -> {
            edited.forEach(this::restoreBaseline);
            edited.forEach(mirror -> copyIn(mirror, false));
            edited.forEach(mirror -> copyIn(mirror, true));
        });
        edited.forEach(EOPlainContext::remember);
        new Save(graph).run();
        copyOut(List.copyOf(byObject.values()), true);
    }

    /** Reverts the context, and puts all fields back. */
    public void revert() {
        graph.context.revert();
        copyOut(List.copyOf(byObject.values()), true);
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

    private static void remember(Mirror mirror) {
        Arrays.setAll(mirror.copied, i -> mirror.type.slots.get(i).read(mirror.plain));
        mirror.filled = true;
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
                List<Mirror> others = elements(value).stream()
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
        remember(mirror);
    }

    private static List<?> elements(@Nullable Object value) {
        return value instanceof List<?> list ? list : value == null ? List.of() : List.of(value);
    }

    private void insertReachable() {
        Deque<Mirror> open = new ArrayDeque<>(byObject.values());
        for (Mirror mirror = open.poll(); mirror != null; mirror = open.poll()) {
            for (PlainClass.Slot slot : mirror.type.slots) {
                for (Object other : slot.related() == null ? List.of() : elements(slot.read(mirror.plain))) {
                    if (!byPlain.containsKey(other) && (mirror.inserted || mirror.isEdited())) {
                        insert(other);
                        open.add(requireNonNull(byPlain.get(other)));
                    }
                }
            }
        }
    }

    /** A list or a delete rule may change an object whose instance is not edited, and which has moved on since it was copied. */
    private void noteUnseenValues() {
        List<Mirror> moved = byObject.values().stream()
                .filter(mirror -> mirror.baseline != null && mirror.baseline != baselineOf(mirror.object))
                .toList();
        moved.stream()
                .map(mirror -> mirror.object)
                .collect(Collectors.groupingBy(Records::entityOf))
                .values()
                .forEach(graph.loader::loadFaults);
        for (Mirror mirror : moved) {
            EOSnapshot copied = requireNonNull(mirror.baseline);
            EOSnapshot now = baselineOf(mirror.object);
            if (now != null && !hasUnsavedChanges(mirror.object)) {
                graph.ownWrites.noteUnseen(
                        mirror.object,
                        copied,
                        now,
                        Rows.differences(entityOf(mirror.object), slotsOf(copied), slotsOf(now)));
            }
        }
    }

    /** An edit belongs to the row that its author saw, so the save must check that. */
    private void restoreBaseline(Mirror mirror) {
        EOGenericRecord object = mirror.object;
        EOSnapshot now = baselineOf(object);
        if (mirror.baseline != null && now != mirror.baseline && isLive(object) && !graph.isSent(object)) {
            @Nullable
            Object[] edits = editsOf(object) == null || now == null
                    ? null
                    : Rows.overlay(mirror.baseline, slotsOf(now), editsOf(object));
            graph.editor.restore(
                    Map.of(
                            object,
                            new Editor.Before(
                                    ObjectState.STORED, mirror.baseline, edits, graph.changes.intentOf(object))),
                    true);
        }
    }

    /** Lists come last, and only by their differences, so that either side of a relationship may be the edited one. */
    private void copyIn(Mirror mirror, boolean lists) {
        for (int i = 0; i < mirror.copied.length; i++) {
            PlainClass.Slot slot = mirror.type.slots.get(i);
            Object value = slot.read(mirror.plain);
            if (slot.isList() != lists
                    || slot.same(mirror.copied[i], value)
                    || (!mirror.filled && isLeftToTheSave(slot, value))) {
                continue;
            } else if (!lists) {
                Assignments.assign(
                        mirror.object,
                        slot.property(),
                        slot.related() == null || value == null ? value : objectFor(value));
                continue;
            }
            EORelationshipDescription toMany = (EORelationshipDescription) slot.property();
            Set<EOEnterpriseObject> before = objectsFor(mirror.copied[i]);
            Set<EOEnterpriseObject> now = objectsFor(value);
            before.stream()
                    .filter(member -> !now.contains(member))
                    .forEach(member -> Assignments.unlink(mirror.object, toMany, member));
            now.stream()
                    .filter(member -> !before.contains(member))
                    .forEach(member -> Assignments.link(mirror.object, toMany, member));
            if (ToMany.listOf(mirror.object, toMany) instanceof ManyToMany list && list.isOrdered()) {
                reorder(list, before, now);
            }
        }
    }

    /** Removing and appending leave the order of the others to whoever set it last. */
    private static void reorder(ManyToMany list, Set<EOEnterpriseObject> before, Set<EOEnterpriseObject> now) {
        Set<EOEnterpriseObject> appended = new LinkedHashSet<>(before);
        appended.retainAll(now);
        List<EOEnterpriseObject> kept = new ArrayList<>(appended);
        appended.addAll(now);
        if (List.copyOf(appended).equals(List.copyOf(now))) {
            return;
        }
        Set<EOEnterpriseObject> members = new LinkedHashSet<>(List.of(list.members()));
        kept.retainAll(members);
        if (!members.stream().filter(before::contains).toList().equals(kept) && baselineOf(list.owner) != null) {
            throw new EOOptimisticLockException(List.of(Merge.conflictOf(list.owner, baselineOf(list.owner))));
        }
        // Members that were added from the other side, or elsewhere, go last.
        Set<EOEnterpriseObject> order = new LinkedHashSet<>(now);
        order.addAll(members);
        order.retainAll(members);
        list.arrange(order);
    }

    /** A primitive field of a new instance cannot be null, so there a zero means no key or version yet. */
    private static boolean isLeftToTheSave(PlainClass.Slot slot, @Nullable Object value) {
        return slot.property() instanceof EOAttributeDescription attribute
                && (attribute.isGenerated() || attribute.isVersion())
                && value instanceof Number number
                && number.longValue() == 0;
    }

    private Set<EOEnterpriseObject> objectsFor(@Nullable Object members) {
        return elements(members).stream().map(this::objectFor).collect(Collectors.toCollection(LinkedHashSet::new));
    }
}
