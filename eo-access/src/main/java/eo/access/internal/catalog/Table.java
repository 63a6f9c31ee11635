package eo.access.internal.catalog;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A table or a view, with its columns in their order.
 *
 * @param engineWithoutRollback null if it has transactions
 */
public record Table(TableName name, Kind kind, @Nullable String engineWithoutRollback, List<Column> columns) {
    public enum Kind {
        TABLE,
        /** Its rows are in partitions, or on another server. */
        SPREAD_TABLE,
        PARTITION,
        VIEW,
        /** A materialized view that has never been refreshed. */
        UNFILLED_VIEW
    }

    public boolean isView() {
        return kind == Kind.VIEW || kind == Kind.UNFILLED_VIEW;
    }

    /** The column of exactly that name, or else one in another letter case. */
    public @Nullable Column column(String columnName) {
        Column similar = null;
        for (Column column : columns) {
            if (column.name().equals(columnName)) {
                return column;
            }
            similar = column.name().equalsIgnoreCase(columnName) ? column : similar;
        }
        return similar;
    }
}
