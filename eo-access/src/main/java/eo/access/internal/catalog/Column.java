package eo.access.internal.catalog;

import eo.access.internal.type.SqlType;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
    private static final Pattern LITERAL = Pattern.compile(
            "\\(?(?:b?'((?:[^'\\\\]++|'')*+)'|(-?\\d+(?:\\.\\d+)?|(?i:true|false)))\\)?(?:::[\\w \".]+)?");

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
        IGNORES_PADDING,
        /** Its default may have other characters than the catalogue shows. */
        GARBLED_DEFAULT
    }

    public boolean is(Trait trait) {
        return traits.contains(trait);
    }

    /** Whether an insert that leaves it out gives it a value. */
    public boolean isFilled() {
        return defaultSql != null || is(Trait.COUNTS) || is(Trait.GENERATED);
    }

    /** Its default without quotes or a cast, if that is a constant which every database spells alike. */
    public @Nullable String defaultConstant() {
        Matcher literal = LITERAL.matcher(defaultSql == null ? "" : defaultSql);
        if (!literal.matches()) {
            return null;
        }
        return literal.group(1) != null ? literal.group(1).replace("''", "'") : literal.group(2);
    }

    /** Where the clauses name one. */
    public String collation() {
        return clauses.startsWith(" collate ") ? clauses.split(" ", -1)[2] : "";
    }

    public boolean matchesOtherSpellings() {
        return is(Trait.IGNORES_CASE) || is(Trait.IGNORES_PADDING) || type == SqlType.OTHER;
    }

    public Column declaredAs(String other) {
        return new Column(name, type, other, size, scale, defaultSql, traits, clauses);
    }

    public Column defaultingTo(String sql) {
        return new Column(name, type, declaration, size, scale, sql, traitsWith(Trait.GARBLED_DEFAULT, false), clauses);
    }

    public Column requiring(boolean value) {
        return new Column(name, type, declaration, size, scale, defaultSql, traitsWith(Trait.REQUIRED, value), clauses);
    }

    public Column with(String moreClauses) {
        return new Column(name, type, declaration, size, scale, defaultSql, traits, clauses + moreClauses);
    }

    private Set<Trait> traitsWith(Trait trait, boolean has) {
        return Stream.of(Trait.values())
                .filter(each -> each == trait ? has : is(each))
                .collect(Collectors.toUnmodifiableSet());
    }
}
