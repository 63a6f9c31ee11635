package eo.access.internal.select;

import static eo.access.internal.model.Mappings.mappingOf;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.EORelationship;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.RenderedSql;
import eo.access.internal.jdbc.StatementCache;
import eo.access.internal.type.ColumnType;
import eo.control.EOAndQualifier;
import eo.control.EOFetchSpecification;
import eo.control.EOGlobalID;
import eo.control.EOKeyPath;
import eo.control.EOKeyValueQualifier;
import eo.control.EONotQualifier;
import eo.control.EOOrQualifier;
import eo.control.EOProjection;
import eo.control.EOPropertyDescription;
import eo.control.EOQualifier;
import eo.control.EOQualifier.Operator;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jooq.Field;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** A query cut in two: its shape, and the values to bind. */
public final class BoundQuery {
    /** Stands for a value in a shape. The parts of a key are arguments in a row, from this one on. */
    record Slot(int argument) {}

    /** Stands for many values: one array for each part of a key, as arguments in a row. */
    record ArraySlot(int argument, List<String> elementTypes) {
        List<Field<Object>> arrays(RenderedSql.Placeholders placeholders) {
            return IntStream.range(0, elementTypes.size())
                    .mapToObj(i -> DSL.field(
                            "cast({0} as " + elementTypes.get(i) + " array)", placeholders.of(argument + i, null)))
                    .toList();
        }
    }

    /** Stands for an object that has no row yet, and so equals no foreign key. */
    enum Unsaved {
        OBJECT
    }

    static final char LIKE_ESCAPE = '!';

    /** A longer list goes as arrays, where the database has them. */
    private static final int MAX_LISTED = 128;

    private final EOEntity entity;
    public final StatementCache.Shape shape;
    private final Dialect dialect;
    private final List<Object> arguments = new ArrayList<>();

    /** The specification is resolved. With no columns, it selects whole rows. */
    public BoundQuery(
            Dialect dialect, EOEntity entity, EOFetchSpecification<?> specification, List<EOProjection> columns) {
        this.dialect = dialect;
        this.entity = entity;
        EOQualifier qualifier = withSlots(specification.qualifier());
        OptionalInt limit = specification.fetchLimit();
        this.shape = new SelectShape(
                entity,
                specification.isDeep(),
                columns,
                qualifier,
                specification.sortOrderings(),
                limit.isPresent() ? slot(limit.getAsInt()) : null,
                specification.fetchOffset() > 0 ? slot(specification.fetchOffset()) : null,
                specification.rowLockTimeout().orElse(null));
    }

    /** The IDs are permanent, and there is at least one. */
    public BoundQuery(
            Dialect dialect, EOEntity entity, List<EOGlobalID> ids, boolean locking, @Nullable Duration timeout) {
        this.dialect = dialect;
        this.entity = entity;
        this.shape =
                new SelectShape.ByKeys(entity, standIns(ids, storing(entity.primaryKeyAttributes())), locking, timeout);
    }

    public Object[] arguments() {
        return arguments.toArray();
    }

    private EOQualifier withSlots(EOQualifier qualifier) {
        if (qualifier instanceof EOKeyValueQualifier clause) {
            Operator operator = clause.operator();
            Object value = switch (operator) {
                case IN -> standIns(clause.values(), storing(clause.keyPath()));
                case BETWEEN ->
                    Arrays.asList(
                            standIn(clause.values().get(0)),
                            standIn(clause.values().get(1)));
                case LIKE, CASE_INSENSITIVE_LIKE ->
                    standIn(clause.value() instanceof String pattern ? likePattern(pattern) : null);
                default -> standIn(clause.value());
            };
            return new EOKeyValueQualifier(clause.keyPath(), operator, value);
        } else if (qualifier instanceof EOAndQualifier and) {
            return new EOAndQualifier(
                    and.qualifiers().stream().map(this::withSlots).toList());
        } else if (qualifier instanceof EOOrQualifier or) {
            return new EOOrQualifier(
                    or.qualifiers().stream().map(this::withSlots).toList());
        } else if (qualifier instanceof EONotQualifier not) {
            return withSlots(not.qualifier()).not();
        }
        return qualifier;
    }

