package eo.control.internal.feed;

import static eo.control.internal.entity.EntityAccess.ENTITIES;

import eo.control.EOClassDescription;
import eo.control.EORowChange;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Takes word of saves: a feed, or a transaction that keeps it until its commit. */
public interface NoticeSink {
    /** A larger save names its entities, so that it does not push every reader off the feed. */
    int MAX_PER_SAVE = ChangeRing.CAPACITY / 4;

    /** The author of notices that every context is to hear, the one that saved included. */
    Object UNSIGNED = new Object();

    void append(Object author, Collection<Notice> notices);

    default void publish(Object author, List<EORowChange> changes, Set<Notice> twins) {
        List<Notice> rows = changes.size() <= MAX_PER_SAVE ? Notice.forRows(changes) : null;
        append(author, rows != null && rows.size() <= MAX_PER_SAVE ? rows : Notice.forEntities(entitiesOf(changes)));
        if (!twins.isEmpty()) {
            // After an asynchronous save the author needs them too.
            append(
                    UNSIGNED,
                    twins.size() <= MAX_PER_SAVE
                            ? twins
                            : Notice.forEntities(
                                    entitiesOf(changes).flatMap(entity -> ENTITIES.twins(entity).stream())));
        }
    }

    private static Stream<EOClassDescription> entitiesOf(List<EORowChange> changes) {
        return changes.stream().map(change -> change.row().classDescription()).distinct();
    }
}
