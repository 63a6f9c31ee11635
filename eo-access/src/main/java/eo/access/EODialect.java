package eo.access;

/**
 * Chooses a bundle's prototypes, and the spelling of DDL. A switch over it may be exhaustive, so it never gains a constant:
 * for MySQL, load with {@link #MARIADB}, and see {@link EOModelGroup#ddlFor}.
 */
public enum EODialect {
    /** H2, embedded or as a server. */
    H2("H2"),
    /** PostgreSQL. */
    POSTGRESQL("Postgresql"),
    /** MariaDB, which takes a bundle's MySQL prototypes. */
    MARIADB("MySQL");

    /** As in {@code EOJDBCPostgresqlPrototypes}. */
    final String prototypeName;

    EODialect(String prototypeName) {
        this.prototypeName = prototypeName;
    }
}
