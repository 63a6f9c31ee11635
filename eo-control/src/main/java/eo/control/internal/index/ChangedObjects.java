package eo.control.internal.index;

import static eo.control.internal.index.MarkAccess.MARKS;

import eo.control.EOGenericRecord;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A set of one context's objects, in the order in which they joined. Membership is a mark on the object, which only this
 * class writes, because hashing each object made a large insert measurably slower. Guarded by the context's lock.
 */
public final class ChangedObjects {
    /** May still have objects that have left, and then has one twice if it came back. The last entry counts. */
    private List<EOGenericRecord> joined = List.of();

    private int size;

    /** The entries before this one are known to have left. */
    private int first;

    /** The members, while nothing joins or leaves. */
    private @Nullable List<EOGenericRecord> listed;

    public boolean isEmpty() {
        return size == 0;
    }

    public boolean has(EOGenericRecord object) {
        return MARKS.isInChangeSet(object);
    }

    /** Without making a list, since a loop of edits may ask after each. */
    public boolean anyMatch(Predicate<EOGenericRecord> test) {
        if (size == 0) {
            return false;
        } else if (joined.size() > 2 * size) {
            dropLeavers();
        }
        // A loop that discards the oldest change each time would otherwise pass over all the earlier ones again.
        while (first < joined.size() && !MARKS.isInChangeSet(joined.get(first))) {
            first++;
        }
        return joined.subList(first, joined.size()).stream()
                .anyMatch(object -> MARKS.isInChangeSet(object) && test.test(object));
    }

    public void add(EOGenericRecord object) {
        if (MARKS.isInChangeSet(object)) {
            return;
        } else if (size == 0) {
            joined = new ArrayList<>();
            first = 0;
        } else if (joined.size() > 2 * size) {
            dropLeavers();
        }
        joined.add(object);
        MARKS.setInChangeSet(object, true);
        size++;
        listed = null;
    }

    public void remove(EOGenericRecord object) {
        if (MARKS.isInChangeSet(object)) {
            MARKS.setInChangeSet(object, false);
            size--;
            listed = null;
            joined = size == 0 ? List.of() : joined;
        }
    }

    public void clear() {
        all().forEach(this::remove);
    }

    /** Immutable. */
    public List<EOGenericRecord> all() {
        if (size == 0) {
            return List.of();
        } else if (listed == null) {
            if (joined.size() > size) {
                dropLeavers();
            }
            listed = List.copyOf(joined);
        }
        return listed;
    }

    private void dropLeavers() {
        List<EOGenericRecord> members = new ArrayList<>(size);
        for (int i = joined.size() - 1; i >= 0; i--) {
            EOGenericRecord object = joined.get(i);
            if (MARKS.isInChangeSet(object)) {
                // Unmarked for now, so that its earlier entries are passed over.
                MARKS.setInChangeSet(object, false);
                members.add(object);
            }
        }
        members.forEach(object -> MARKS.setInChangeSet(object, true));
        Collections.reverse(members);
        joined = members;
        first = 0;
    }
}
