package eo.control.internal.store;

import static eo.control.internal.store.StoreAccess.STORES;

import eo.control.EOBulkChange;
import eo.control.EOChangeRelay;
import eo.control.EOCooperatingObjectStore;
import eo.control.EOGlobalID;
import eo.control.EORowChange;
import eo.control.EOSideEffect;
import eo.control.EOSnapshot;
import eo.control.internal.Text;
import eo.control.internal.entity.Entities;
import eo.control.internal.feed.Notice;
import eo.control.internal.feed.NoticeText;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Writes and reads the messages of one {@link EOChangeRelay}, which documents the methods. Thread-safe. */
public final class ChangeMessages {
    private static final Logger LOG = LoggerFactory.getLogger(EOChangeRelay.class);
    private static final String VERSION = "eo1";
    private static final Pattern ANY_VERSION = Pattern.compile("eo\\d{1,9}");
    private static final int MAX_WARNINGS = 100;

    private volatile String header = newHeader();
    private final EOCooperatingObjectStore store;
    private final NoticeText text;
    private final int maxLength;
    private final Set<String> warned = ConcurrentHashMap.newKeySet();

    public ChangeMessages(EOCooperatingObjectStore store, int maxLength) {
        this.store = store;
        this.text = new NoticeText(store.classDescriptions());
        this.maxLength = maxLength;
    }

    private static String newHeader() {
        return VERSION + " " + UUID.randomUUID() + " ";
    }

    public void doubtSentMessages() {
        header = newHeader();
    }

    public String messageFor(List<EORowChange> changes, Map<EOGlobalID, EOSnapshot> stored) {
        if (changes.size() < maxLength) {
            List<EORowChange> asStored = StoreCommit.asStored(changes, stored);
            Set<Notice> notices = new LinkedHashSet<>(Notice.forRows(asStored));
            notices.addAll(Notice.forTwins(asStored));
            String message = write(notices);
            if (message.length() <= maxLength) {
                return message;
            }
        }
        return orEverything(write(Notice.forEntities(changes.stream()
                .map(change -> change.row().classDescription())
                .distinct()
                .flatMap(Entities::withTwins))));
    }

    public String messageFor(EOBulkChange change) {
        return orEverything(write(Notice.forBulk(change)));
    }

    public String messageForSideEffects(List<EOSideEffect> effects) {
        String message = write(Notice.forSideEffects(effects));
        return message.length() <= maxLength
                ? message
                : orEverything(write(Notice.forEntities(effects.stream().map(EOSideEffect::entity))));
    }

    public String messageForEverything() {
        return write(List.of(Notice.EVERYTHING));
    }

    private String write(Collection<Notice> notices) {
        return notices.stream().map(text::write).collect(Collectors.joining(" ", header, ""));
    }

    private String orEverything(String message) {
        return message.length() <= maxLength ? message : messageForEverything();
    }

    public void receive(String message) {
        if (message.startsWith(header)) {
            return;
        }
        String[] words = message.split(" ", -1);
        if (!ANY_VERSION.matcher(words[0]).matches()) {
            warn("is not EO's, and is ignored");
        } else if (!words[0].equals(VERSION)) {
            warn("has the unknown version " + words[0] + ", so everything is read again");
            invalidateAllObjects();
        } else {
            apply(read(Arrays.asList(words).subList(Math.min(2, words.length), words.length)));
        }
    }

    private Set<Notice> read(List<String> items) {
        Set<Notice> notices = new LinkedHashSet<>();
        for (String item : items.isEmpty() ? List.of("") : items) {
            try {
                Notice notice = text.read(item);
                if (notice == null) {
                    warn("names " + Text.quote(item.split(":", -1)[1]) + ", which is no entity here");
                } else {
                    notices.add(notice);
                }
            } catch (IllegalArgumentException malformed) {
                // The rest of the item is a key, and so a user's value.
                warn("is malformed or does not fit the model, at "
                        + Text.quote(item.replaceFirst("^([^:]*:[^:]*).*", "$1")) + ", so everything is read again");
                return Set.of(Notice.EVERYTHING);
            }
        }
        return notices;
    }

    public void invalidateAllObjects() {
        apply(Set.of(Notice.EVERYTHING));
    }

    /** The cache goes first, or a context could read the old row again after the notice. */
    private void apply(Set<Notice> notices) {
        store.withLock(() -> {
            if (notices.stream()
                    .anyMatch(notice -> notice instanceof Notice.Entity || notice instanceof Notice.Everything)) {
                STORES.forgetAllSnapshots(store);
            } else {
                STORES.forgetSnapshots(
                        store,
                        notices.stream()
                                .flatMap(notice ->
                                        notice instanceof Notice.Row row ? Stream.of(row.id()) : Stream.empty())
                                .toList());
            }
        });
        STORES.feed(store).append(this, notices);
    }

    /** A neighbour with another model would otherwise fill the log. */
    private void warn(String problem) {
        boolean isNew = warned.size() < MAX_WARNINGS && warned.add(problem);
        LOG.atLevel(isNew ? Level.WARN : Level.DEBUG).log("A message from another process {}.", problem);
    }
}
