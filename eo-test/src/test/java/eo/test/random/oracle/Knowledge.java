package eo.test.random.oracle;

import java.util.HashSet;
import java.util.Set;

/** What one context may have loaded of one row, apart from its own edits. */
public final class Knowledge {
    /** The versions that its object may have. */
    public final Set<Row> rows = new HashSet<>();

    /** The versions by which lists may have been loaded. */
    public final Set<Row> listed = new HashSet<>();

    /** The versions that were true at some time in this hold. */
    final Set<Row> recent = new HashSet<>();

    /** What the object has shown in this hold, and so must go on showing. Null if it was not read. */
    public Row seen;

    /** Whether this hold has read the object, edited or not. */
    boolean used;

    /** Whether the baseline may be old although its values are right. */
    public boolean suspect;

    /** Whether a save has told the context that its baseline is old. */
    public boolean conflicted;

    /** What the object showed before its context's bulk change. It goes back to that if somebody else changes the row too. */
    public Row fallback;

    private final Ref ref;
    private final Source source;

    Knowledge(Ref ref, Source source) {
        this.ref = ref;
        this.source = source;
        if (source instanceof View parent) {
            recent.addAll(parent.of(ref).recent);
        }
        absorb();
    }

    Set<Row> mayShow() {
        if (seen == null) {
            return rows;
        }
        // A bulk change that was aimed at the row may bring out that it is gone.
        return fallback != null && rows.contains(Row.ABSENT) ? Set.of(seen, Row.ABSENT) : Set.of(seen);
    }

    /** The context has moved the object on to this row itself. That binds it only if the hold has used the object. */
    void movedTo(Row row) {
        seen = used && row.exists() ? row : null;
    }

    public boolean isStale() {
        return suspect || rows.size() > 1;
    }

    public boolean isStaleAnywhere() {
        return isStale() || listed.size() > 1;
    }

    /** The context could load the row at any moment, so each version that its source shows is a candidate. */
    public void absorb() {
        rows.addAll(source.mayShow(ref));
        listed.addAll(source.mayList(ref));
        recent.add(source.truth(ref));
        if (fallback != null && rows.size() > 1) {
            allow(fallback);
        }
    }

    /** Adds a version that the context may have kept, or made, by itself. */
    public void allow(Row row) {
        rows.add(row);
        listed.add(row);
    }

    /** The object is up to date from now on. Lists may not be. */
    public void renewObject() {
        rows.clear();
        seen = null;
        fallback = null;
        suspect = false;
        conflicted = false;
        absorb();
    }

    void renew() {
        listed.clear();
        renewObject();
    }

    /** The context has changed the row itself, so lists that were right follow. */
    public void followOwnChange() {
        Row former = fallback != null ? fallback : rows.iterator().next();
        if (isStaleAnywhere()) {
            renewObject();
        } else {
            renew();
        }
        fallback = former;
    }
}
