package eo.access.internal.select;

import static eo.access.internal.model.Mappings.mappingOf;
import static java.util.Objects.requireNonNull;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.internal.catalog.Column;
import eo.access.internal.dialect.Crossing;
import eo.access.internal.dialect.Functions;
import eo.access.internal.dialect.RenderedSql;
import eo.access.internal.model.Mappings;
import eo.access.internal.type.ColumnType;
import eo.access.internal.type.SqlType;
import eo.control.EOPropertyDescription;
import eo.control.internal.term.Aggregate;
import eo.control.internal.term.Operation;
import eo.control.internal.term.Term;
import eo.control.internal.term.ValueType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jooq.Field;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** Turns a computed value with slots into SQL. */
public final class TermSql {
    private final Joins root;
    private final RenderedSql.Placeholders placeholders;
    private final Functions functions;
    private final EOEntity entity;
    private final Function<Term, @Nullable Field<Object>> given;

    public TermSql(Joins root, RenderedSql.Placeholders placeholders) {
        this(root, placeholders, root.entity, term -> null);
    }

    /**
     * @param entity the one that the terms start at
     * @param given the SQL of those parts that are not to be read from the table
     */
    public TermSql(
            Joins root,
            RenderedSql.Placeholders placeholders,
            EOEntity entity,
            Function<Term, @Nullable Field<Object>> given) {
        this.root = root;
        this.placeholders = placeholders;
        this.functions = root.dialect.functions();
        this.entity = entity;
        this.given = given;
    }

    ValueType typeOf(Term term) {
        return ValueType.of(term, entity);
    }

    /** The value as conditions see it. */
    public Field<Object> of(Term term) {
        Field<Object> known = given.apply(term);
        if (known != null) {
            return known;
        } else if (term instanceof Term.Key key) {
            List<EOPropertyDescription> steps = key.path().propertiesFrom(entity);
            return of(root.along(steps), (EOAttribute) steps.get(steps.size() - 1));
        } else if (term instanceof Term.Value value) {
            return constant(value);
        } else if (term instanceof Term.OfList list) {
            return ofList(list);
        } else if (term instanceof Term.OfGroup group) {
            return ofGroup(group.aggregate(), group.of());
        }
        return call((Term.Call) term);
    }

    /** An attribute, such that functions can take it. */
    public static Field<Object> of(Joins table, EOAttribute attribute) {
        ValueType type = ValueType.of(attribute);
        Functions functions = table.dialect.functions();
        Field<Object> value = type.isText() ? table.text(attribute).coerce(Object.class) : table.column(attribute);
        Column column = table.dialect.known.columnOf(attribute);
        if (column == null || mappingOf(attribute).readFormat != null) {
            return value;
        }
        // An enum would go by the order of its constants, and a decimal would be computed in its column's type.
        return column.type() == SqlType.CASELESS_TEXT || column.type() == SqlType.ENUM
                ? functions.text(value)
                : type.isNumber()
                                && Mappings.typeOf(attribute) == ColumnType.DECIMAL
                                && column.type() != SqlType.DECIMAL
                        ? functions.decimal(value, column.type().isWhole() ? 0 : Functions.MAX_SCALE)
                        : value;
    }

    /** The value as a select list has it. {@link ProjectedRows} reads that. */
    Field<?> selected(Term term) {
        ValueType type = typeOf(term);
        if (!(type.attribute() instanceof EOAttribute attribute)) {
            return of(term);
        }
        Crossing crossing = root.dialect.known.crossingOf(attribute).afterComparing();
        return crossing.selected() == null && type.isFloating()
                ? root.dialect.withAllDigits(of(term))
                : crossing.toSelect(of(term));
    }

    private Field<Object> constant(Term.Value value) {
        ValueType type = requireNonNull(value.type());
        BoundQuery.Constant slot = (BoundQuery.Constant) requireNonNull(value.value());
        if (!type.isNumber() && !type.isText()) {
            EOAttribute attribute = (EOAttribute) requireNonNull(type.attribute());
            return functions.other(placeholders.of(slot.argument(), attribute), Mappings.typeOf(attribute));
        }
        Field<Object> parameter = placeholders.of(slot.argument(), null);
        return type.isText()
                ? functions.text(parameter)
                : type.isFloating() ? functions.floating(parameter) : functions.decimal(parameter, slot.scale());
    }

