package eo.control;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.Collections;
import java.util.ConcurrentModificationException;
import java.util.Iterator;
import java.util.List;
import java.util.ListIterator;
import java.util.RandomAccess;
import java.util.Spliterator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The value of a to-many, as users get it: read-only, and always as the relationship is now. An iteration or a sublist
 * has the members as it began.
 */
final class LiveList extends AbstractList<EOGenericRecord> implements RandomAccess {
    private static final Logger LOG = LoggerFactory.getLogger(EOEditingContext.class);

    private final ToMany list;

    /** The members just before the owner was given another collection, and whether anybody has looked since. */
    private EOGenericRecord @Nullable [] replaced;

    private boolean readSinceReplaced;

    // The last get, if a size came just before it, as in an index loop.
    private @Nullable EOGenericRecord last;
    private int lastIndex;
    private int lastSize;
    private boolean sized;

    /** Whether that member has left since, and a size has followed. The next index is then one too far. */
    private boolean shifted;

    LiveList(ToMany list) {
        this.list = list;
    }

    /** Whoever holds this list took it for the members that it had then. */
    void remember(EOGenericRecord[] members) {
        replaced = members;
    }

    private EOGenericRecord[] members() {
        ObjectGraph graph = list.owner.graph();
        graph.use(list.owner);
        EOGenericRecord[] now = list.members();
        if (replaced == null) {
            return now;
        } else if (!graph.editor.readsValue) {
            readSinceReplaced = true;
            return now;
        } else if (readSinceReplaced && !Arrays.equals(replaced, now)) {
            throw new EOUsageException(
                    "This list was taken from " + name() + " before that was set, and has been read since, so it is"
                            + " unclear which members it stands for. Take a copy with List.copyOf, and set that.");
        }
        return replaced;
    }

    @Override
    public EOGenericRecord get(int index) {
        EOGenericRecord[] members = members();
        boolean skips = shifted && index == lastIndex + 1;
        shifted = false;
        last = null;
        if (skips) {
            throw new ConcurrentModificationException(
                    "A member has left " + name() + " during an index loop, so this index would"
                            + " skip the next one. Use a for-each loop, which sees the members as it began.");
        }
        EOGenericRecord member = members[index];
        last = sized ? member : null;
        lastIndex = index;
        lastSize = members.length;
        sized = false;
        return member;
    }

    @Override
    public int size() {
        list.owner.graph().use(list.owner);
        int size = replaced == null ? list.size() : members().length;
        sized = true;
        if (last != null && size < lastSize && lastIndex < size && !last.equals(list.members()[lastIndex])) {
            shifted = true;
            if (size == lastIndex + 1) {
                list.owner.graph().changes.watch(this);
            }
        }
        last = size == lastSize ? last : null;
        return size;
    }

    /** An index loop that takes out the last member but one just ends. So does a loop that is meant to leave one. */
    void warnIfLoopEndedEarly() {
        if (shifted) {
            shifted = false;
            LOG.warn(
                    "A member left {} just after it was read by index, and the last member was never read. If that was an index"
                            + " loop, it has skipped that one. Use a for-each loop.",
                    name());
        }
    }

    @Override
    public boolean isEmpty() {
        list.owner.graph().use(list.owner);
        return (replaced == null ? list.size() : members().length) == 0;
    }

    private List<EOGenericRecord> fixed() {
        last = null;
        shifted = false;
        return Collections.unmodifiableList(Arrays.asList(members()));
    }

    @Override
    public Iterator<EOGenericRecord> iterator() {
        return fixed().iterator();
    }

    @Override
    public ListIterator<EOGenericRecord> listIterator(int index) {
        return fixed().listIterator(index);
    }

    @Override
    public Spliterator<EOGenericRecord> spliterator() {
        return fixed().spliterator();
    }

    @Override
    public List<EOGenericRecord> subList(int from, int to) {
        return fixed().subList(from, to);
    }

    @Override
    public void add(int index, EOGenericRecord object) {
        throw readOnly();
    }

    @Override
    public EOGenericRecord remove(int index) {
        throw readOnly();
    }

    @Override
    public boolean remove(@Nullable Object object) {
        throw readOnly();
    }

    private UnsupportedOperationException readOnly() {
        return new UnsupportedOperationException(name() + " is read-only. Call"
                + " addObjectToBothSidesOfRelationshipWithKey or removeObjectFromBothSidesOfRelationshipWithKey.");
    }

    private String name() {
        return list.owner + "." + list.relationship;
    }
}
