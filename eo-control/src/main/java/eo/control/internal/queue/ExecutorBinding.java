package eo.control.internal.queue;

import eo.control.EOEditingContext;
import eo.control.EOException;
import eo.control.internal.feed.ChangeRing;
import eo.control.internal.feed.Notice;
import java.lang.ref.WeakReference;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Has a context locked on its executor whenever there is news, so that it catches up there. Thread-safe. */
public final class ExecutorBinding implements Consumer<Collection<Notice>> {
    private static final Logger LOG = LoggerFactory.getLogger(EOEditingContext.class);

    /** Weak, because the feeds outlive a context that is simply dropped. */
    private final WeakReference<QueueOwner> owner;

    private final Executor executor;
    private final Executor relay;
    private final List<ChangeRing> feeds;
    private final AtomicBoolean pending = new AtomicBoolean();
    private volatile boolean ended;

    public ExecutorBinding(QueueOwner owner, Executor executor, StackThreads threads, List<ChangeRing> feeds) {
        this.owner = new WeakReference<>(owner);
        this.executor = executor;
        this.relay = threads.pool;
        this.feeds = feeds;
        feeds.forEach(feed -> feed.addListener(this));
    }

    @Override
    public void accept(Collection<Notice> notices) {
        wake();
    }

    /** Goes by way of our own pool: the user's executor might block the saver, or run the task on its thread. */
    public void wake() {
        if (!ended && pending.compareAndSet(false, true)) {
            pass(relay, () -> pass(executor, this::catchUp));
        }
    }

    private void pass(Executor next, Runnable task) {
        try {
            next.execute(task);
        } catch (RejectedExecutionException e) {
            // The context still catches up at its next lock.
            pending.set(false);
        }
    }

    private void catchUp() {
        pending.set(false);
        QueueOwner target = owner.get();
        if (target == null || target.isClosed()) {
            end();
        } else if (!ended) {
            try {
                target.context().withLock(() -> {});
            } catch (EOException e) {
                LOG.warn("{} could not catch up. It will at its next lock.", target.context(), e);
            }
        }
    }

    public void end() {
        ended = true;
        feeds.forEach(feed -> feed.removeListener(this));
    }
}
