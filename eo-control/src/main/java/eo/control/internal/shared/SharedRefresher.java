package eo.control.internal.shared;

import static eo.control.internal.entity.Entities.rootNameOf;
import static eo.control.internal.report.ErrorAccess.ERRORS;

import eo.control.EOGenericRecord;
import eo.control.EOSharedEditingContext;
import eo.control.EOSnapshot;
import eo.control.EOUsageException;
import eo.control.internal.feed.Notice;
import eo.control.internal.lock.LockFailure;
import eo.control.internal.lock.SharedContextLock;
import eo.control.internal.lock.SharedRefreshLock;
import eo.control.internal.queue.SerialTask;
import eo.control.internal.report.AfterTheFact;
import eo.control.internal.report.PublicLock;
import eo.control.internal.store.Coordinator;
import eo.control.internal.store.RowSource;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a shared context's view up to date. A refresh reads without the context's lock, and then takes the write lock
 * only to swap the view. Refreshes take turns, whether a caller or the background thread runs them.
 */
public final class SharedRefresher {
    private static final Logger LOG = LoggerFactory.getLogger(EOSharedEditingContext.class);

    private final EOSharedEditingContext context;
    private final SharedContextLock lock;
    private final Coordinator coordinator;
    private final RowSource source;
    private final Function<EOSnapshot, EOGenericRecord> newObject;
    private final PublicLock turn;
    private final SerialTask background = new SerialTask("eo-shared-refresher", this::refreshInBackground);
    private final Consumer<Collection<Notice>> listener = this::note;

    /** The entities that were saved since a refresh last began. */
    private final Set<String> changed = ConcurrentHashMap.newKeySet();

    // Written under the turn; read by anyone. The view is also written under the context's write lock.
    private volatile Set<String> watched = Set.of();
    private volatile SharedView view = SharedView.EMPTY;

    // Guarded by the turn: the view whose new objects are running their hooks.
    private @Nullable SharedView waking;

    public SharedRefresher(
            EOSharedEditingContext context,
            SharedContextLock lock,
            Coordinator coordinator,
            RowSource source,
            Function<EOSnapshot, EOGenericRecord> newObject) {
        this.context = context;
        this.lock = lock;
        this.coordinator = coordinator;
        this.source = source;
        this.newObject = newObject;
        this.turn = new PublicLock(new SharedRefreshLock(coordinator.stack.policy()));
    }

    public SharedView view() {
        return turn.isLockedByCurrentThread() && waking != null ? waking : view;
    }

    /** Runs on the saver's thread, so it waits for nothing. */
    private void note(Collection<Notice> notices) {
        Set<String> entities = watched;
        boolean any = false;
        for (Notice notice : notices) {
            String entity = notice instanceof Notice.Row row
                    ? row.id().entityName()
                    : notice instanceof Notice.Entity named ? named.name() : null;
            if (notice instanceof Notice.Everything) {
                any |= changed.addAll(entities);
            } else if (entity != null && entities.contains(entity)) {
                any |= changed.add(entity);
            }
        }
        if (any) {
            background.request();
        }
    }

    /** Adds bindings, each in place of one with its entity and name. If reading fails, nothing is bound. */
    public void bind(List<SharedBinding> added) {
        inTurn(() -> {
            List<SharedBinding> bindings = new ArrayList<>(view.results.keySet());
            for (SharedBinding binding : added) {
                bindings.removeIf(other ->
                        other.entity().equals(binding.entity()) && other.name().equals(binding.name()));
                bindings.add(binding);
                changed.add(rootNameOf(binding.entity()));
            }
            watch(bindings);
            refresh(bindings);
        });
    }

    /** Brings in all that was saved before this call. */
    public void catchUp() {
        inTurn(() -> {
            if (!changed.isEmpty()) {
                refresh(view.results.keySet());
            }
        });
    }

    public void rereadEverything() {
        inTurn(source::forgetEverything);
        catchUp();
    }

    private void inTurn(Runnable work) {
        checkMayRefresh();
        if (turn.isLockedByCurrentThread()) {
            throw new EOUsageException("Cannot bind or refresh from the awakeFromFetch of a shared object.");
        }
        background.interruptibly(turn::lock);
        try {
            work.run();
        } finally {
            turn.unlock();
        }
    }

    private void checkMayRefresh() {
        if (context.isLockedByCurrentThread()) {
            throw new EOUsageException("Binding and refreshing run SQL, which must not happen under the write lock of "
                    + context + ". Unlock it first: they take it themselves.");
        }
        try {
            lock.checkNotReading();
        } catch (LockFailure failure) {
            throw ERRORS.lockError(failure);
        }
    }

    /** Starts to listen before the first read, so that no save slips between the two. */
    private void watch(List<SharedBinding> bindings) {
        boolean first = watched.isEmpty();
        Set<String> entities = new HashSet<>(watched);
        bindings.forEach(binding -> entities.addAll(binding.dependsOn()));
        SharedBinding.sharedEntities(bindings).forEach(entity -> entities.add(rootNameOf(entity)));
        watched = entities;
        if (first) {
            coordinator.feeds().forEach(feed -> feed.addListener(listener));
        }
    }

    private void refresh(Collection<SharedBinding> bindings) {
        Set<String> taken = Set.copyOf(changed);
        changed.removeAll(taken);
        boolean done = false;
        try {
            SharedRead read = new SharedRead(source, bindings, view, taken);
            List<EOGenericRecord> added = new ArrayList<>();
            SharedView next = view.next(read.results, read.rows.values(), row -> {
                EOGenericRecord object = newObject.apply(row);
                added.add(object);
                return object;
            });
            waking = next;
            added.forEach(object -> AfterTheFact.run(object, () -> object.awakeFromFetch(context)));
            background.interruptibly(() -> context.withLock(() -> {
                view = next;
            }));
            done = true;
        } finally {
            waking = null;
            if (!done && !view.results.isEmpty()) {
                changed.addAll(taken);
                background.requestLater();
            }
        }
    }

    private void refreshInBackground() {
        try {
            catchUp();
        } catch (RuntimeException | Error e) {
            if (!background.isClosed()) {
                LOG.warn("The shared context could not be refreshed. It keeps its rows, and will try again.", e);
                background.requestLater();
            }
        }
    }

    public void close() {
        coordinator.feeds().forEach(feed -> feed.removeListener(listener));
        background.close();
    }
}
