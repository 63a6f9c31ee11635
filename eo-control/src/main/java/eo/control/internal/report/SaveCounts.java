package eo.control.internal.report;

import java.util.concurrent.atomic.LongAdder;

/** What the saves of one stack have come to. Thread-safe. */
public final class SaveCounts {
    public final LongAdder saves = new LongAdder();
    public final LongAdder conflicts = new LongAdder();
}
