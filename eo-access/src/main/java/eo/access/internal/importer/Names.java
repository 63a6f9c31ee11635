package eo.access.internal.importer;

import eo.access.internal.model.SqlNames;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;

/** Gives out the names of entities, or of one entity's keys. */
final class Names {
    /** In lower case, since entities become files. */
    private final Set<String> taken = new HashSet<>();

    String take(String wanted) {
        String name = wanted;
        for (int n = 2; !taken.add(name.toLowerCase(Locale.ROOT)); n++) {
            name = wanted + n;
        }
        return name;
    }

    boolean isTaken(String name) {
        return taken.contains(name.toLowerCase(Locale.ROOT));
    }

    void giveBack(String name) {
        taken.remove(name.toLowerCase(Locale.ROOT));
    }

    static String ofKey(String sqlName) {
        String name = SqlNames.camelCase(sqlName);
        return name.isEmpty() ? "unnamed" : SqlNames.isKey(name) ? name : "_" + name;
    }

    static String ofEntity(String sqlName) {
        return SqlNames.capitalized(singular(ofKey(sqlName)));
    }

    private static String singular(String noun) {
        return noun.matches("(?i).*(ss|us|is|series|species|news)|.{0,2}s")
                ? noun
                : noun.replaceFirst("(?<=[Mm]ov|[Cc]ook)ies$", "ie")
                        .replaceFirst("ies$", "y")
                        .replaceFirst("(?<=ss|x|ch|sh|tus)es$|s$", "");
    }

    static String plural(String noun) {
        return noun.matches(".*[^aeiou]y")
                ? noun.substring(0, noun.length() - 1) + "ies"
                : noun.matches(".*(s|x|ch|sh)") ? noun + "es" : noun + "s";
    }
}
