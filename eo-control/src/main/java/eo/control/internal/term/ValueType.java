package eo.control.internal.term;

import static eo.control.internal.entity.EntityAccess.ENTITIES;
import static java.util.Objects.requireNonNull;

import eo.control.EOAttributeDescription;
import eo.control.EOClassDescription;
import eo.control.EOPropertyDescription;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a resolved term gives.
 *
 * @param attribute the one whose values those are, if they have to be stored and read as its own
 */
public record ValueType(Class<?> valueClass, @Nullable EOAttributeDescription attribute) {
    public static final ValueType TEXT = new ValueType(String.class, null);
    public static final ValueType INTEGER = new ValueType(Integer.class, null);
    public static final ValueType LONG = new ValueType(Long.class, null);
    public static final ValueType DECIMAL = new ValueType(BigDecimal.class, null);
    public static final ValueType DOUBLE = new ValueType(Double.class, null);

    public static ValueType of(EOAttributeDescription attribute) {
        return new ValueType(attribute.valueClass(), attribute);
    }

    /** The term is resolved, and no test. */
    public static ValueType of(Term term, EOClassDescription entity) {
        if (term instanceof Term.Key key) {
            List<EOPropertyDescription> steps = key.path().propertiesFrom(entity);
            return of((EOAttributeDescription) steps.get(steps.size() - 1));
        } else if (term instanceof Term.Value value) {
            return requireNonNull(value.type());
        } else if (term instanceof Term.OfList list) {
            return of(list.aggregate(), list.of(), Reads.memberOf(list.list(), entity));
        } else if (term instanceof Term.OfGroup group) {
            return of(group.aggregate(), group.of(), entity);
        }
        Term.Call call = (Term.Call) term;
        return switch (call.operation()) {
            case LOWER, UPPER -> TEXT;
            case LENGTH, YEAR, MONTH, DAY, HOUR, MINUTE, SECOND -> INTEGER;
            case PLUS, MINUS, TIMES, DIVIDED_BY -> widest(all(call, entity));
            case COALESCE -> common(all(call, entity));
        };
    }

    private static List<ValueType> all(Term.Call call, EOClassDescription entity) {
        List<ValueType> types = new ArrayList<>();
        for (Term argument : call.arguments()) {
            types.add(of(argument, entity));
        }
        return types;
    }

    private static ValueType of(Aggregate aggregate, @Nullable Term of, EOClassDescription entity) {
        return switch (aggregate) {
            case COUNT, COUNT_DISTINCT -> LONG;
            case AVERAGE -> DOUBLE;
            case SUM -> widest(List.of(of(requireNonNull(of), entity)));
            case MIN, MAX -> of(requireNonNull(of), entity);
        };
    }

    /** What arithmetic makes of these numbers. */
    public static ValueType widest(List<ValueType> numbers) {
        return numbers.stream().anyMatch(ValueType::isFloating) ? DOUBLE : DECIMAL;
    }

    /** The type that can hold each of these, which are {@linkplain #isLike alike}. */
    public static ValueType common(List<ValueType> types) {
        ValueType first = types.get(0);
        boolean differ = types.stream().anyMatch(type -> type.valueClass != first.valueClass || type.isFloating());
        return first.isText() ? TEXT : first.isNumber() && differ ? widest(types) : first;
    }

    /** Whether a store keeps something else in its place, so that it cannot compute with it. */
    public boolean isConverted() {
        return attribute != null && ENTITIES.hasConverter(attribute);
    }

    public boolean isNumber() {
        return Number.class.isAssignableFrom(valueClass) && !isConverted();
    }

    public boolean isFloating() {
        return (valueClass == Double.class || valueClass == Float.class) && !isConverted();
    }

    public boolean isWhole() {
        return isNumber() && !isFloating() && valueClass != BigDecimal.class;
    }

    public boolean isText() {
        return valueClass == String.class && !isConverted();
    }

    /** Whether values of the two can be compared, and stand in for each other. */
    public boolean isLike(ValueType other) {
        return (isNumber() && other.isNumber())
                || (valueClass == other.valueClass && isConverted() == other.isConverted());
    }

    /** As in "holds numbers". */
    public String kind() {
        return isNumber()
                ? "numbers"
                : valueClass.getSimpleName() + (isConverted() ? " values through a converter" : " values");
    }
}
