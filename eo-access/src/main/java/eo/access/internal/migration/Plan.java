package eo.access.internal.migration;

import static java.util.Objects.requireNonNull;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.EOSchemaDecision;
import eo.access.internal.catalog.Column;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.model.SqlNames;
import eo.access.internal.schema.TableComparison;
import eo.access.internal.schema.TableLayout;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jooq.Condition;
import org.jooq.Field;
import org.jooq.Query;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** The statements and decisions so far, and the columns as they will be once those statements have run. */
public final class Plan {

    private final Dialect dialect;
    private final List<String> statements = new ArrayList<>();
    private final List<EOSchemaDecision> decisions = new ArrayList<>();
    // By folded table and column.
    private final Map<List<String>, Column> existing = new HashMap<>();
    private final Set<List<String>> undecided = new HashSet<>();

    Plan(Dialect dialect) {
        this.dialect = dialect;
    }

    public List<String> statements() {
        return List.copyOf(statements);
    }

    public List<EOSchemaDecision> decisions() {
        return List.copyOf(decisions);
    }

    void add(String statement) {
        statements.add(statement);
    }

    void add(Query statement) {
        add(render(statement));
    }

    String render(Query statement) {
        return dialect.dsl.renderInlined(statement);
    }

    /** For a person to complete. */
    String fill(TableLayout table, EOAttribute attribute, Condition among) {
        Field<Object> column = dialect.column(attribute);
        return render(dialect.dsl
                .update(dialect.table(table.entity))
                .set(Map.of(column, DSL.field("<value>")))
                .where(column.isNull(), among));
    }

    void decide(String problem, List<String> sql) {
        decisions.add(new EOSchemaDecision(problem, sql));
    }

    void note(EOEntity table, EOAttribute attribute, Column column) {
        existing.put(keyOf(table, attribute), column);
    }

    /** Null for a column that is new. */
    @Nullable
    Column columnOf(EOEntity table, EOAttribute attribute) {
        return existing.get(keyOf(table, attribute));
    }

    /** One that the table has, whether or not an attribute stands for it. */
    Column columnOf(TableComparison table, String name) {
        return existing.getOrDefault(
                List.of(SqlNames.folded(table.layout.tableName()), SqlNames.folded(name)),
                requireNonNull(requireNonNull(table.actual).column(name)));
    }

    /** Keys and indexes on the column wait until a person has dealt with it. */
    void holdBack(EOEntity table, EOAttribute attribute) {
        undecided.add(keyOf(table, attribute));
    }

    boolean holdsBack(EOEntity table, List<EOAttribute> attributes) {
        return attributes.stream().anyMatch(attribute -> undecided.contains(keyOf(table, attribute)));
    }

    private static List<String> keyOf(EOEntity table, EOAttribute attribute) {
        return List.of(SqlNames.folded(table.tableName()), SqlNames.folded(attribute.columnName()));
    }
}
