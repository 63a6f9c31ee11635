package eo.access;

import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Optional;

/**
 * Carries short texts between the servers that share a database. Implement it to let {@link
 * EOStack.Builder#synchronizeProcesses(URI)} use a message broker of your own.
 *
 * <p>A transport may lose messages. The stack numbers them, notices a gap, and connects again. It calls {@link #send} on
 * one thread and receives on another, and no save waits for either. It logs the text of an {@link IOException}, so keep
 * passwords out of that. Each call has to end within a few seconds, also when the broker is silent.
 *
 * @since 1.1
 */
public interface EOChangeTransport extends AutoCloseable {
    /** The most ASCII characters in one message, at least 1,000. */
    int maxLength();

    /** Sends a message to all who subscribe to the channel, this process included. It connects if it has to. */
    void send(String channel, String message) throws IOException;

    /** Returns once every later message on the channel will arrive. */
    Subscription subscribe(String channel) throws IOException;

    /** Closes what {@link #send} has opened. The stack closes its subscriptions itself. */
    @Override
    void close();

    /** The messages of one channel, each sender's in the order in which it sent them. */
    interface Subscription extends AutoCloseable {
        /** Waits up to a quarter of a second for messages. Once it has thrown, the stack subscribes anew. */
        List<String> receive() throws IOException;

        @Override
        void close();
    }

    /** Makes the transport for some URIs. The stack finds providers with {@link java.util.ServiceLoader}. */
    interface Provider {
        /** Empty if the URI's scheme is another provider's. It need not connect yet. */
        Optional<EOChangeTransport> transportFor(URI uri);
    }
}
