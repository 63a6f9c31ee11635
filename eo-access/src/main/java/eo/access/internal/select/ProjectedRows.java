package eo.access.internal.select;

import static eo.access.internal.model.Mappings.typeOf;
import static java.util.Objects.requireNonNull;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.access.internal.type.ColumnType;
import eo.control.EOKeyPath;
import eo.control.EOProjection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the result of one query for values: attributes, counts and other aggregates. */
final class ProjectedRows implements BorrowedConnection.Call<ResultSet, List<@Nullable Object>> {
    private final Dialect dialect;
    private final List<EOProjection> columns;

    /** Null for a count of rows. */
    private final List<@Nullable EOAttribute> attributes = new ArrayList<>();

    ProjectedRows(Dialect dialect, EOEntity entity, List<EOProjection> columns) {
        this.dialect = dialect;
        this.columns = columns;
        for (EOProjection column : columns) {
            EOKeyPath path = column.keyPath();
            attributes.add(path == null ? null : SelectShape.attributeAt(entity, path));
        }
    }

    @Override
    public List<@Nullable Object> on(ResultSet row) throws SQLException {
        List<@Nullable Object> values = new ArrayList<>();
        for (int i = 0; i < columns.size(); i++) {
            values.add(valueOf(columns.get(i).kind(), attributes.get(i), row, i + 1));
        }
        return values;
    }

    private @Nullable Object valueOf(
            EOProjection.Kind kind, @Nullable EOAttribute attribute, ResultSet row, int position) throws SQLException {
        return switch (kind) {
            case COUNT -> row.getLong(position);
            case AVERAGE -> ColumnType.DOUBLE.read(row, position);
            case SUM ->
                (typeOf(requireNonNull(attribute)).isExact() ? ColumnType.DECIMAL : ColumnType.DOUBLE)
                        .read(row, position);
            case VALUE, MIN, MAX -> dialect.valueOf(requireNonNull(attribute), row, position);
        };
    }
}
