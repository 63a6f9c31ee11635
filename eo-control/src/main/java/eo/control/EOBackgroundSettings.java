package eo.control;

import static java.util.Objects.requireNonNull;

import eo.control.internal.queue.QueueSettings;
import java.time.Duration;
import java.util.concurrent.Executor;

/** Where a stack's queues run, and their limits. Immutable. */
public final class EOBackgroundSettings {
    final QueueSettings values;

    private EOBackgroundSettings(QueueSettings values) {
        this.values = values;
    }

    /** Up to 64 threads of the stack's own, 10,000 waiting in each queue, and 10 s to finish when it closes. */
    public static EOBackgroundSettings defaults() {
        return new EOBackgroundSettings(QueueSettings.DEFAULTS);
    }

    /** Runs the contexts' queues on the application's executor, which the stack never shuts down. */
    public EOBackgroundSettings withExecutor(Executor own) {
        return new EOBackgroundSettings(
                new QueueSettings(requireNonNull(own), values.queueLimit(), values.closeTimeout()));
    }

    /** Limits what may wait in each context's queue, in the writer's, and as background tasks. */
    public EOBackgroundSettings withQueueLimit(int limit) {
        if (limit < 1) {
            throw new IllegalArgumentException("A queue has room for at least one, not " + limit + ".");
        }
        return new EOBackgroundSettings(new QueueSettings(values.executor(), limit, values.closeTimeout()));
    }

    /** How long closing the stack waits for queued work, before it fails the futures of what is left. */
    public EOBackgroundSettings withCloseTimeout(Duration timeout) {
        if (timeout.isNegative()) {
            throw new IllegalArgumentException("The close timeout cannot be negative, but is " + timeout + ".");
        }
        return new EOBackgroundSettings(new QueueSettings(values.executor(), values.queueLimit(), timeout));
    }
}
