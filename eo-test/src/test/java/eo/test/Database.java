package eo.test;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The databases of the suite. A server takes part if a property or an environment variable gives its URL. */
enum Database {
    H2,
    POSTGRESQL,
    MARIADB;

    static Stream<Database> configured() {
        return Stream.of(values())
                .filter(database -> database == H2 || database.url().isPresent());
    }

    static boolean hasPostgreSQL() {
        return POSTGRESQL.url().isPresent();
    }

    Optional<String> url() {
        String property = System.getProperty(
                "eo." + name().toLowerCase(Locale.ROOT) + ".url", System.getenv("EO_" + name() + "_URL"));
        return Optional.ofNullable(this == H2 ? null : property).filter(url -> !url.isBlank());
    }

    /** A table of whole numbers, in a column named x. */
    String series(int first, int last) {
        return switch (this) {
            case H2 -> "system_range(" + first + ", " + last + ")";
            case POSTGRESQL -> "generate_series(" + first + ", " + last + ") as s(x)";
            case MARIADB -> "(select cast(seq as signed) as x from seq_" + first + "_to_" + last + ") as s";
        };
    }

    String pick(String h2, String postgresql, String mariadb) {
        return this == H2 ? h2 : this == POSTGRESQL ? postgresql : mariadb;
    }
}
