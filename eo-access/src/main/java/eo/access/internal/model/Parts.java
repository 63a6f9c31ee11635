package eo.access.internal.model;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;
import static java.util.Objects.requireNonNull;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.control.EOQualifier;
import eo.control.internal.Clauses;
import eo.control.internal.term.Term;
import eo.control.internal.term.Terms;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An entity of a hierarchy has a <em>part</em> for each of its tables: a plain entity with copies of the attributes that
 * are in that table. Saving knows only plain entities and parts.
 */
public final class Parts {
    private Parts() {}

    /** The entities and all their parts. */
    public static Set<EOEntity> withEntities(Collection<EOEntity> entities) {
        return entities.stream()
                .flatMap(entity -> Stream.concat(Stream.of(entity), lineageOf(entity).parts.stream()))
                .collect(Collectors.toUnmodifiableSet());
    }

    public static List<EOAttribute> copiesIn(EOEntity part, List<EOAttribute> attributes) {
        return attributes.stream().map(attribute -> copyIn(part, attribute)).toList();
    }

    /** The part's attribute that stands for one of its entity's. */
    public static EOAttribute copyIn(EOEntity part, EOAttribute attribute) {
        return (EOAttribute) requireNonNull(mappingOf(part).propertyNamed(attribute.name()));
    }

    /** Whether the qualifier uses only attributes of this part. */
    public static boolean isAbout(EOEntity part, EOQualifier qualifier) {
        return Clauses.in(qualifier)
                .flatMap(clause -> Terms.pathsIn(clause).stream())
                .flatMap(path -> Terms.withAllParts(Terms.of(path)).stream())
                .allMatch(term -> term instanceof Term.Key key
                        ? mappingOf(part).propertyNamed(key.path().toString()) instanceof EOAttribute
                        : !(term instanceof Term.OfList || term instanceof Term.Members));
    }
}
