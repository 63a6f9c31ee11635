package eo.control.internal.term;

import eo.control.EOClassDescription;
import eo.control.EOFetchSpecification;
import eo.control.EOKeyPath;
import eo.control.EOPropertyDescription;
import eo.control.EOQualifier;
import eo.control.EORelationshipDescription;
import eo.control.internal.Clauses;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What a resolved query looks at, to decide which objects it takes and in what order. */
public final class Reads {
    /** Each path from the entity, step by step. */
    public final Set<List<EOPropertyDescription>> paths = new LinkedHashSet<>();

    /** The entities that subqueries look at. */
    public final Set<EOClassDescription> inSubqueries = new LinkedHashSet<>();

    private boolean isForeign;

    private Reads() {}

    public static Reads of(EOQualifier qualifier, EOClassDescription entity) {
        Reads reads = new Reads();
        reads.add(qualifier, entity, List.of());
        return reads;
    }

    public static Reads of(EOFetchSpecification<?> query, EOClassDescription entity) {
        Reads reads = of(query.qualifier(), entity);
        query.sortOrderings().forEach(ordering -> reads.add(Terms.of(ordering.keyPath()), entity, List.of()));
        return reads;
    }

    public static Reads of(Term term, EOClassDescription entity) {
        Reads reads = new Reads();
        reads.add(term, entity, List.of());
        return reads;
    }

    public static Reads of(Subquery subquery) {
        Reads reads = new Reads();
        reads.add(subquery);
        return reads;
    }

    /** The entity at the end of a path of relationships. */
    public static EOClassDescription memberOf(EOKeyPath list, EOClassDescription entity) {
        List<EOPropertyDescription> steps = list.propertiesFrom(entity);
        return ((EORelationshipDescription) steps.get(steps.size() - 1)).destination();
    }

    /** Whether it has a condition in a store's own language, which may look at anything. */
    public boolean isForeign() {
        return isForeign;
    }

    /** Whether all that it looks at lies along its {@link #paths}. */
    public boolean keepsToPaths() {
        return !isForeign && inSubqueries.isEmpty();
    }

    /** Whether it looks at no other row. */
    public boolean keepsToOwnRow() {
        return keepsToPaths()
                && paths.stream()
                        .allMatch(path -> path.size() == 1
                                && !(path.get(0) instanceof EORelationshipDescription list
                                        && list.isKeyedByDestination()));
    }

    /** The entities that its paths and subqueries lead to. */
    public Set<EOClassDescription> otherEntities() {
        Set<EOClassDescription> all = new LinkedHashSet<>(inSubqueries);
        paths.stream().flatMap(List::stream).forEach(step -> {
            if (step instanceof EORelationshipDescription relationship) {
                all.add(relationship.destination());
            }
        });
        return all;
    }

    private void add(EOQualifier qualifier, EOClassDescription entity, List<EOPropertyDescription> before) {
        Clauses.in(qualifier)
                .flatMap(clause -> Terms.pathsIn(clause).stream())
                .forEach(path -> add(Terms.of(path), entity, before));
    }

    private void add(Term whole, EOClassDescription entity, List<EOPropertyDescription> before) {
        for (Term term : Terms.withAllParts(whole)) {
            if (term instanceof Term.Key key) {
                add(key.path(), entity, before);
            } else if (term instanceof Term.OfList list) {
                List<EOPropertyDescription> steps = add(list.list(), entity, before);
                if (list.of() != null) {
                    add(list.of(), memberOf(list.list(), entity), steps);
                }
            } else if (term instanceof Term.Members members) {
                add(members.condition(), memberOf(members.list(), entity), add(members.list(), entity, before));
            } else if (term instanceof Term.Among among && among.source() instanceof Subquery inner) {
                add(inner);
            }
            isForeign |= term instanceof Term.Foreign;
        }
    }

    private void add(Subquery subquery) {
        EOClassDescription entity = subquery.knownEntity();
        Reads inner = of(subquery.query(), entity);
        if (subquery.selected() != null) {
            inner.add(Terms.of(subquery.selected()), entity, List.of());
        }
        inSubqueries.add(entity);
        inSubqueries.addAll(inner.otherEntities());
        isForeign |= inner.isForeign;
    }

    private List<EOPropertyDescription> add(
            EOKeyPath path, EOClassDescription entity, List<EOPropertyDescription> before) {
        List<EOPropertyDescription> steps = new ArrayList<>(before);
        steps.addAll(path.propertiesFrom(entity));
        paths.add(steps);
        return steps;
    }
}
