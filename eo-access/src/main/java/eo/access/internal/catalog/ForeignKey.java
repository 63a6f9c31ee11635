package eo.access.internal.catalog;

import java.util.List;

/** A foreign key, whose two lists of columns are in the same order. */
public record ForeignKey(
        String name,
        TableName source,
        List<String> columns,
        TableName target,
        List<String> targetColumns,
        Action onDelete,
        Action onUpdate) {
    /** What the database does to the rows that point at one which goes or changes. */
    public enum Action {
        NONE,
        CASCADE,
        /** MariaDB does not tell a role that may only read. */
        HIDDEN,
        /** To null, or to the default. */
        SET;

        static Action named(String rule) {
            return rule.matches("CASCADE|HIDDEN") ? valueOf(rule) : rule.startsWith("SET") ? SET : NONE;
        }
    }
}
