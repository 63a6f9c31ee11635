package eo.access.internal.sync;

import eo.access.internal.dialect.Dialect;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.control.EOUsageException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.jooq.SQLDialect;

/** Carries short messages between the processes that use one database. Thread-safe. */
interface ChangeTransport {
    /** How processes on this database tell one another of their commits. */
    static ChangeTransport of(Dialect dialect, BorrowedConnection link) {
        if (dialect.dsl.dialect() == SQLDialect.POSTGRES) {
            return new PostgreSQLTransport(dialect, link);
        }
        throw new EOUsageException("synchronizeProcesses needs PostgreSQL, and this database is "
                + dialect.dsl.dialect().getName()
                + ". Leave it off: saves are checked against other processes' changes in any case.");
    }

    /** The most ASCII characters in one message. */
    int maxLength();

    /** Sends a message if, and when, the link's transaction commits. */
    void send(BorrowedConnection link, String message);

    /** Starts to listen on a connection, which the result then owns, also if this fails. */
    Subscription subscribe(Connection connection) throws SQLException;

    /** The messages from some moment on, in the order of their commits. Used by one thread. */
    interface Subscription extends AutoCloseable {
        /** Waits a moment for messages. Throws if any may have been lost. */
        List<String> receive() throws SQLException;

        @Override
        void close() throws SQLException;
    }
}
