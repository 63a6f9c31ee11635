package eo.codegen;

import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.SourceVersion;

/** Hands out Java names for the members of one scope. One that Java or another member has taken gets an underscore. */
final class MemberNames {
    private final Set<String> taken = new HashSet<>();

    MemberNames(Stream<String> reserved) {
        reserved.forEach(taken::add);
    }

    String free(String wanted) {
        String free =
                wanted.isEmpty() || Character.isJavaIdentifierStart(wanted.codePointAt(0)) ? wanted : "_" + wanted;
        while (!SourceVersion.isName(free) || free.equals("yield") || !taken.add(free)) {
            free += "_";
        }
        return free;
    }

    static String plain(String key) {
        return key.replaceAll("[^\\p{L}\\p{N}_]", "_");
    }

    /** As in {@code UNIT_PRICE}. */
    static String constant(String key) {
        return plain(key).replaceAll("(?<=[\\p{Ll}\\p{N}])(?=\\p{Lu})", "_").toUpperCase(Locale.ROOT);
    }

    static String capitalized(String key) {
        String plain = plain(key);
        int first = plain.isEmpty() ? 0 : plain.offsetByCodePoints(0, 1);
        return plain.substring(0, first).toUpperCase(Locale.ROOT) + plain.substring(first);
    }
}
