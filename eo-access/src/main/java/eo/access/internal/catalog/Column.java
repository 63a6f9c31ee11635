package eo.access.internal.catalog;

import eo.access.internal.type.SqlType;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One column. That of a domain has the type, the default and the need for a value that follow from the domain.
 *
 * @param declaration its type as SQL spells it
 * @param size the width or the precision, or 0 if it has none
 * @param clauses what a statement that changes the column has to repeat, besides its type, null and default
 */
public record Column(
        String name,
        SqlType type,
        String declaration,
        int size,
        int scale,
        @Nullable String defaultSql,
        Set<Trait> traits,
        String clauses) {
    public enum Trait {
        REQUIRED,
        /** An identity, serial or auto-increment column. */
        COUNTS,
        /** It takes no value but the database's own. */
        GENERATED,
        /** Each update of the row sets it. */
        STAMPED,
        DOMAIN,
        /** It calls texts equal that differ in letter case, and perhaps in accents. */
        IGNORES_CASE,
        IGNORES_PADDING
    }

    public boolean is(Trait trait) {
        return traits.contains(trait);
    }

    /** Whether an insert that leaves it out gives it a value. */
    public boolean isFilled() {
        return defaultSql != null || is(Trait.COUNTS) || is(Trait.GENERATED);
    }

    /** Where the clauses name one. */
    public String collation() {
        return clauses.startsWith(" collate ") ? clauses.split(" ", -1)[2] : "";
    }

    public boolean matchesOtherSpellings() {
        return is(Trait.IGNORES_CASE) || is(Trait.IGNORES_PADDING);
    }
}
