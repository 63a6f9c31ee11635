package eo.control.internal.feed;

import static eo.control.internal.entity.EntityAccess.ENTITIES;

import eo.control.EOClassDescription;
import eo.control.EORowChange;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The inside of a change feed: a ring of notices, in which each reader keeps its own position. Thread-safe. */
public final class ChangeRing {
    private static final int CAPACITY = 1 << 14;

    /** A larger save names its entities, so that it does not push every reader off the feed. */
    private static final int MAX_PER_SAVE = CAPACITY / 4;

    private record Entry(long position, Object author, Notice notice) {}

    private final AtomicReferenceArray<@Nullable Entry> ring = new AtomicReferenceArray<>(CAPACITY);

    // Written under the ring's monitor, after a whole save is in the ring. Readers take no lock.
    private volatile long end;

    /** Told on the saver's thread, so they only take a note. One for each shared context in use, and each bound context. */
    private final List<Consumer<Collection<Notice>>> listeners = new CopyOnWriteArrayList<>();

    public long end() {
        return end;
    }

    public void addListener(Consumer<Collection<Notice>> listener) {
        listeners.add(listener);
    }

    public void removeListener(Consumer<Collection<Notice>> listener) {
        listeners.remove(listener);
    }

    public void publish(Object author, List<EORowChange> changes, Set<Notice> twins) {
        List<Notice> rows = changes.size() <= MAX_PER_SAVE ? Notice.forRows(changes) : null;
        append(author, rows != null && rows.size() <= MAX_PER_SAVE ? rows : Notice.forEntities(entitiesOf(changes)));
        if (!twins.isEmpty()) {
            // Unsigned, because after an asynchronous save the author needs them too.
            append(
                    this,
                    twins.size() <= MAX_PER_SAVE
                            ? twins
                            : Notice.forEntities(
                                    entitiesOf(changes).flatMap(entity -> ENTITIES.twins(entity).stream())));
        }
    }

    private static Stream<EOClassDescription> entitiesOf(List<EORowChange> changes) {
        return changes.stream().map(change -> change.row().classDescription()).distinct();
    }

    public void append(Object author, Collection<Notice> notices) {
        synchronized (ring) {
            long position = end;
            for (Notice notice : notices) {
                ring.set((int) (position % CAPACITY), new Entry(position, author, notice));
                position++;
            }
            end = position;
        }
        listeners.forEach(listener -> listener.accept(notices));
    }

    /** Passes on what others published between two positions, or "everything" if some of it has been overwritten. */
    public void read(long from, long to, Object reader, Consumer<Notice> out) {
        for (long position = from; position < to; position++) {
            Entry entry = ring.get((int) (position % CAPACITY));
            if (entry == null || entry.position() != position) {
                out.accept(Notice.EVERYTHING);
                return;
            }
            if (!entry.author().equals(reader)) {
                out.accept(entry.notice());
            }
        }
    }
}
