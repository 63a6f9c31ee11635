package eo.access.internal.dialect;

import eo.access.EOEntity;
import eo.access.internal.catalog.Catalogue;
import eo.access.internal.catalog.MariaDBCatalogue;
import eo.access.internal.driver.MariaDBErrors;
import java.math.RoundingMode;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Collection;
import org.jooq.Name;
import org.jooq.SQLDialect;
import org.jspecify.annotations.Nullable;

/** MariaDB, where it differs from MySQL. */
final class MariaDBDialect extends MySQLFamilyDialect {
    MariaDBDialect(@Nullable DatabaseMetaData database, Collection<EOEntity> entities) throws SQLException {
        super(SQLDialect.MARIADB, new MariaDBErrors(), database, entities);
    }

    @Override
    String exactCollation() {
        return "utf8mb4_nopad_bin";
    }

    @Override
    public Catalogue catalogue(Connection connection) {
        return new MariaDBCatalogue(connection, hasEscapes());
    }

    @Override
    public RenderedSql inUtc(RenderedSql statement) {
        return new RenderedSql("set statement time_zone = '+00:00' for " + statement.text(), statement.parameters());
    }

    @Override
    public RenderedSql withoutIndex(RenderedSql update) {
        return new RenderedSql("set statement sql_safe_updates = 0 for " + update.text(), update.parameters());
    }

    @Override
    public Question hasSequence(Name sequence) {
        return new Question(
                "select 1 from information_schema.tables where table_type = 'SEQUENCE' and table_name = ? and table_schema = "
                        + (sequence.qualified() ? "?" : "database()"),
                nameAndSchema(sequence));
    }

    @Override
    public String forUpdate(String alias, @Nullable Duration timeout) {
        return " for update"
                + (timeout == null
                        ? ""
                        : " wait " + timeout.plusNanos(999_999_999).toSeconds());
    }

    /** A table of the Sequence engine would need a right of its own. */
    @Override
    public String nextValues(Name sequence) {
        return "select next value for " + dsl.render(sequence)
                + " from json_table(concat('[', substring(repeat(',0', ?), 2), ']'), '$[*]' columns (n for ordinality)) numbers";
    }

    @Override
    public RoundingMode timeRounding(int digits) {
        return RoundingMode.DOWN;
    }

    @Override
    public RenderedSql keepingZeros(RenderedSql insert) {
        return new RenderedSql(
                "set statement sql_mode = concat(@@sql_mode, ',NO_AUTO_VALUE_ON_ZERO') for " + insert.text(),
                insert.parameters());
    }

    @Override
    public ColumnSql columnSql() {
        return new MySQLFamilyColumns.OfMariaDB(this);
    }

    @Override
    public RenderedSql computingValues(RenderedSql update) {
        return new RenderedSql(
                "set statement sql_mode = concat(@@sql_mode, ',SIMULTANEOUS_ASSIGNMENT,STRICT_ALL_TABLES') for "
                        + update.text(),
                update.parameters());
    }

    @Override
    public Question identity() {
        return new Question("select concat_ws('/', @@hostname, @@port, @@datadir, database())");
    }
}
