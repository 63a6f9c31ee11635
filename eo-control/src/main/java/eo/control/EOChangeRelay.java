package eo.control;

import eo.control.internal.store.ChangeMessages;
import java.util.List;
import java.util.Map;

/**
 * Carries word of commits between processes whose stores show the same rows. It writes and reads the messages, and the
 * store sends them. A message holds names and keys, and no other values. Thread-safe.
 */
public final class EOChangeRelay {
    private static final int MIN_LENGTH = 100;

    private final ChangeMessages messages;

    /**
     * Makes this process's one relay for a store's change feed.
     *
     * @param store one that nobody else locks; the relay empties its cache, and writes to its feed
     * @param maxLength the most ASCII characters that a message may have, at least 100
     */
    public EOChangeRelay(EOCooperatingObjectStore store, int maxLength) {
        if (maxLength < MIN_LENGTH) {
            throw new IllegalArgumentException(
                    "A message needs room for " + MIN_LENGTH + " characters, not " + maxLength + ".");
        }
        this.messages = new ChangeMessages(store, maxLength);
    }

    /**
     * Makes the messages written so far count as another process's. Call it when a commit's outcome is unknown: that may
     * take effect after this process has read the rows again, and then only its message says so.
     */
    public void doubtSentMessages() {
        messages.doubtSentMessages();
    }

    /** The message for a save, given what {@link EOCooperatingObjectStore#performChanges} takes and returns. If the IDs do not fit, it names entities. */
    public String messageFor(List<EORowChange> changes, Map<EOGlobalID, EOSnapshot> stored) {
        return messages.messageFor(changes, stored);
    }

    /** The message for a change by qualifier. It names entities. */
    public String messageFor(EOBulkChange change) {
        return messages.messageFor(change);
    }

    /**
     * The message for some {@linkplain EOCooperatingObjectStore#sideEffects side effects}, of which there is at least one.
     *
     * @since 1.1
     */
    public String messageForSideEffects(List<EOSideEffect> effects) {
        return messages.messageForSideEffects(effects);
    }

    /** The message for a commit that may have changed any row. */
    public String messageForEverything() {
        return messages.messageForEverything();
    }

    /**
     * Makes stale what another process's message names, and skips this relay's own. What it cannot read is logged. If that
     * may still stand for a commit, as a later version's message does, everything becomes stale.
     */
    public void receive(String message) {
        messages.receive(message);
    }

    /** Makes every row stale in this process, for when messages may have been missed. */
    public void invalidateAllObjects() {
        messages.invalidateAllObjects();
    }
}
