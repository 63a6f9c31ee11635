package eo.control.internal.index;

import static eo.control.internal.entity.GlobalIDs.resolved;
import static eo.control.internal.index.MarkAccess.MARKS;
import static eo.control.internal.row.Records.isFault;
import static eo.control.internal.row.Records.isShared;

import eo.control.EOGenericRecord;
import eo.control.EOGlobalID;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One instance per row: held strongly during the hold that uses it, and weakly from the next one on. */
public final class IdentityMap {
    /** A row that the writer has just stored may be that of a new object, which still has its temporary ID. */
    public interface NewKeys {
        /** If so, gives the object this ID, and returns true. */
        boolean adopts(EOGlobalID id);
    }

    private static final class Weak extends WeakReference<EOGenericRecord> {
        EOGlobalID id;

        Weak(EOGenericRecord object, EOGlobalID id, ReferenceQueue<EOGenericRecord> queue) {
            super(object, queue);
            this.id = id;
        }
    }

    private static final int SMALL = 64;

    private final NewKeys newKeys;

    /** In an object's number of a hold: that hold has read its baseline from the store. */
    private static final int READ = 1;

    /** Counts the holds in which the context has moved on, in steps that leave room for {@link #READ}. */
    private int hold = 2;

    /** An object, or once it has outlived a hold, its {@link Weak}. */
    private final IdTable entries = new IdTable() {
        @Override
        EOGlobalID idOf(Object entry) {
            return entry instanceof Weak weak ? weak.id : MARKS.filedID((EOGenericRecord) entry);
        }
    };

    @SuppressWarnings("NonApiType") // For its capacity.
    private ArrayList<EOGenericRecord> pinned = new ArrayList<>(2);

    private @Nullable ReferenceQueue<EOGenericRecord> collected;

    public IdentityMap(NewKeys newKeys) {
        this.newKeys = newKeys;
    }

    public @Nullable EOGenericRecord get(EOGlobalID id) {
        EOGenericRecord object = unwrap(entries.get(resolved(id)));
        return (object == null || isFault(object)) && newKeys.adopts(id) ? unwrap(entries.get(id)) : object;
    }

    private static @Nullable EOGenericRecord unwrap(@Nullable Object entry) {
        return entry instanceof Weak weak ? weak.get() : (EOGenericRecord) entry;
    }

    public void add(EOGenericRecord object) {
        MARKS.refile(object);
        entries.put(object);
        MARKS.setLastHold(object, hold);
        pinned.add(object);
    }

    /** Some of that many rows may be here already, so only those beyond what is here are sure to need room. */
    public void expect(int rows) {
        entries.makeRoomFor(Math.max(0, rows - entries.size()));
        if (rows > SMALL) {
            pinned.ensureCapacity(rows);
        }
    }

    public void remove(EOGenericRecord object) {
        if (object.equals(get(object.globalID()))) {
            entries.remove(object.globalID());
        }
    }

    /** Files an object under its permanent ID. Returns the object that had that ID until now, if any. */
    public @Nullable EOGenericRecord rekey(EOGlobalID temporary) {
        Object entry = entries.remove(temporary);
        if (entry instanceof Weak weak) {
            weak.id = resolved(temporary);
        }
        EOGenericRecord object = unwrap(entry);
        if (object != null) {
            MARKS.refile(object);
        }
        return entry == null ? null : unwrap(entries.put(entry));
    }

    /** For an object with a new ID that may be in no map. One that is has been {@linkplain #rekey rekeyed}. */
    public static void refile(EOGenericRecord object) {
        MARKS.refile(object);
    }

    /** Whether this hold has seen the object. The sign says whether a stream has let go of it since. */
    public boolean isPinned(EOGenericRecord object) {
        return (Math.abs(MARKS.lastHold(object)) & ~READ) == hold;
    }

    public boolean wasRead(EOGenericRecord object) {
        return MARKS.lastHold(object) == (hold | READ);
    }

    /** The object is pinned. */
    public void setRead(EOGenericRecord object, boolean read) {
        MARKS.setLastHold(object, read ? hold | READ : hold);
    }

    public void leaveUnpinned(EOGenericRecord object) {
        MARKS.setLastHold(object, hold);
    }

    public void pin(EOGenericRecord object) {
        if ((MARKS.lastHold(object) & ~READ) != hold && !isShared(object)) {
            MARKS.setLastHold(object, hold);
            pinned.add(object);
        }
    }

    /** Lets the objects of the last hold be collected, and drops the entries of those that were. */
    public void unpinAll() {
        hold += 2;
        if (!pinned.isEmpty() || collected != null) {
            weakenFrom(0);
        }
    }

    /** A place in the list of what the current hold has used. */
    public record Mark(int hold, int size) {}

    public Mark mark() {
        return new Mark(hold, pinned.size());
    }

    /** Lets what a stream has used be collected. While such an object lives it stays as it is, and its next use holds it again. */
    public void weakenSince(Mark mark) {
        if (mark.hold() == hold && mark.size() < pinned.size()) {
            weakenFrom(mark.size());
        }
    }

    private void weakenFrom(int first) {
        ReferenceQueue<EOGenericRecord> queue = collected != null ? collected : new ReferenceQueue<>();
        collected = queue;
        List<EOGenericRecord> used = pinned.subList(first, pinned.size());
        for (EOGenericRecord object : used) {
            MARKS.setLastHold(object, (MARKS.lastHold(object) & ~READ) == hold ? -hold : MARKS.lastHold(object));
            EOGlobalID id = object.globalID();
            if (object.equals(entries.get(id))) {
                entries.put(new Weak(object, id, queue));
            }
        }
        if (first == 0 && pinned.size() > SMALL) {
            pinned = new ArrayList<>();
        } else {
            used.clear();
        }
        while (queue.poll() instanceof Weak weak) {
            if (weak.equals(entries.get(weak.id))) {
                entries.remove(weak.id);
            }
        }
    }

    public List<EOGenericRecord> objects() {
        List<EOGenericRecord> objects = new ArrayList<>(entries.size());
        entries.forEach(entry -> {
            EOGenericRecord object = unwrap(entry);
            if (object != null) {
                objects.add(object);
            }
        });
        return objects;
    }

    public void clear() {
        entries.clear();
        pinned = new ArrayList<>();
    }
}
