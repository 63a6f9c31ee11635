package eo.access.internal.migration;

import static eo.access.internal.model.Mappings.mappingOf;
import static eo.access.internal.model.Mappings.typeOf;
import static java.util.Objects.requireNonNull;

import eo.access.EOAttribute;
import eo.access.internal.catalog.Column;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.RenderedSql;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.access.internal.type.ColumnType;
import eo.access.internal.type.SqlType;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.DateTimeException;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;

/** Compares a column's default with the constant that a model gives. Each database has its own spellings, so it reads them. */
record StoredDefaults(Dialect dialect, BorrowedConnection link) {
    /** Anything else might do something when it is evaluated, such as using up a key. */
    private static final Pattern CONSTANT =
            Pattern.compile("(?i)[a-z &]*'(?:[^']++|'')*+'(?:::[\\w \".]+)?|-?[\\d.]+(?:e[-+]?\\d+)?|true|false");

    /** False where we cannot tell, or a statement would be planned again and again. */
    boolean differ(EOAttribute attribute, Column column) {
        Object given = requireNonNull(mappingOf(attribute).columnDefault).value();
        String sql = column.defaultSql();
        if (given == null
                || sql == null
                || !CONSTANT.matcher(sql).matches()
                || column.is(Column.Trait.GARBLED_DEFAULT)
                || column.type() == SqlType.SESSION_TIME
                || (column.type().carrier == ColumnType.STRING
                        && !column.type().isText()
                        && column.type() != SqlType.ENUM)) {
            return false;
        }
        Object wanted = mappingOf(attribute).store(given);
        if (wanted instanceof Boolean yes) {
            return String.valueOf(column.defaultConstant()).matches(yes ? "(?i)0|false" : "(?i)1|true");
        }
        if (column.type() == SqlType.DATE && !column.declaration().equals("date")) {
            // It has just been widened, and its default is still a day.
            return true;
        }
        return link.query(RenderedSql.plain("select " + sql, 0), new Object[0], row -> read(attribute, row))
                .get(0)
                .filter(stored -> !areSame(stored, wanted, column))
                .isPresent();
    }

    private Optional<Object> read(EOAttribute attribute, ResultSet row) {
        try {
            ColumnType type = typeOf(attribute);
            return Optional.ofNullable(dialect.read(type.isExact() ? ColumnType.DECIMAL : type, row, 1));
        } catch (SQLException | DateTimeException | IllegalArgumentException unreadable) {
            return Optional.empty();
        }
    }

    /** The column may have rounded or padded what it was given. */
    private static boolean areSame(Object stored, Object wanted, Column column) {
        if (stored instanceof BigDecimal number) {
            BigDecimal exact = new BigDecimal(wanted.toString());
            return number.compareTo(exact) == 0
                    || (column.size() > 0
                            && number.compareTo(exact.setScale(column.scale(), RoundingMode.HALF_UP)) == 0);
        } else if (stored instanceof Number number) {
            return number.floatValue() == ((Number) wanted).floatValue();
        } else if (stored instanceof String text) {
            return text.stripTrailing().equals(wanted.toString().stripTrailing());
        }
        return Objects.deepEquals(stored, wanted)
                || (wanted instanceof Temporal time
                        && time.isSupported(ChronoField.NANO_OF_SECOND)
                        && time.get(ChronoField.NANO_OF_SECOND) != 0);
    }
}
