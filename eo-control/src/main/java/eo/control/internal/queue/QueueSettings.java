package eo.control.internal.queue;

import eo.control.EOBackgroundSettings;
import java.time.Duration;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** The values of an {@link EOBackgroundSettings}. Without an executor, queues run on the stack's own threads. */
public record QueueSettings(@Nullable Executor executor, int queueLimit, Duration closeTimeout) {
    public static final QueueSettings DEFAULTS = new QueueSettings(null, 10_000, Duration.ofSeconds(10));
}
