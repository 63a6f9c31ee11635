package eo.access.internal.select;

import static eo.access.internal.model.Mappings.mappingOf;

import eo.access.EOAttribute;
import eo.access.internal.catalog.Column;
import eo.access.internal.dialect.RenderedSql;
import eo.access.internal.model.AttributeMapping;
import eo.access.internal.type.ColumnType;
import eo.access.internal.type.SqlType;
import eo.control.EOQualifier;
import eo.control.EOSortOrdering;
import eo.control.internal.Clauses;
import eo.control.internal.term.Term;
import eo.control.internal.term.Terms;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jooq.Field;
import org.jooq.Name;
import org.jooq.SelectQuery;
import org.jooq.impl.DSL;

/** The SELECT of rows that are grouped, where anything about them is computed, or they have a condition. */
final class Groups {
    private static final Name ROWS = DSL.unquotedName("eo_rows");

    private final SelectShape shape;
    private final Joins root;
    private final RenderedSql.Placeholders placeholders;
    private final List<Term> columns;
    private final List<Term> grouping;

    Groups(SelectShape shape, Joins root, RenderedSql.Placeholders placeholders) {
        this.shape = shape;
        this.root = root;
        this.placeholders = placeholders;
        this.columns = shape.columns().stream().map(Terms::of).toList();
        this.grouping = columns.stream()
                .filter(term -> !Terms.aggregatesRows(term))
                .distinct()
                .toList();
    }

    /** What is needed of each row: the values that group it, and those that are aggregated. */
    private List<Term> ofEachRow() {
        Stream<Term> others = Stream.concat(
                        shape.orderings().stream().map(EOSortOrdering::keyPath),
                        Clauses.in(shape.having()).flatMap(clause -> Terms.pathsIn(clause).stream()))
                .map(Terms::of);
        Stream<Term> aggregated = Stream.concat(columns.stream(), others)
                .flatMap(term -> Terms.withAllParts(term).stream())
                .filter(Term.OfGroup.class::isInstance)
                .flatMap(term -> Terms.partsOf(term).stream());
        return Stream.concat(grouping.stream(), aggregated).distinct().toList();
    }

    private boolean isBareColumn(Term term) {
        if (!(term instanceof Term.Key key)) {
            return false;
        }
        EOAttribute attribute = SelectShape.attributeAt(root.entity, key.path());
        AttributeMapping mapping = mappingOf(attribute);
        Column column = root.dialect.known.columnOf(attribute);
        return (column == null
                        || column.type() == SqlType.TEXT
                        || (column.type().carrier == mapping.type && mapping.type != ColumnType.STRING)
                        || (column.type().isWhole() && mapping.type.isWhole()))
                && mapping.hasColumn
                && mapping.readFormat == null
                && !mapping.trimmed
                && root.dialect.known.crossingOf(attribute).compared() == null;
    }

    /**
     * A database does not see that two expressions with parameters or subqueries are the same. So an inner SELECT works
     * those out once, and the outer one groups its columns.
     */
    SelectQuery<?> select() {
        List<Term> ofEachRow = ofEachRow();
        boolean isDirect = ofEachRow.stream().allMatch(this::isBareColumn);
        SelectQuery<?> rows = root.dialect.dsl.selectQuery();
        SelectQuery<?> groups = isDirect ? rows : root.dialect.dsl.selectQuery();
        Map<Term, Field<Object>> fields = new HashMap<>();
        for (Term term : ofEachRow) {
            Field<Object> field = new TermSql(root, placeholders).of(term);
            Name name = DSL.unquotedName("v" + fields.size());
            fields.put(term, isDirect ? field : DSL.field(ROWS.append(name)));
            if (!isDirect) {
                rows.addSelect(field.as(name));
            }
        }
        shape.addQualifier(rows, root, placeholders);
        rows.addFrom(root.from());
        if (!isDirect) {
            groups.addFrom(rows.asTable(ROWS));
        }

        TermSql terms = new TermSql(root, placeholders, root.entity, fields::get);
        columns.forEach(column -> groups.addSelect(terms.selected(column)));
        List<Field<Object>> unique = grouping.stream().map(terms::of).toList();
        unique.forEach(groups::addGroupBy);
        if (!shape.having().equals(EOQualifier.all())) {
            groups.addHaving(Conditions.onGroups(root, placeholders, terms).of(shape.having()));
        }
        SortFields order = new SortFields(root, terms);
        shape.orderings().forEach(order::addComputed);
        shape.addOrderAndPage(groups, order, unique, placeholders);
        return groups;
    }
}
