package eo.access.internal.select;

import static eo.access.internal.model.Mappings.lineageOf;
import static java.util.Objects.requireNonNull;

import eo.access.EOAttribute;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.ModelNames;
import eo.access.internal.dialect.RenderedSql;
import eo.access.internal.model.Lineage;
import eo.access.internal.type.ValueMapping;
import eo.control.EOQualifier;
import eo.control.EOUsageException;
import eo.control.internal.Clauses;
import eo.control.internal.term.Term;
import eo.control.internal.term.Terms;
import java.time.OffsetDateTime;
import java.time.Year;
import java.util.List;
import java.util.stream.IntStream;
import org.jooq.Condition;
import org.jooq.DSLContext;
import org.jooq.EnumType;
import org.jooq.Field;
import org.jooq.JSON;
import org.jooq.JSONB;
import org.jooq.Param;
import org.jooq.QueryPart;
import org.jooq.Table;
import org.jooq.impl.DSL;
import org.jooq.impl.DefaultConfiguration;
import org.jspecify.annotations.Nullable;

/** A user's jOOQ condition in a shape: its text, and which arguments its parameters take. */
record OwnCondition(String sql, int firstArgument, int arguments) {
    /** Adds the condition's values to a query's arguments. */
    static OwnCondition of(Condition condition, Dialect dialect, List<@Nullable Object> all) {
        DSLContext dsl =
                DSL.using(ModelNames.spelledBy(dialect, new DefaultConfiguration().set(dialect.dsl.dialect())));
        List<Param<?>> parameters = dsl.extractParams(condition).values().stream()
                .filter(each -> !each.isInline())
                .toList();
        if (parameters.size() != dsl.extractBindValues(condition).size()) {
            throw new EOUsageException(
                    "A condition in SQL uses one named parameter twice. Give each its value with DSL.val.");
        }
        int first = all.size();
        parameters.forEach(parameter -> all.add(storedForm(parameter)));
        // jOOQ has no text for the absence of a condition.
        return new OwnCondition(
                dsl.render(condition.equals(DSL.noCondition()) ? DSL.trueCondition() : condition),
                first,
                parameters.size());
    }

    private static <T> @Nullable Object storedForm(Param<T> parameter) {
        Object value = parameter.getConverter().to(parameter.getValue());
        if (value instanceof OffsetDateTime time) {
            return ValueMapping.instantOf(time);
        } else if (value instanceof Year year) {
            return year.getValue();
        }
        return value instanceof EnumType constant
                ? constant.getLiteral()
                : value instanceof JSON json ? json.data() : value instanceof JSONB json ? json.data() : value;
    }

    /** Whether a qualifier has one about its own table. */
    static boolean isIn(EOQualifier qualifier) {
        return Clauses.in(qualifier).anyMatch(clause -> Terms.testIn(clause) instanceof Term.Foreign);
    }

    /** The condition names the entity's tables. Where the statement has those under other names, it gets a subquery. */
    Condition on(Joins table, RenderedSql.Placeholders placeholders, boolean isNegated) {
        Condition given = DSL.condition(
                sql,
                IntStream.range(0, arguments)
                        .mapToObj(i -> placeholders.of(firstArgument + i, null))
                        .toArray(QueryPart[]::new));
        if (table.hasOwnName()) {
            return given;
        }
        Lineage lineage = lineageOf(table.entity);
        List<String> names = lineage.tables();
        if (names.isEmpty()
                || !table.entity.hasPrimaryKey()
                || !lineage.concrete.stream()
                        .map(each -> lineageOf(each).tables())
                        .allMatch(theirs -> theirs.containsAll(names))) {
            throw new EOUsageException("No one table has a key for each row of " + table.entity
                    + ", so a condition in SQL cannot narrow it here. Fetch each sub-entity by itself.");
        }
        List<EOAttribute> key = table.entity.primaryKeyAttributes();
        List<List<Field<Object>>> keys = lineage.placements.stream()
                .map(placement -> key.stream()
                        .map(part -> DSL.field(table.dialect
                                .tableName(placement.table())
                                .append(table.dialect.name(
                                        requireNonNull(placement.columns().get(part))))))
                        .toList())
                .toList();
        List<Field<Object>> ours = key.stream().map(table::stored).toList();
        List<Table<?>> tables = lineage.placements.stream()
                .<Table<?>>map(placement -> DSL.table(table.dialect.tableName(placement.table())))
                .toList();
        Condition joined = DSL.and(keys.stream()
                .skip(1)
                .map(other -> Dialect.allEqual(other, keys.get(0)))
                .toList());
        // An IN lets an index serve the condition, but would turn unknown into false.
        return isNegated
                ? DSL.condition(
                        "({0})",
                        DSL.select(DSL.field("{0}", given))
                                .from(tables)
                                .where(joined, Dialect.allEqual(keys.get(0), ours)))
                : DSL.condition(
                        "({0}) in ({1})",
                        DSL.list(ours), DSL.select(keys.get(0)).from(tables).where(joined, given));
    }
}
