package eo.codegen;

import eo.access.EODialect;
import org.jooq.SQLDialect;

/** The databases that a command or a goal can name, each as its JDBC URLs do after {@code jdbc:}. */
public enum Product {
    H2(EODialect.H2, SQLDialect.H2),
    POSTGRESQL(EODialect.POSTGRESQL, SQLDialect.POSTGRES),
    MARIADB(EODialect.MARIADB, SQLDialect.MARIADB),
    MYSQL(EODialect.MARIADB, SQLDialect.MYSQL);

    /** Those that it takes from a bundle. */
    public final EODialect prototypes;

    public final SQLDialect sql;

    Product(EODialect prototypes, SQLDialect sql) {
        this.prototypes = prototypes;
        this.sql = sql;
    }
}
