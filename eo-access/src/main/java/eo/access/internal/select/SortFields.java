package eo.access.internal.select;

import static eo.access.internal.model.Mappings.typeOf;

import eo.access.EOAttribute;
import eo.access.internal.dialect.Crossing;
import eo.access.internal.type.ColumnType;
import eo.control.EOKeyPath;
import eo.control.EOSortOrdering;
import eo.control.internal.term.Term;
import eo.control.internal.term.Terms;
import eo.control.internal.term.ValueType;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jooq.Field;
import org.jooq.OrderField;
import org.jooq.SortField;
import org.jooq.impl.DSL;

/** Collects the ORDER BY of one SELECT. */
final class SortFields {
    private final Joins root;
    private final TermSql terms;
    private final Set<Field<?>> sorted = new HashSet<>();
    final List<OrderField<?>> fields = new ArrayList<>();

    SortFields(Joins root, TermSql terms) {
        this.root = root;
        this.terms = terms;
    }

    /** @param asSelected whether the rows may be grouped by the column as the select list has it */
    void add(EOSortOrdering ordering, boolean asSelected) {
        EOKeyPath path = Terms.sortedBy(ordering);
        if (Terms.isComputed(path)) {
            addComputed(ordering);
            return;
        }
        Joins owner = root.along(path.propertiesFrom(root.entity));
        EOAttribute attribute = SelectShape.attributeAt(root.entity, path);
        Crossing crossing = root.dialect.known.crossingOf(attribute);
        Field<?> field = ordering.isCaseInsensitive() && typeOf(attribute) == ColumnType.STRING
                ? DSL.lower(owner.text(attribute))
                : isEnumByName(attribute) && !asSelected
                        ? root.dialect.byName(owner.column(attribute))
                        : asSelected && crossing.compared() != null
                                ? crossing.toSelect(owner.stored(attribute))
                                // Its own order is that of the instants, and an index has that.
                                : root.dialect.shiftsWithSession(attribute)
                                        ? owner.stored(attribute)
                                        : owner.column(attribute);
        add(field, ordering, attribute.allowsNull() || owner != root);
    }

    private static boolean isEnumByName(EOAttribute attribute) {
        return attribute.valueClass().isEnum() && typeOf(attribute) == ColumnType.STRING;
    }

    void addComputed(EOSortOrdering ordering) {
        Term term = Terms.of(Terms.sortedBy(ordering));
        ValueType type = terms.typeOf(term);
        Field<Object> field = terms.of(term);
        add(
                ordering.isCaseInsensitive() && type.isText()
                        ? root.dialect.functions().lower(field)
                        : type.attribute() instanceof EOAttribute attribute && isEnumByName(attribute)
                                ? root.dialect.byName(field)
                                : field,
                ordering,
                true);
    }

    private void add(Field<?> field, EOSortOrdering ordering, boolean mayBeNull) {
        sorted.add(field);
        SortField<?> sort = ordering.isAscending() ? field.asc() : field.desc();
        boolean nullsHigh = Terms.hasNullsHigh(ordering);
        // Saying where nulls go can keep a database from using an index, so it is said only where it changes something.
        fields.add(
                !mayBeNull || (root.dialect.sortsNullsFirst() && !nullsHigh)
                        ? sort
                        : ordering.isAscending() == nullsHigh ? sort.nullsLast() : sort.nullsFirst());
    }

    /** Makes the order total. */
    void breakTies(List<? extends Field<?>> unique) {
        unique.stream().filter(sorted::add).forEach(fields::add);
    }
}
