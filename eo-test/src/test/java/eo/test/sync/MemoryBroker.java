package eo.test.sync;

import static org.assertj.core.api.Assertions.assertThat;

import eo.access.EOChangeTransport;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A transport of a user's own, within one JVM, that can be made to fail. Each URI {@code memory://name} has one. */
public final class MemoryBroker implements EOChangeTransport {
    private static final Map<String, MemoryBroker> ALL = new ConcurrentHashMap<>();

    /** Found as a service. */
    public static final class Finder implements Provider {
        @Override
        public Optional<EOChangeTransport> transportFor(URI uri) {
            return uri.getScheme().equals("memory") ? Optional.of(ALL.get(uri.getHost())) : Optional.empty();
        }
    }

    /** Sees each message, and says whether it arrives. */
    interface Filter {
        boolean passes(String message) throws IOException;
    }

    final URI uri = URI.create("memory://" + UUID.randomUUID());
    /** The relay's messages that were sent, each without its version and sender. */
    final Queue<String> sent = new ConcurrentLinkedQueue<>();

    volatile Filter filter = message -> true;

    private final Map<BlockingQueue<String>, String> channels = new ConcurrentHashMap<>();

    MemoryBroker() {
        ALL.put(uri.getHost(), this);
    }

    Set<String> channels() {
        return Set.copyOf(channels.values());
    }

    @Override
    public int maxLength() {
        return 1_000;
    }

    @Override
    public void send(String channel, String message) throws IOException {
        assertThat(message).hasSizeLessThanOrEqualTo(maxLength());
        if (filter.passes(message)) {
            message.lines().skip(1).forEach(line -> sent.add(line.replaceFirst("^eo1 \\S+ ", "")));
            channels.forEach((queue, name) -> {
                if (name.equals(channel)) {
                    queue.add(message);
                }
            });
        }
    }

    @Override
    public Subscription subscribe(String channel) {
        BlockingQueue<String> queue = new LinkedBlockingQueue<>();
        channels.put(queue, channel);
        return new Subscription() {
            @Override
            public List<String> receive() throws IOException {
                try {
                    return Stream.ofNullable(queue.poll(20, TimeUnit.MILLISECONDS))
                            .toList();
                } catch (InterruptedException e) {
                    throw new IOException(e);
                }
            }

            @Override
            public void close() {
                channels.remove(queue);
            }
        };
    }

    @Override
    public void close() {}
}
