package eo.access.internal.model;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns names of Java into names of SQL, and back. */
public final class SqlNames {
    private static final Pattern KEY = Pattern.compile("[\\p{L}_][\\p{L}\\p{M}\\p{N}_$]*");

    private static final int MAX_NAME = 63;

    private SqlNames() {}

    /** Whether a key path and a format string can spell this name. */
    public static boolean isKey(String name) {
        return KEY.matcher(name).matches();
    }

    public static String checked(String sqlName) {
        if (sqlName.isBlank()) {
            throw new IllegalArgumentException("The name of a table or column cannot be blank.");
        }
        return sqlName;
    }

    public static String snakeCase(String name) {
        return name.replaceAll("(?<=[\\p{Ll}\\p{N}])(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})", "_")
                .toLowerCase(Locale.ROOT);
    }

    public static String pascalCase(String sqlName) {
        return Arrays.stream(snakeCase(sqlName).split("[^\\p{L}\\p{N}]+", -1))
                .map(SqlNames::capitalized)
                .collect(Collectors.joining());
    }

    public static String camelCase(String sqlName) {
        String pascal = pascalCase(sqlName);
        return pascal.isEmpty() ? pascal : Character.toLowerCase(pascal.charAt(0)) + pascal.substring(1);
    }

    public static String capitalized(String word) {
        return word.isEmpty() ? word : Character.toUpperCase(word.charAt(0)) + word.substring(1);
    }

    /** A name in PostgreSQL's manner, {@code track_name_key}, short enough for every database. */
    public static String constraint(EOEntity entity, List<EOAttribute> attributes, String suffix) {
        String name = folded(Stream.of(
                                Stream.of(entity.tableName()),
                                attributes.stream().map(EOAttribute::columnName),
                                Stream.of(suffix))
                        .flatMap(parts -> parts)
                        .map(SqlNames::unquoted)
                        .collect(Collectors.joining("_")))
                .replaceAll("\\W", "_");
        return shortened(name);
    }

    public static String shortened(String name) {
        return name.length() <= MAX_NAME
                ? name
                : name.substring(0, MAX_NAME - 9) + "_" + HexFormat.of().toHexDigits(name.hashCode());
    }

    /** What two names share if they may be one name to a database. */
    public static String folded(String sqlName) {
        return unquoted(sqlName).toLowerCase(Locale.ROOT);
    }

    public static String unquoted(String sqlName) {
        return sqlName.length() > 2 && sqlName.startsWith("\"") && sqlName.endsWith("\"")
                ? sqlName.substring(1, sqlName.length() - 1)
                : sqlName;
    }
}
