package eo.control.internal.qualifier;

import static eo.control.internal.entity.GlobalIDs.resolved;
import static eo.control.internal.term.QueryAccess.QUERIES;
import static java.util.Objects.requireNonNull;

import eo.control.EOClassDescription;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOGenericRecord;
import eo.control.EOGlobalID;
import eo.control.EOKeyPath;
import eo.control.EOUsageException;
import eo.control.internal.Values;
import eo.control.internal.term.Subquery;
import eo.control.internal.term.Term;
import eo.control.internal.term.Terms;
import eo.control.internal.term.ValueType;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The values of a subquery as a context has them, unsaved changes included. Used by one thread, for one evaluation. */
public final class SubqueryValues {
    private final Subquery subquery;

    /** Null for objects. */
    private final @Nullable ValueType type;

    private final boolean asDoubles;
    private final Map<EOEditingContext, Set<Object>> known = new HashMap<>();

    SubqueryValues(Term.Among among, EOClassDescription entity) {
        this.subquery = (Subquery) among.source();
        boolean isObjects = ComputedClauses.destinationOf(among.subject(), entity) != null;
        this.type =
                isObjects ? null : ValueType.of(Terms.of(requireNonNull(subquery.selected())), subquery.knownEntity());
        this.asDoubles = type != null
                && (type.isFloating() || ValueType.of(among.subject(), entity).isFloating());
    }

    /** As objects show them, with IDs for objects. */
    public static List<Object> in(EOEditingContext context, Subquery subquery) {
        EOClassDescription entity = subquery.knownEntity();
        EOKeyPath selected = subquery.selected();
        TermEvaluator.Compiled value = selected == null
                ? row -> ((EOEnterpriseObject) requireNonNull(row)).globalID()
                : TermEvaluator.compile(Terms.of(selected), entity);
        return QUERIES.objectsAsEdited(context, entity, subquery.query()).stream()
                .flatMap(object -> Stream.ofNullable(value.of(object)))
                .map(each -> each instanceof EOGlobalID id ? resolved(id) : each)
                .toList();
    }

    /** In their stored form, from the context of this row. */
    Set<Object> beside(@Nullable Object row) {
        EOEditingContext context = row instanceof EOGenericRecord object ? object.editingContext() : null;
        if (context == null) {
            throw new EOUsageException("A subquery can be evaluated only for an object in a context.");
        }
        return known.computeIfAbsent(context, unused -> {
            Set<Object> values = type == null
                    ? new HashSet<>()
                    : new TreeSet<>(
                            asDoubles
                                    ? Comparator.comparing(each -> ((Number) each).doubleValue(), Values::compare)
                                    : Values::compare);
            in(context, subquery)
                    .forEach(each -> values.add(Rows.storedForm(type == null ? null : type.attribute(), each)));
            return values;
        });
    }
}
