package eo.access;

import java.util.List;
import java.util.stream.Collectors;

/**
 * A step towards the model that {@link EOStack#schemaChanges} leaves to a person, since it could lose data or fail.
 *
 * @param problem a sentence that names the entity and the table
 * @param sql statements that a person might use, once those changes have run. They may need editing, and may be none.
 * @since 1.1
 */
public record EOSchemaDecision(String problem, List<String> sql) {
    public EOSchemaDecision {
        sql = List.copyOf(sql);
    }

    /** The problem, and then a line for each statement. */
    @Override
    public String toString() {
        return sql.stream().map(statement -> "\n  " + statement + ";").collect(Collectors.joining("", problem, ""));
    }
}
