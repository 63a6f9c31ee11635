package eo.control;

import eo.control.internal.feed.ChangeRing;

/**
 * The IDs of recently saved rows, for contexts to read when they are next locked. Thread-safe, and of a fixed size: it
 * knows nothing of its readers, so neither their number nor their idleness costs anything.
 */
public final class EOChangeFeed {
    final ChangeRing ring = new ChangeRing();

    /** Makes an empty feed. */
    public EOChangeFeed() {}
}
