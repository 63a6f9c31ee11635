package eo.access.internal.select;

import static eo.access.internal.model.Mappings.typeOf;
import static java.util.Objects.requireNonNull;

import eo.access.EOAttribute;
import eo.access.internal.dialect.Crossing;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.access.internal.type.ColumnType;
import eo.control.EOKeyPath;
import eo.control.EOProjection;
import eo.control.internal.term.Terms;
import eo.control.internal.term.ValueType;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the result of one query for values: attributes, computed values, counts and other aggregates. */
final class ProjectedRows implements BorrowedConnection.Call<ResultSet, List<@Nullable Object>> {
    private interface Reader {
        @Nullable
        Object on(ResultSet row) throws SQLException;
    }

    private final List<Reader> readers = new ArrayList<>();

    ProjectedRows(Dialect dialect, SelectShape shape) {
        for (EOProjection column : shape.columns()) {
            int position = readers.size() + 1;
            ValueType type = ValueType.of(Terms.of(column), shape.entity());
            if (type.attribute() instanceof EOAttribute attribute) {
                Crossing crossing = dialect.known.crossingOf(attribute);
                Crossing read = shape.computes(column) ? crossing.afterComparing() : crossing;
                readers.add(row -> dialect.valueOf(attribute, read, row, position));
            } else {
                ColumnType plain = isInexactSum(column, shape)
                        ? ColumnType.DOUBLE
                        : requireNonNull(ColumnType.of(type.valueClass()));
                readers.add(row -> withoutMinusZero(plain.read(row, position)));
            }
        }
    }

    /** Of the products, only PostgreSQL computes one. */
    private static @Nullable Object withoutMinusZero(@Nullable Object value) {
        return value instanceof Double number ? (Object) (number + 0.0) : value;
    }

    /** The sum of an attribute with a converter is that of its column. */
    private static boolean isInexactSum(EOProjection column, SelectShape shape) {
        EOKeyPath path = column.keyPath();
        return column.kind() == EOProjection.Kind.SUM
                && path != null
                && !Terms.isComputed(path)
                && !typeOf(SelectShape.attributeAt(shape.entity(), path)).isExact();
    }

    @Override
    public List<@Nullable Object> on(ResultSet row) throws SQLException {
        List<@Nullable Object> values = new ArrayList<>(readers.size());
        for (Reader reader : readers) {
            values.add(reader.on(row));
        }
        return values;
    }
}
