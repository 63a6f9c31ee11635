package eo.access.internal.importer;

import eo.access.internal.catalog.Column;
import eo.access.internal.catalog.ForeignKey;
import eo.access.internal.catalog.TableName;
import eo.access.internal.linker.ModelProblems;
import eo.access.internal.type.SqlType;
import java.math.BigInteger;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Picks the class for each column. It is the carrier of the column's type, unless that could not hold what is there. */
final class ValueClasses {
    private final Map<TableName, Source> targets;
    private final Samples samples;
    private final ModelProblems problems;

    ValueClasses(Map<TableName, Source> targets, Samples samples, ModelProblems problems) {
        this.targets = targets;
        this.samples = samples;
        this.problems = problems;
    }

    Class<?> of(Source source, Column column) throws SQLException {
        if (column.type() == SqlType.BIG_UNSIGNED) {
            // No counter gets beyond a Long.
            return origin(source, column, new HashSet<>()).is(Column.Trait.COUNTS) ? Long.class : BigInteger.class;
        } else if (column.type() == SqlType.FLAG) {
            Column origin = origin(source, column, new HashSet<>());
            return origin.type() != SqlType.FLAG
                            || origin.is(Column.Trait.COUNTS)
                            || holds(
                                    source, column, "{0} not in (0, 1)", "numbers other than 0 and 1, so it is a Short")
                    ? Short.class
                    : Boolean.class;
        } else if (column.type() == SqlType.LONG_TIME
                && holds(
                        source,
                        column,
                        "time_to_sec({0}) < 0 or time_to_sec({0}) >= 86400",
                        "more than times of day, so it is carried as text")) {
            return String.class;
        }
        return column.type().carrier.valueClass;
    }

    private boolean holds(Source source, Column column, String condition, String what) throws SQLException {
        boolean holds = samples.any(source, column, condition);
        if (holds) {
            problems.warn(source.place(column), "holds " + what);
        }
        return holds;
    }

    /** The column that foreign keys lead to in the end, or the column itself. */
    private Column origin(Source source, Column column, Set<ForeignKey> followed) {
        for (ForeignKey key : source.foreignKeys) {
            int part = key.columns().indexOf(column.name());
            Source target = targets.get(key.target());
            if (part >= 0 && target != null && followed.add(key)) {
                return origin(target, target.column(key.targetColumns().get(part)), followed);
            }
        }
        return column;
    }
}
