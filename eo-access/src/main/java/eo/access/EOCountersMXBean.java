package eo.access;

/** One open stack's {@link EOCounters} for JMX tools, under {@code eo:type=Counters,models="Shop",stack=1}. */
public interface EOCountersMXBean {
    /** As {@link EOCounters#fetches}. */
    long getFetches();

    /** As {@link EOCounters#saves}. */
    long getSaves();

    /** As {@link EOCounters#conflicts}. */
    long getConflicts();

    /** As {@link EOCounters#cacheHits}. */
    long getCacheHits();

    /** As {@link EOCounters#lockWaits}. */
    long getLockWaits();

    /** As {@link EOCounters#reclaimedLocks}. */
    long getReclaimedLocks();
}
