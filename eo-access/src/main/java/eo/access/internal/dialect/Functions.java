package eo.access.internal.dialect;

import eo.access.internal.catalog.Column;
import eo.access.internal.type.ColumnType;
import eo.control.internal.term.Operation;
import org.jooq.Field;
import org.jooq.impl.DSL;
import org.jooq.impl.SQLDataType;

/** How a product spells the functions of queries, such that all give what the evaluation in memory gives. Immutable. */
public class Functions {
    /** The most places after the point that a cast can ask for. */
    public static final int MAX_SCALE = 30;

    /** The most that MariaDB and MySQL have. */
    private static final int DIGITS = 65;

    /** Gives a dividend enough places after the point that no product cuts the quotient short. */
    private static final String FINE_ONE = "1." + "0".repeat(MAX_SCALE);

    public Field<Object> lower(Field<Object> text) {
        return DSL.field("lower({0})", text);
    }

    public Field<Object> upper(Field<Object> text) {
        return DSL.field("upper({0})", text);
    }

    public Field<Object> length(Field<Object> text) {
        return DSL.field("char_length({0})", text);
    }

    /** As plain text: a parameter with nothing beside it to give its type, or a column that compares in its own way. */
    public Field<Object> text(Field<Object> parameter) {
        return DSL.field("cast({0} as varchar)", parameter);
    }

    /** The same, for a value that is neither text nor a number. */
    public Field<Object> other(Field<Object> parameter, ColumnType type) {
        return parameter;
    }

    public final Field<Object> decimal(Field<Object> number, int scale) {
        return DSL.field("cast({0} as decimal(" + DIGITS + ", " + scale + "))", number);
    }

    public Field<Object> floating(Field<Object> number) {
        return DSL.field("cast({0} as double precision)", number);
    }

    /** Null unless the text is a whole number of up to 18 digits. */
    public final Field<Object> wholeNumberIn(Field<Object> text) {
        Field<String> bare = DSL.trim(text.coerce(String.class));
        return DSL.when(bare.likeRegex(DSL.inline("^-?[0-9]{1,18}$")), bare.cast(SQLDataType.BIGINT))
                .coerce(Object.class);
    }

    /** Null unless the number is whole. */
    public final Field<Object> digitsOf(Field<Object> number) {
        return DSL.field("(case when {0} = floor({0}) then concat({1}, '') end)", number, decimal(number, 0));
    }

    /** Of exact numbers. Null for a divisor of zero. */
    public final Field<Object> quotient(Field<Object> dividend, Field<Object> divisor, int scale) {
        return DSL.field("round({0} * " + FINE_ONE + " / nullif({1}, 0), " + scale + ")", dividend, divisor);
    }

    /** Of exact numbers. */
    public final Field<Object> mean(Field<Object> number, int scale) {
        return DSL.field("round(avg({0} * " + FINE_ONE + "), " + scale + ")", number);
    }

    /** Computed text, as a column of this type takes it. */
    public Field<Object> textFor(Column column, Field<Object> text) {
        return text;
    }

    /** A whole part of a date or a time. */
    public Field<Object> part(Operation part, Field<Object> time) {
        return DSL.field("extract(" + part.word + " from {0})", time);
    }

    /** A value of a column with a time zone, as a time in UTC. */
    public Field<Object> inUtc(Field<Object> instant) {
        return DSL.field("({0} at time zone 'UTC')", instant);
    }

    /** It uses Java's strings, which count some characters twice, and turn some letters into two. */
    static final class OfH2 extends Functions {
        @Override
        public Field<Object> lower(Field<Object> text) {
            return DSL.field("lower(translate({0}, 'Σİ', 'σi'))", text);
        }

        /** U+FFFF is no character, so no text has it. */
        @Override
        public Field<Object> upper(Field<Object> text) {
            return DSL.field("translate(upper(translate({0}, 'ß', char(65535))), char(65535), 'ß')", text);
        }

        @Override
        public Field<Object> length(Field<Object> text) {
            return DSL.field("char_length(regexp_replace({0}, '.', '.', 'n'))", text);
        }
    }

    static final class OfPostgreSQL extends Functions {
        @Override
        public Field<Object> textFor(Column column, Field<Object> text) {
            return column.type().isText() ? text : DSL.field("cast({0} as {1})", text, DSL.sql(column.declaration()));
        }

        /** Its seconds have a fraction. */
        @Override
        public Field<Object> part(Operation part, Field<Object> time) {
            return part == Operation.SECOND ? DSL.field("floor({0})", super.part(part, time)) : super.part(part, time);
        }
    }

    static final class OfMySQLFamily extends Functions {
        /** A cast would give it a collation, which would clash with a column's. */
        @Override
        public Field<Object> text(Field<Object> parameter) {
            return parameter;
        }

        @Override
        public Field<Object> floating(Field<Object> number) {
            return DSL.field("cast({0} as double)", number);
        }

        /** The driver sends a time as text, which would turn the time beside it into text. */
        @Override
        public Field<Object> other(Field<Object> parameter, ColumnType type) {
            return switch (type) {
                case DATE -> DSL.field("cast({0} as date)", parameter);
                case TIME -> DSL.field("cast({0} as time(6))", parameter);
                case DATE_TIME, INSTANT -> DSL.field("cast({0} as datetime(6))", parameter);
                default -> parameter;
            };
        }

        /** No column has a time zone. */
        @Override
        public Field<Object> inUtc(Field<Object> instant) {
            return instant;
        }
    }
}
