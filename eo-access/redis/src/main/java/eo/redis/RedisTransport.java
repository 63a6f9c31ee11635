package eo.redis;

import eo.access.EOChangeTransport;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.Jedis;

/** One connection for publishing, and one for each subscription. */
final class RedisTransport implements EOChangeTransport {
    /** It fits in a socket's buffers, so that no write waits for a server that has stopped reading. */
    private static final int MAX_LENGTH = 32_000;

    private final RedisServer server;
    /** One thread sends, and another may close. */
    private final AtomicReference<@Nullable Jedis> publisher = new AtomicReference<>();

    private volatile boolean isClosed;

    RedisTransport(RedisServer server) {
        this.server = server;
    }

    @Override
    public int maxLength() {
        return MAX_LENGTH;
    }

    @Override
    public void send(String channel, String message) throws IOException {
        Jedis connection = publisher.getAndSet(null);
        if (connection == null) {
            connection = server.connect();
        }
        try {
            connection.publish(channel, message);
        } catch (RuntimeException e) {
            RedisServer.close(connection);
            throw server.failure(e);
        }
        publisher.set(connection);
        if (isClosed) {
            close();
        }
    }

    @Override
    public Subscription subscribe(String channel) throws IOException {
        return RedisSubscription.open(server, channel);
    }

    @Override
    public void close() {
        isClosed = true;
        RedisServer.close(publisher.getAndSet(null));
    }
}
