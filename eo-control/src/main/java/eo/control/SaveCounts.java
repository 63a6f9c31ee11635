package eo.control;

import java.util.concurrent.atomic.LongAdder;

/** What the saves of one stack have come to. Thread-safe. */
final class SaveCounts {
    final LongAdder saves = new LongAdder();
    final LongAdder conflicts = new LongAdder();
}
