package eo.control.internal.copy;

import eo.control.EOClassDescription;
import eo.control.EOProjection;
import eo.control.EOUsageException;
import eo.control.internal.Constructors;
import eo.control.internal.Values;
import eo.control.internal.term.Terms;
import eo.control.internal.term.ValueType;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How a Java record is filled from the columns of a query, by their order. */
public final class RowRecord<R extends Record> {
    private final Class<R> type;
    private final RecordComponent[] components;
    private final List<Class<?>> boxed;
    private final Constructor<?> constructor;

    /** The columns are resolved. */
    public RowRecord(Class<R> type, List<EOProjection> columns, EOClassDescription entity) {
        this.type = type;
        this.components = type.getRecordComponents();
        this.boxed = Stream.of(components)
                .<Class<?>>map(
                        each -> MethodType.methodType(each.getType()).wrap().returnType())
                .toList();
        if (components.length != columns.size()) {
            throw new EOUsageException(type.getName() + " has " + components.length + " components, and the query has "
                    + columns.size() + " columns.");
        }
        for (int i = 0; i < components.length; i++) {
            ValueType given = ValueType.of(Terms.of(columns.get(i)), entity);
            if (!boxed.get(i).isAssignableFrom(given.valueClass())
                    && !(given.isNumber() && Number.class.isAssignableFrom(boxed.get(i)))) {
                throw new EOUsageException(
                        nameOf(i) + " is of the type " + components[i].getType().getSimpleName() + ", and "
                                + columns.get(i) + " holds " + given.kind() + ".");
            }
        }
        this.constructor = Reflection.constructor(
                type, Stream.of(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
    }

    private String nameOf(int place) {
        return type.getName() + "." + components[place].getName();
    }

    /** A number fills a component of any class that can hold it. */
    public R read(List<@Nullable Object> row) {
        @Nullable Object[] values = new Object[components.length];
        for (int i = 0; i < values.length; i++) {
            Object value = row.get(i);
            Reflection.checkFits(type, components[i].getName(), components[i].getType(), value);
            values[i] = value == null ? null : Values.convert(value, boxed.get(i));
            if (value != null && values[i] == null) {
                throw new EOUsageException(
                        nameOf(i) + " is of the type " + components[i].getType().getSimpleName()
                                + ", and a row has a number there that does not fit. Use a BigDecimal.");
            }
        }
        return type.cast(Constructors.call(constructor, values));
    }
}
