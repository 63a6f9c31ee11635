package eo.access;

/** What a stack had done at about one moment. Immutable. Each count only grows, so subtract two for a rate. */
public final class EOCounters {
    private final long fetches;
    private final long saves;
    private final long conflicts;
    private final long cacheHits;
    private final long lockWaits;
    private final long reclaimedLocks;

    EOCounters(EOCountersMXBean now) {
        this.fetches = now.getFetches();
        this.saves = now.getSaves();
        this.conflicts = now.getConflicts();
        this.cacheHits = now.getCacheHits();
        this.lockWaits = now.getLockWaits();
        this.reclaimedLocks = now.getReclaimedLocks();
    }

    /** The queries for rows or values that went to a database, those of faults and saves included. SQL of your own is not counted. */
    public long fetches() {
        return fetches;
    }

    /** The saves that were committed. A child's save and a bulk update or delete are not counted. */
    public long saves() {
        return saves;
    }

    /** How often a save met a conflict, whether or not a policy then merged it. */
    public long conflicts() {
        return conflicts;
    }

    /** The rows that the cache supplied. */
    public long cacheHits() {
        return cacheHits;
    }

    /** How often a thread had to wait for one of the stack's locks. */
    public long lockWaits() {
        return lockWaits;
    }

    /** How many holds were given back because their thread had ended, or their context was collected. Each was a bug. */
    public long reclaimedLocks() {
        return reclaimedLocks;
    }

    @Override
    public String toString() {
        return "fetches " + fetches + ", saves " + saves + ", conflicts " + conflicts + ", cache hits " + cacheHits
                + ", lock waits " + lockWaits + ", reclaimed locks " + reclaimedLocks;
    }
}
