package eo.control.internal.index;

import eo.control.EOGlobalID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A hash table of things that know their own ID. It probes linearly and has no nodes, which would be a sixth of what a
 * loaded object costs.
 */
abstract class IdTable {
    private static final int FIRST_CAPACITY = 4;

    // One length, a power of two, and at most three quarters full.
    private @Nullable Object[] entries = new Object[FIRST_CAPACITY];
    private int[] hashes = new int[FIRST_CAPACITY];
    private int size;

    /** An entry's ID, which must not change while it is in the table. */
    abstract EOGlobalID idOf(Object entry);

    /** Where the ID is, or where it would go. */
    private int find(EOGlobalID id, int hash) {
        int slot = home(hash);
        for (Object entry = entries[slot];
                entry != null && !(hashes[slot] == hash && idOf(entry).equals(id));
                entry = entries[slot]) {
            slot = next(slot);
        }
        return slot;
    }

    /** Keys mostly count up, and the golden ratio spreads those evenly. */
    private int home(int hash) {
        return (hash * 0x9E3779B9) >>> (Integer.numberOfLeadingZeros(entries.length) + 1);
    }

    private int next(int slot) {
        return (slot + 1) & (entries.length - 1);
    }

    final @Nullable Object get(EOGlobalID id) {
        return entries[find(id, id.hashCode())];
    }

    /** Returns the entry that had the same ID. */
    final @Nullable Object put(Object entry) {
        makeRoomFor(1);
        EOGlobalID id = idOf(entry);
        int hash = id.hashCode();
        int slot = find(id, hash);
        Object former = entries[slot];
        entries[slot] = entry;
        hashes[slot] = hash;
        size += former == null ? 1 : 0;
        return former;
    }

    final @Nullable Object remove(EOGlobalID id) {
        int gap = find(id, id.hashCode());
        Object removed = entries[gap];
        if (removed == null) {
            return null;
        }
        // An entry whose search would now stop at the gap moves into it.
        int mask = entries.length - 1;
        for (int slot = next(gap); entries[slot] != null; slot = next(slot)) {
            if (((slot - home(hashes[slot])) & mask) >= ((slot - gap) & mask)) {
                entries[gap] = entries[slot];
                hashes[gap] = hashes[slot];
                gap = slot;
            }
        }
        entries[gap] = null;
        size--;
        return removed;
    }

    final void makeRoomFor(int more) {
        int capacity = entries.length;
        while (size + more > capacity / 4 * 3) {
            capacity = Math.multiplyExact(capacity, 2);
        }
        if (capacity > entries.length) {
            moveTo(capacity);
        }
    }

    private void moveTo(int capacity) {
        @Nullable Object[] oldEntries = entries;
        int[] oldHashes = hashes;
        entries = new Object[capacity];
        hashes = new int[capacity];
        for (int old = 0; old < oldEntries.length; old++) {
            if (oldEntries[old] != null) {
                int slot = home(oldHashes[old]);
                while (entries[slot] != null) {
                    slot = next(slot);
                }
                entries[slot] = oldEntries[old];
                hashes[slot] = oldHashes[old];
            }
        }
    }

    final int size() {
        return size;
    }

    final void forEach(Consumer<Object> action) {
        for (Object entry : entries) {
            if (entry != null) {
                action.accept(entry);
            }
        }
    }

    final void clear() {
        entries = new Object[FIRST_CAPACITY];
        hashes = new int[FIRST_CAPACITY];
        size = 0;
    }
}
