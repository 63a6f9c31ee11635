package eo.control.internal.feed;

import java.util.Collection;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The inside of a change feed: a ring of notices, in which each reader keeps its own position. Thread-safe. */
public final class ChangeRing implements NoticeSink {
    static final int CAPACITY = 1 << 14;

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

    @Override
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
