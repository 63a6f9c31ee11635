package eo.test.stack;

import static eo.test.fixture.Library.MODEL;
import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.newAuthor;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import eo.access.EODatabaseException;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOFetchSpecification;
import eo.control.EOUsageException;
import eo.test.EOLogCapture;
import eo.test.fixture.Library;
import eo.test.fixture.LibraryCase;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StackTest extends LibraryCase {
    @Test
    void aFileDatabaseKeepsItsRowsAndSchema(@TempDir Path folder) {
        for (int run = 1; run <= 2; run++) {
            try (EOStack stack = EOStack.builder()
                    .model(MODEL)
                    .url("jdbc:h2:" + folder.resolve("db"))
                    .credentials("sa", "pw")
                    .build()) {
                stack.createSchema();
                Library.asPeer(stack, ec -> newAuthor(ec, "a"));
                int expected = run;
                Library.asPeer(
                        stack,
                        ec -> assertThat(ec.objectsWithFetchSpecification(EOFetchSpecification.of("Author")))
                                .hasSize(expected));
            }
        }
    }

    @Test
    void sqlIsLoggedWithoutValuesUnlessAsked() {
        try (EOLogCapture log = EOLogCapture.ofSQL();
                EOStack open = EOStack.builder()
                        .model(MODEL)
                        .dataSource(eo.dataSource())
                        .logBoundValues(true)
                        .build()) {
            asPeer(ec -> book(ec, 1).setTitle("private"));
            assertThat(log.messages())
                    .anyMatch(line -> line.startsWith("update"))
                    .contains("commit")
                    .noneMatch(line -> line.contains("private"));
            Library.asPeer(open, ec -> book(ec, 1).setTitle("two\nlines"));
            assertThat(log.messages()).anyMatch(line -> line.contains("two lines"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"jdbc:none:db?password=hunter2", "jdbc:h2:mem:x;PASSWORD=hunter2;NO_SUCH_SETTING=1"})
    void aFailedConnectionShowsNoPassword(String url) {
        assertThatThrownBy(EOStack.builder().model(MODEL).url(url)::build)
                .isInstanceOf(EODatabaseException.class)
                .hasMessageContaining("Could not get a connection")
                .hasMessageNotContaining("hunter2")
                .hasNoCause();
    }

    @Test
    void aMissingTableIsNamed(EOEditingContext ec) {
        eo.sql("drop table review");
        assertThatThrownBy(() -> find(ec, "Review", 1))
                .isInstanceOf(EODatabaseException.class)
                .hasMessageContaining("\"REVIEW\" not found");
    }

    @Test
    void aUsersConnectionsComeBackAsTheyWereLent() throws SQLException {
        try (Connection lent = eo.dataSource().getConnection()) {
            lent.setAutoCommit(false);
            lent.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
            Object unclosable = Proxy.newProxyInstance(
                    getClass().getClassLoader(),
                    new Class<?>[] {Connection.class},
                    (proxy, method, arguments) ->
                            method.getName().equals("close") ? null : method.invoke(lent, arguments));
            DataSource single = (DataSource) Proxy.newProxyInstance(
                    getClass().getClassLoader(),
                    new Class<?>[] {DataSource.class},
                    (proxy, method, arguments) -> unclosable);
            try (EOStack stack =
                    EOStack.builder().model(MODEL).dataSource(single).build()) {
                Library.asPeer(stack, ec -> book(ec, 1).setTitle("saved"));
            }
            assertThat(stored("select title from book where id = 1")).isEqualTo("saved");
            assertThat(lent.getAutoCommit()).isFalse();
            assertThat(lent.getTransactionIsolation()).isEqualTo(Connection.TRANSACTION_SERIALIZABLE);
        }
    }

    @Test
    void badSettingsAndAClosedStackAreExplained(EOStack stack, EOEditingContext ec) {
        assertThatThrownBy(EOStack.builder()::build).hasMessageContaining("needs a model");
        assertThatThrownBy(EOStack.builder().model(MODEL).url("jdbc:h2:mem:")::build)
                .hasMessageContaining("name");
        assertThatThrownBy(EOStack.builder().model(MODEL).url("x").dataSource(eo.dataSource())::build)
                .hasMessageContaining("data source");
        assertThatThrownBy(() -> stack.database("Libary")).hasMessageContaining("'Library'?");
        stack.close();
        assertThatThrownBy(stack::newEditingContext).hasMessageContaining("closed");
        assertThatThrownBy(() -> book(ec, 1)).hasMessageContaining("closed");
    }

    @Test
    void synchronizingProcessesNeedsPostgreSQL() {
        assertThatThrownBy(EOStack.builder()
                        .model(MODEL)
                        .dataSource(eo.dataSource())
                        .synchronizeProcesses(true)::build)
                .isInstanceOf(EOUsageException.class)
                .hasMessageContaining("needs PostgreSQL, and this database is H2");
    }

    @Test
    void anApplicationsPoolServesBothAndOutlivesTheStack() throws SQLException {
        try (HikariDataSource pool = new HikariDataSource()) {
            pool.setJdbcUrl(eo.url());
            pool.setAutoCommit(false);
            pool.setMaximumPoolSize(2);
            try (Connection own = pool.getConnection();
                    Statement statement = own.createStatement();
                    EOStack stack = EOStack.builder()
                            .model(MODEL)
                            .dataSource(pool)
                            .checkSchema(true)
                            .build()) {
                statement.execute("update book set title = 'never' where id = 2");
                Library.asPeer(stack, ec -> book(ec, 1).setTitle(book(ec, 2).title()));
                own.rollback();
            }
            assertThat(pool.isRunning()).isTrue();
            assertThat(pool.getHikariPoolMXBean().getActiveConnections()).isZero();
        }
        assertThat(stored("select count(*) from book where title = 'Persuasion'"))
                .isEqualTo(2L);
    }
}
