package eo.access;

/** The databases that EO works with. */
public enum EODialect {
    /** H2, embedded or as a server. */
    H2("H2"),
    /** PostgreSQL. */
    POSTGRESQL("Postgresql"),
    /** MariaDB, which takes a bundle's MySQL prototypes. */
    MARIADB("MySQL"),
/** MySQL. */
MYSQL("MySQL");

    /** As in {@code EOJDBCPostgresqlPrototypes}. */
    final String prototypeName;

    EODialect(String prototypeName) {
        this.prototypeName = prototypeName;
    }
}