    private Field<Object> call(Term.Call call) {
        Operation operation = call.operation();
        Term first = call.arguments().get(0);
        boolean isFloating = typeOf(call).isFloating();
        List<Field<Object>> arguments = new ArrayList<>();
        for (Term argument : call.arguments()) {
            arguments.add(isFloating ? floating(of(argument), typeOf(argument)) : of(argument));
        }
        Field<Object> a = arguments.get(0);
        return switch (operation) {
            case LOWER -> functions.lower(a);
            case UPPER -> functions.upper(a);
            case LENGTH -> functions.length(a);
            case COALESCE -> DSL.field("coalesce({0})", DSL.list(arguments));
            case YEAR, MONTH, DAY, HOUR, MINUTE, SECOND ->
                functions.part(operation, hasZone(typeOf(first)) ? functions.inUtc(a) : a);
            case DIVIDED_BY ->
                isFloating
                        ? DSL.field("({0} / nullif({1}, 0))", a, arguments.get(1))
                        : functions.quotient(a, arguments.get(1), Operation.QUOTIENT_SCALE);
            // Whole numbers would overflow their columns' type.
            case PLUS, MINUS, TIMES ->
                DSL.field(
                        "({0} " + operation.word + " {1})",
                        call.arguments().stream().allMatch(each -> typeOf(each).isWhole())
                                ? functions.decimal(a, 0)
                                : a,
                        arguments.get(1));
        };
    }

    /** A number as a double. Even that of a Double may be in a column of another type. */
    Field<Object> floating(Field<Object> number, ValueType type) {
        return type.equals(ValueType.DOUBLE) ? number : functions.floating(number);
    }

    private boolean hasZone(ValueType type) {
        if (!(type.attribute() instanceof EOAttribute attribute) || Mappings.typeOf(attribute) != ColumnType.INSTANT) {
            return false;
        }
        Column column = root.dialect.known.columnOf(attribute);
        return column == null || column.type() == SqlType.INSTANT;
    }

    private Field<Object> ofGroup(Aggregate aggregate, @Nullable Term of) {
        if (of == null) {
            return DSL.field("count(*)");
        }
        ValueType type = typeOf(of);
        Field<Object> value = of(of);
        return switch (aggregate) {
            case COUNT -> DSL.field("count({0})", value);
            case COUNT_DISTINCT -> DSL.field("count(distinct {0})", value);
            case SUM -> sum(value, type);
            // Each product has its own idea of how many places a mean has.
            case AVERAGE ->
                functions.floating(
                        type.isFloating()
                                ? DSL.field("avg({0})", floating(value, type))
                                : functions.mean(value, Aggregate.MEAN_SCALE));
            case MIN, MAX ->
                root.dialect
                        .extreme(
                                value,
                                type.attribute() instanceof EOAttribute attribute
                                        ? Mappings.typeOf(attribute)
                                        : requireNonNull(ColumnType.of(type.valueClass())),
                                aggregate == Aggregate.MAX)
                        .coerce(Object.class);
        };
    }

    private Field<Object> sum(Field<Object> number, ValueType type) {
        return type.isFloating()
                ? functions.floating(DSL.field("sum({0})", floating(number, type)))
                : DSL.field("sum({0})", number);
    }

    /** A subquery of its own, so that two of them do not multiply each other. */
    private Field<Object> ofList(Term.OfList list) {
        MemberRows members = new MemberRows(root, list.list().propertiesFrom(entity), true);
        Field<Object> value = new TermSql(members.table, placeholders).ofGroup(list.aggregate(), list.of());
        return DSL.field(members.select(
                list.aggregate() == Aggregate.SUM ? DSL.field("coalesce({0}, 0)", value) : value, DSL.noCondition()));
    }
}
