package eo.access.internal.watch;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.internal.model.SqlNames;
import eo.control.EOAndQualifier;
import eo.control.EOException;
import eo.control.EOGlobalID;
import eo.control.EOKeyValueQualifier;
import eo.control.EOQualifier;
import eo.control.EOSnapshot;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rows that a statement locks, as far as we know them: by their keys, or by a qualifier. Thread-safe. Making one
 * costs nothing, since few are ever compared.
 */
public final class RowClaim {
    private final EOEntity entity;
    private final Supplier<List<EOSnapshot>> rows;
    private final List<EOGlobalID> ids;
    private final @Nullable EOQualifier qualifier;
    private volatile @Nullable Set<List<Object>> keys;

    private RowClaim(
            EOEntity entity, Supplier<List<EOSnapshot>> rows, List<EOGlobalID> ids, @Nullable EOQualifier qualifier) {
        this.entity = entity;
        this.rows = rows;
        this.ids = ids;
        this.qualifier = qualifier;
    }

    /** Any thread may call the supplier. */
    public static RowClaim onRows(EOEntity entity, Supplier<List<EOSnapshot>> rows) {
        return new RowClaim(entity, rows, List.of(), null);
    }

    public static RowClaim onKeys(EOEntity entity, List<EOGlobalID> ids) {
        return new RowClaim(entity, List::of, List.copyOf(ids), null);
    }

    /** The entity's row in the key table. It counts as one of the entity's own, with a key that no other can have. */
    public static RowClaim onKeyCounter(EOEntity entity) {
        return onKeys(entity, List.of(EOGlobalID.of(entity.name(), RowClaim.class)));
    }

    public static RowClaim onMatches(EOEntity entity, EOQualifier qualifier) {
        return new RowClaim(entity, List::of, List.of(), qualifier);
    }

    /** True only if both are known to have a row in common. */
    boolean meets(RowClaim other) {
        return tableOf(entity).equals(tableOf(other.entity))
                && (!Collections.disjoint(keys(), other.keys())
                        || (qualifier != null && qualifier.equals(other.qualifier))
                        || matchesAnyOf(other)
                        || other.matchesAnyOf(this));
    }

    private static String tableOf(EOEntity entity) {
        return SqlNames.folded(entity.tableName());
    }

    private Set<List<Object>> keys() {
        Set<List<Object>> known = keys;
        if (known == null) {
            known = Stream.of(ids.stream(), rows.get().stream().map(EOSnapshot::globalID), namedByQualifier())
                    .flatMap(some -> some)
                    .map(id -> List.<Object>copyOf(id.keyValues()))
                    .collect(Collectors.toSet());
            keys = known;
        }
        return known;
    }

    /** The rows of a qualifier that only gives values for the primary key. */
    private Stream<EOGlobalID> namedByQualifier() {
        List<EOQualifier> terms =
                qualifier == null ? List.of() : termsOf(qualifier).toList();
        Stream<List<Object>> found =
                terms.size() == entity.primaryKeyAttributes().size() ? Stream.of(List.of()) : Stream.of();
        for (EOAttribute part : entity.primaryKeyAttributes()) {
            found = found.flatMap(start -> terms.stream()
                    .flatMap(term -> valuesIn(term, part))
                    .map(value ->
                            Stream.concat(start.stream(), Stream.of(value)).toList()));
        }
        return found.map(key -> EOGlobalID.of(entity.name(), key.toArray()));
    }

    private static Stream<EOQualifier> termsOf(EOQualifier whole) {
        return whole instanceof EOAndQualifier and
                ? and.qualifiers().stream().flatMap(RowClaim::termsOf)
                : Stream.of(whole);
    }

    private static Stream<Object> valuesIn(EOQualifier term, EOAttribute part) {
        if (!(term instanceof EOKeyValueQualifier test)
                || !test.keyPath().toString().equals(part.name())) {
            return Stream.of();
        } else if (test.operator() == EOQualifier.Operator.IN && test.value() instanceof Collection<?> values) {
            return values.stream().flatMap(Stream::ofNullable);
        }
        return test.operator() == EOQualifier.Operator.EQUAL ? Stream.ofNullable(test.value()) : Stream.of();
    }

    private boolean matchesAnyOf(RowClaim other) {
        try {
            return qualifier != null && other.rows.get().stream().anyMatch(qualifier::evaluateWithSnapshot);
        } catch (EOException needsOtherRows) {
            return false;
        }
    }
}
