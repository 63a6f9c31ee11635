package manual.use;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.access.EOTransaction;
import eo.control.EOEditingContext;
import eo.control.EOFetchSpecification;
import eo.control.EOOptimisticLockException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import javax.sql.DataSource;
import manual.fixture.ShopExamples;
import manual.fixture.Track;
import org.junit.jupiter.api.Test;

class TransactionsTest extends ShopExamples {
    @Test
    void aFlushWritesAndTheSaveCommits(EOEditingContext ec) {
        EOFetchSpecification<Track> unplayed =
                EOFetchSpecification.of(Track.class).where(Track.PLAYS.eq(0));
        Track track = track(ec, 2);
        // @start flush
        track.setPlays(0);
        ec.flushChanges();
        assertThat(ec.objectsWithFetchSpecification(unplayed)).contains(track);
        // @end
        assertThat(stored("select plays from track where id = 2")).isEqualTo(30);
        // @start flush
        ec.saveChanges(); // commits
        // @end
        assertThat(stored("select plays from track where id = 2")).isEqualTo(0);
    }

    // @start jdbc
    static class JdbcTransaction implements EOTransaction, AutoCloseable {
        private final Connection connection;
        private final List<Consumer<Outcome>> listeners = new ArrayList<>();
        private boolean hasEnded;

        JdbcTransaction(Connection connection) throws SQLException {
            this.connection = connection;
            connection.setAutoCommit(false);
        }

        @Override
        public Connection connection() {
            return connection;
        }

        @Override
        public void whenEnded(Consumer<Outcome> listener) {
            listeners.add(listener);
        }

        void commit() throws SQLException {
            Outcome outcome = Outcome.UNKNOWN; // if the commit throws
            try (connection) {
                connection.commit();
                outcome = Outcome.COMMITTED;
            } finally {
                end(outcome);
            }
        }

        @Override
        public void close() throws SQLException {
            if (!hasEnded) {
                try (connection) {
                    connection.rollback();
                } finally {
                    end(Outcome.ROLLED_BACK);
                }
            }
        }

        private void end(Outcome outcome) {
            hasEnded = true;
            listeners.forEach(listener -> listener.accept(outcome));
        }
    }
    // @end

    private void playAndRun(DataSource pool, String sql) throws SQLException {
        // @start join
        try (EOEditingContext ec = stack.newEditingContext();
                JdbcTransaction transaction = new JdbcTransaction(pool.getConnection())) {
            ec.lock(); // closing the context unlocks it
            stack.joinTransaction(ec, transaction);
            ec.objectWithPrimaryKeyValue(Track.class, 1).orElseThrow().setPlays(1);
            try (Statement statement = transaction.connection().createStatement()) {
                statement.executeUpdate(sql);
            }
            ec.saveChanges(); // writes and checks, and does not commit
            transaction.commit();
        }
        // @end
    }

    @Test
    void bothAreStoredOrNeither() throws SQLException {
        assertThatThrownBy(() -> playAndRun(eo.dataSource(), "update genre set nothing = 1"))
                .isInstanceOf(SQLException.class);
        assertThat(stored("select plays from track where id = 1")).isEqualTo(0);
        assertThatThrownBy(() -> playAndRun(eo.dataSource(), "update track set version = 7"))
                .isInstanceOf(EOOptimisticLockException.class);
        assertThat(stored("select count(*) from track where version = 7")).isEqualTo(0L);
        playAndRun(eo.dataSource(), "update genre set name = 'Pop' where id = 1");
        assertThat(stored("select plays from track where id = 1")).isEqualTo(1);
        assertThat(stored("select name from genre where id = 1")).isEqualTo("Pop");
    }
}
