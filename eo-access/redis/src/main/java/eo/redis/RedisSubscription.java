package eo.redis;

import eo.access.EOChangeTransport;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.JedisPubSub;

/** The client's subscription never returns, so it has a thread of its own, which hands the messages over. */
final class RedisSubscription implements EOChangeTransport.Subscription {
    private static final int POLL_MILLIS = 200;
    /** A listener that is further behind does better to start anew. */
    private static final int MAX_CHARACTERS = 16_000_000;

    private final RedisServer server;
    private final Jedis connection;
    private final BlockingQueue<String> arrived = new LinkedBlockingQueue<>();
    private final AtomicInteger characters = new AtomicInteger();
    private final CountDownLatch answered = new CountDownLatch(1);
    private volatile @Nullable IOException failure;
    private volatile boolean isClosed;

    private RedisSubscription(RedisServer server) throws IOException {
        this.server = server;
        this.connection = server.connect();
    }

    static RedisSubscription open(RedisServer server, String channel) throws IOException {
        RedisSubscription subscription = new RedisSubscription(server);
        Thread reader = new Thread(null, () -> subscription.read(channel), "eo-redis-subscriber", 0, false);
        reader.setDaemon(true);
        reader.start();
        try {
            subscription.awaitAnswer();
            return subscription;
        } catch (IOException e) {
            subscription.close();
            throw e;
        }
    }

    private void awaitAnswer() throws IOException {
        try {
            if (!answered.await(RedisServer.TIMEOUT_MILLIS, TimeUnit.MILLISECONDS)) {
                throw server.failure(new TimeoutException("It did not answer in time."));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw server.failure(e);
        }
        checkSound();
    }

    private void read(String channel) {
        try {
            connection.subscribe(
                    new JedisPubSub() {
                        @Override
                        public void onSubscribe(String name, int count) {
                            // The client connects again if it was closed just before.
                            if (isClosed) {
                                throw new IllegalStateException("It was closed.");
                            }
                            answered.countDown();
                        }

                        @Override
                        public void onMessage(String name, String message) {
                            if (characters.addAndGet(message.length()) > MAX_CHARACTERS) {
                                throw new IllegalStateException(
                                        "Messages arrive faster than this process takes them in.");
                            }
                            arrived.add(message);
                        }
                    },
                    channel);
            throw new IllegalStateException("The subscription has ended.");
        } catch (RuntimeException | Error e) {
            failure = server.failure(e);
        } finally {
            RedisServer.close(connection);
            answered.countDown();
        }
    }

    private void checkSound() throws IOException {
        IOException known = failure;
        if (known != null) {
            throw known;
        }
    }

    @Override
    public List<String> receive() throws IOException {
        checkSound();
        List<String> messages = new ArrayList<>();
        try {
            Optional.ofNullable(arrived.poll(POLL_MILLIS, TimeUnit.MILLISECONDS))
                    .ifPresent(messages::add);
        } catch (InterruptedException e) {
            // The stack ends its listener by other means.
        }
        arrived.drainTo(messages);
        messages.forEach(message -> characters.addAndGet(-message.length()));
        return messages;
    }

    @Override
    public void close() {
        isClosed = true;
        RedisServer.close(connection);
    }
}
