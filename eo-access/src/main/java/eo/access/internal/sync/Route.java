package eo.access.internal.sync;

import eo.access.internal.jdbc.BorrowedConnection;
import eo.control.EOChangeRelay;
import java.io.IOException;
import java.util.List;

/** How one database's messages reach the other processes, and theirs reach us. Thread-safe. */
interface Route extends AutoCloseable {
    /** Hands on what arrives. Used by one thread. */
    interface Listening extends AutoCloseable {
        /** Waits a moment. Throws if it has to start anew. */
        void hear() throws IOException;

        @Override
        void close();
    }

    EOChangeRelay relay();

    /** Puts a message into the transaction, so that it goes out exactly if that commits. False if this route cannot. */
    boolean sendAtCommit(BorrowedConnection link, String message);

    /** For the messages that {@link #sendAtCommit} has left. It never waits, and never fails. */
    void sendAfterCommit(List<String> messages, boolean isInDoubt);

    /** Returns once it has heard a message of its own. */
    Listening listen() throws IOException;

    /** The listener has failed to connect once more. */
    void noteDeafness();

    @Override
    void close();
}