    private static String likePattern(String pattern) {
        return pattern.replaceAll("[%_" + LIKE_ESCAPE + "]", LIKE_ESCAPE + "$0")
                .replace('*', '%')
                .replace('?', '_');
    }

    private UnaryOperator<List<Object>> storing(EOKeyPath keyPath) {
        List<EOPropertyDescription> path = keyPath.propertiesFrom(entity);
        EOPropertyDescription end = path.get(path.size() - 1);
        return storing(
                end instanceof EOAttribute attribute
                        ? List.of(attribute)
                        : ((EORelationship) end).destination().primaryKeyAttributes());
    }

    /** An array is bound whole, so its elements are converted here. */
    private static UnaryOperator<List<Object>> storing(List<EOAttribute> columns) {
        return columns.stream().allMatch(column -> !mappingOf(column).converts)
                ? key -> key
                : key -> IntStream.range(0, key.size())
                        .mapToObj(i -> mappingOf(columns.get(i)).store(key.get(i)))
                        .toList();
    }

    private List<@Nullable Object> standIns(
            List<? extends @Nullable Object> values, UnaryOperator<List<Object>> storing) {
        List<@Nullable Object> standIns = new ArrayList<>();
        List<List<Object>> keys = new ArrayList<>(values.size());
        for (Object value : values) {
            if (value != null && !(value instanceof EOGlobalID id && id.isTemporary())) {
                keys.add(parts(value));
            } else if (!standIns.contains(standIn(value))) {
                standIns.add(standIn(value));
            }
        }
        List<List<Object>> stored = keys.size() > MAX_LISTED && dialect.hasArrays()
                ? keys.stream().map(storing).toList()
                : List.of();
        List<String> types = stored.isEmpty() ? List.of() : elementTypes(stored);
        int longest = dialect.maxArray();
        for (int from = 0; !types.isEmpty() && from < keys.size(); from += longest) {
            standIns.add(arrays(stored.subList(from, Math.min(keys.size(), from + longest)), types));
        }
        // A list grows to a power of two, by repeating a value, so that lists need few shapes.
        int padded = keys.size() <= 1 ? keys.size() : Integer.highestOneBit(keys.size() - 1) << 1;
        for (int i = 0; types.isEmpty() && i < padded; i++) {
            standIns.add(slots(keys.get(Math.min(i, keys.size() - 1))));
        }
        return standIns;
    }

    /** Empty unless each part of the keys is of one class that arrays can hold. */
    private static List<String> elementTypes(List<List<Object>> keys) {
        List<Class<?>> classes =
                keys.get(0).stream().<Class<?>>map(Object::getClass).toList();
        List<String> types = classes.stream()
                .map(ColumnType::of)
                .filter(Objects::nonNull)
                .flatMap(type -> Stream.ofNullable(type.arrayElement))
                .toList();
        boolean fits = types.size() == classes.size()
                && keys.stream()
                        .allMatch(key -> IntStream.range(0, key.size())
                                .allMatch(i -> classes.get(i).isInstance(key.get(i))));
        return fits ? types : List.of();
    }

    private ArraySlot arrays(List<List<Object>> keys, List<String> types) {
        List<String> named = types.stream().map(dialect::elementType).toList();
        ArraySlot first = new ArraySlot(arguments.size(), named);
        IntStream.range(0, named.size())
                .forEach(i -> arguments.add(new RenderedSql.ArrayArgument(
                        named.get(i), keys.stream().map(key -> key.get(i)).toList())));
        return first;
    }

    private static List<Object> parts(Object value) {
        return value instanceof EOGlobalID id ? id.keyValues() : List.of(value);
    }

    private @Nullable Object standIn(@Nullable Object value) {
        return value == null
                ? null
                : (value instanceof EOGlobalID id && id.isTemporary()) ? Unsaved.OBJECT : slot(value);
    }

    private Slot slot(Object value) {
        return slots(parts(value));
    }

    private Slot slots(List<Object> parts) {
        arguments.addAll(parts);
        return new Slot(arguments.size() - parts.size());
    }
}
