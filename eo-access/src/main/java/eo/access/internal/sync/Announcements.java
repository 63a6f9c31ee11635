package eo.access.internal.sync;

import eo.access.internal.jdbc.BorrowedConnection;
import eo.control.EOBulkChange;
import eo.control.EOChangeRelay;
import eo.control.EOGlobalID;
import eo.control.EORowChange;
import eo.control.EOSideEffect;
import eo.control.EOSnapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What one store's transactions have to tell other processes. Guarded as the store's transaction is. A message stays
 * after a return to a savepoint, where it costs the others a read and no more.
 */
public final class Announcements {
    /** For a stack that tells nobody. It has no state. */
    public static final Announcements NONE = new Announcements(null);

    /** A transaction with more than this counts as having changed everything. */
    private static final int MAX_PENDING = 1_000;

    private final @Nullable Route route;
    /** Those that wait for the commit on {@link #link}. */
    private final List<String> pending = new ArrayList<>(0);

    private @Nullable BorrowedConnection link;

    Announcements(@Nullable Route route) {
        this.route = route;
    }

    public boolean reachAnyone() {
        return route != null;
    }

    public void ofSave(BorrowedConnection current, List<EORowChange> changes, Map<EOGlobalID, EOSnapshot> stored) {
        add(current, relay -> relay.messageFor(changes, stored));
    }

    public void ofBulkChange(BorrowedConnection current, EOBulkChange change) {
        add(current, relay -> relay.messageFor(change));
    }

    public void ofSideEffects(BorrowedConnection current, List<EOSideEffect> effects) {
        if (!effects.isEmpty()) {
            add(current, relay -> relay.messageForSideEffects(effects));
        }
    }

    public void ofAnyChange(BorrowedConnection current) {
        add(current, EOChangeRelay::messageForEverything);
    }

    private void add(BorrowedConnection current, Function<EOChangeRelay, String> writer) {
        if (route == null) {
            return;
        }
        String message = writer.apply(route.relay());
        if (route.sendAtCommit(current, message)) {
            return;
        }
        if (current != link) {
            // The last transaction was rolled back.
            pending.clear();
            link = current;
        }
        if (pending.size() == MAX_PENDING) {
            pending.clear();
            message = route.relay().messageForEverything();
        }
        pending.add(message);
    }

    /** The transaction on this connection has committed, or may have. */
    public void afterCommit(BorrowedConnection ended, boolean isInDoubt) {
        if (route == null) {
            return;
        }
        if (isInDoubt) {
            // Its message may be the only sign that it took effect, for this process too.
            route.relay().doubtSentMessages();
        }
        if (ended == link && !pending.isEmpty()) {
            route.sendAfterCommit(pending, isInDoubt);
        }
        pending.clear();
        link = null;
    }
}
