package eo.access;

import static java.util.Objects.requireNonNull;

import eo.access.internal.dialect.ModelNames;
import eo.access.internal.model.SqlNames;
import eo.control.EOQualifier;
import eo.control.internal.term.Term;
import eo.control.internal.term.Terms;
import org.jooq.Condition;
import org.jooq.Field;
import org.jooq.Record;
import org.jooq.Table;

/**
 * Lets jOOQ say what a qualifier cannot. The generated classes have their tables and columns as constants.
 *
 * <pre>{@code
 * EOQualifier everyThird = EOSql.qualifier(EOSql.field("track", "plays", Integer.class).mod(3).eq(0));
 * List<Track> found = ec.objectsWithFetchSpecification(EOFetchSpecification.of(Track.class).where(everyThird));
 * }</pre>
 *
 * @since 1.1
 */
public final class EOSql {
    private EOSql() {}

    /**
     * A condition in SQL, which names the entity's table as the database does. Only the database can judge it. So it is
     * refused in memory, in a fetch that includes unsaved changes, and in a shared context.
     */
    public static EOQualifier qualifier(Condition condition) {
        return Terms.clause(new Term.Foreign(requireNonNull(condition)));
    }

    /** A table, by its name in a model. That is folded as the database folds it, unless it is in double quotes. */
    public static Table<Record> table(String tableName) {
        return ModelNames.table(SqlNames.checked(tableName));
    }

    /** A column of such a table, with the class of its stored values. */
    public static <T> Field<T> field(String tableName, String columnName, Class<T> type) {
        return ModelNames.field(SqlNames.checked(tableName), SqlNames.checked(columnName), type);
    }
}
