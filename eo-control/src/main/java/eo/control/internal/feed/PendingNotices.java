package eo.control.internal.feed;

import static eo.control.internal.entity.Entities.rootNameOf;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What a transaction has to announce if it commits. However many saves it has, it takes up no more of the feed than one. */
public final class PendingNotices implements NoticeSink {
    private final Map<Object, Set<Notice>> byAuthor = new LinkedHashMap<>();

    @Override
    public void append(Object author, Collection<Notice> notices) {
        Set<Notice> all = byAuthor.computeIfAbsent(author, unused -> new LinkedHashSet<>());
        all.addAll(notices);
        if (all.size() > MAX_PER_SAVE) {
            List<Notice> coarse = all.stream().map(PendingNotices::widened).toList();
            all.clear();
            all.addAll(coarse);
        }
    }

    private static Notice widened(Notice notice) {
        return notice instanceof Notice.Row row
                ? new Notice.Entity(row.id().entityName())
                : notice instanceof Notice.Members list
                        ? new Notice.Entity(rootNameOf(list.toMany().destination()))
                        : notice;
    }

    public void sendTo(ChangeRing feed) {
        byAuthor.forEach(feed::append);
        byAuthor.clear();
    }
}
