package eo.test.random;

import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** A pool that can keep the stack's writer waiting for its connection. */
final class Gate extends HikariDataSource {
    private static final int PATIENCE_SECONDS = 20;

    private volatile CountDownLatch opened = new CountDownLatch(0);
    private volatile Thread keeper;

    Gate(String url) {
        setJdbcUrl(url);
        setMinimumIdle(0);
    }

    /** No other thread gets a connection until the work is done. */
    void shutDuring(Runnable work) {
        keeper = Thread.currentThread();
        opened = new CountDownLatch(1);
        try {
            work.run();
        } finally {
            opened.countDown();
        }
    }

    @Override
    public Connection getConnection() throws SQLException {
        try {
            if (!Thread.currentThread().equals(keeper) && !opened.await(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
                throw new AssertionError("A context is waiting for a write that it need not wait for.");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new SQLException(e);
        }
        return super.getConnection();
    }
}
