package eo.control.internal.copy;

import static eo.control.internal.entity.Entities.rootNameOf;

import eo.control.EOAttributeDescription;
import eo.control.EOClassDescription;
import eo.control.EOGenericRecord;
import eo.control.EOGlobalID;
import eo.control.EOKeyPath;
import eo.control.EOPropertyDescription;
import eo.control.EORelationshipDescription;
import eo.control.EOUsageException;
import eo.control.internal.Constructors;
import eo.control.internal.entity.Keys;
import eo.control.internal.row.Records;
import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How a Java record is filled from an entity: from an object, or from the columns of a query. */
public final class RecordShape {
    private static final String OWN_ID = "globalID";

    /**
     * One component.
     *
     * @param path empty for the object's own ID
     * @param destination the entity, unless the component is an attribute
     * @param nested null for an attribute or an ID
     */
    private record Part(
            RecordComponent component,
            List<EOPropertyDescription> path,
            @Nullable EOClassDescription destination,
            @Nullable RecordShape nested) {
        boolean isList() {
            return crossesToMany(path);
        }
    }

    private final Constructor<?> constructor;
    private final List<Part> parts = new ArrayList<>();

    public static RecordShape of(Class<?> type, EOClassDescription entity) {
        return new RecordShape(type, entity, List.of());
    }

    private RecordShape(Class<?> type, EOClassDescription entity, List<Class<?>> around) {
        if (around.contains(type)) {
            throw new EOUsageException(
                    type.getName() + " contains itself, so a copy might never end. Use an EOGlobalID there.");
        }
        List<Class<?>> inside = Stream.concat(around.stream(), Stream.of(type)).toList();
        RecordComponent[] components = type.getRecordComponents();
        this.constructor = Reflection.constructor(
                type, Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
        for (RecordComponent component : components) {
            parts.add(partFor(component, entity, inside));
        }
    }

    private static Part partFor(RecordComponent component, EOClassDescription entity, List<Class<?>> around) {
        if (component.getName().equals(OWN_ID) && component.getType() == EOGlobalID.class) {
            return new Part(component, List.of(), entity, null);
        }
        List<EOPropertyDescription> path = Keys.along(EOKeyPath.of(component.getName()), entity, true);
        EOPropertyDescription end = path.get(path.size() - 1);
        if (end instanceof EOAttributeDescription attribute) {
            Reflection.checkHolds(component.getDeclaringRecord(), component.getName(), component.getType(), attribute);
            return new Part(component, path, null, null);
        }
        EOClassDescription destination = ((EORelationshipDescription) end).destination();
        Class<?> held = crossesToMany(path) ? Reflection.elementOf(component.getGenericType()) : component.getType();
        if (held != EOGlobalID.class && !held.isRecord()) {
            throw new EOUsageException(nameOf(component) + " is a relationship, so it must be "
                    + (crossesToMany(path) ? "a List of records or of EOGlobalIDs." : "a record or an EOGlobalID."));
        }
        return new Part(
                component, path, destination, held.isRecord() ? new RecordShape(held, destination, around) : null);
    }

    private static boolean crossesToMany(List<EOPropertyDescription> path) {
        return path.stream()
                .anyMatch(step -> step instanceof EORelationshipDescription relationship && relationship.isToMany());
    }

    private static String nameOf(RecordComponent component) {
        return component.getDeclaringRecord().getName() + "." + component.getName();
    }

    public Object copyOf(EOGenericRecord object) {
        return make(part -> {
            List<Object> reached = List.of(object);
            for (EOPropertyDescription step : part.path()) {
                reached = reached.stream()
                        .map(owner -> Records.read((EOGenericRecord) owner, step))
                        .<Object>flatMap(
                                value -> value instanceof List<?> members ? members.stream() : Stream.ofNullable(value))
                        .distinct()
                        .toList();
            }
            List<Object> copies = reached.stream()
                    .map(value -> !(value instanceof EOGenericRecord other)
                            ? value
                            : part.nested() == null
                                    ? other.globalID()
                                    : part.nested().copyOf(other))
                    .toList();
            return part.isList() ? copies : copies.isEmpty() ? null : copies.get(0);
        });
    }

    /** The key paths that {@link #read} takes, in order. A nested record comes after the key that says if it is there. */
    public List<String> columns(String prefix) {
        List<String> columns = new ArrayList<>();
        for (Part part : parts) {
            String path = prefix + (part.path().isEmpty() ? "" : Keys.pathThrough(part.path()) + ".");
            if (part.isList()) {
                throw new EOUsageException(nameOf(part.component())
                        + " is a to-many, which one row cannot hold. Fetch objects, and call detachedCopy.");
            } else if (part.destination() == null) {
                columns.add(prefix + Keys.pathThrough(part.path()));
            } else {
                part.destination().primaryKeyAttributes().forEach(key -> columns.add(path + key.name()));
                columns.addAll(part.nested() == null ? List.of() : part.nested().columns(path));
            }
        }
        return columns;
    }

    public Object read(Iterator<@Nullable Object> row) {
        return make(part -> {
            EOClassDescription destination = part.destination();
            if (destination == null) {
                return row.next();
            }
            Object[] key = new Object[destination.primaryKeyAttributes().size()];
            Arrays.setAll(key, unused -> row.next());
            RecordShape nested = part.nested();
            if (key[0] != null) {
                return nested == null ? EOGlobalID.of(rootNameOf(destination), key) : nested.read(row);
            } else if (nested != null) {
                nested.columns("").forEach(unused -> row.next());
            }
            return null;
        });
    }

    private Object make(Function<Part, @Nullable Object> valueOf) {
        @Nullable Object[] values = new Object[parts.size()];
        for (int i = 0; i < values.length; i++) {
            RecordComponent component = parts.get(i).component();
            values[i] = valueOf.apply(parts.get(i));
            Reflection.checkFits(component.getDeclaringRecord(), component.getName(), component.getType(), values[i]);
        }
        return Constructors.call(constructor, values);
    }
}
