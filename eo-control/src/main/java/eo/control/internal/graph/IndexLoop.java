package eo.control.internal.graph;

import static eo.control.internal.graph.ObjectGraph.graphOf;

import eo.control.EOEditingContext;
import eo.control.EOGenericRecord;
import java.util.ConcurrentModificationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Notices an index loop over a live list that takes members out, and so skips the ones that move up.
 *
 * <p>Calls alone cannot always tell such a loop from other code. It is refused if it asks for the size before each member, or
 * skips a second time. Otherwise the next save logs a warning, as it does if the loop has ended one member short.
 */
final class IndexLoop {
    private static final Logger LOG = LoggerFactory.getLogger(EOEditingContext.class);

    private final ToMany list;

    // The last get.
    private @Nullable EOGenericRecord last;
    private int lastIndex;
    private int lastSize;
    private boolean followedSize;

    /** How often the size was asked for since that member left. */
    private int sizesSinceLeft;

    private boolean hasSkipped;
    private boolean mayHaveEndedShort;

    IndexLoop(ToMany list) {
        this.list = list;
    }

    private boolean hasLeft(EOGenericRecord[] members) {
        return last != null
                && members.length < lastSize
                && lastIndex < members.length
                && !last.equals(members[lastIndex]);
    }

    void willGet(EOGenericRecord[] members, int index, boolean afterSize) {
        boolean left = hasLeft(members);
        boolean skips = left && index == lastIndex + 1;
        boolean refused = skips && (hasSkipped || (followedSize && sizesSinceLeft == 1));
        hasSkipped = !refused && (skips || (hasSkipped && (index == lastIndex || index == lastIndex + 1)));
        followedSize = afterSize || (followedSize && index == lastIndex && !left);
        last = refused || index < 0 || index >= members.length ? null : members[index];
        lastIndex = index;
        lastSize = members.length;
        sizesSinceLeft = 0;
        mayHaveEndedShort = false;
        if (refused) {
            throw new ConcurrentModificationException(
                    "A member has left " + list + " during an index loop, so this index would"
                            + " skip the next one. Use a for-each loop, which sees the members as it began.");
        } else if (skips) {
            graphOf(list.owner).changes.watch(this);
        }
    }

    void didSize(int size) {
        if (size < lastSize
                && hasLeft(list.members())
                && ++sizesSinceLeft == 1
                && followedSize
                && size == lastIndex + 1) {
            mayHaveEndedShort = true;
            graphOf(list.owner).changes.watch(this);
        }
    }

    void warnOfSkippedMember() {
        if (hasSkipped || mayHaveEndedShort) {
            mayHaveEndedShort = false;
            LOG.warn(
                    "A member left {} just after it was read by index, and the next one was not read. If that was an index"
                            + " loop, it has skipped that one. Use a for-each loop.",
                    list);
        }
    }
}
