package eo.control.internal.async;

import static eo.control.internal.graph.ObjectGraph.graphOf;
import static eo.control.internal.row.Records.baselineOf;
import static eo.control.internal.row.Records.entityOf;
import static eo.control.internal.row.Records.isLive;
import static eo.control.internal.row.Records.valuesOf;

import eo.control.EOChanges;
import eo.control.EOClassDescription;
import eo.control.EOConflictResolver;
import eo.control.EOGenericRecord;
import eo.control.EOGlobalID;
import eo.control.EOSideEffect;
import eo.control.EOSnapshot;
import eo.control.internal.queue.WorkQueue;
import eo.control.internal.row.Intent;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One asynchronous save, on its way to the writer and back. The owner fills it and then only reads; the writer reports
 * through it, and the end of its task publishes that.
 */
final class PendingWrite {
    /** One object's part. */
    final class Row {
        /** For the owner alone. */
        final EOGenericRecord object;

        final EOClassDescription entity;
        final EOGlobalID id;
        final @Nullable EOSnapshot baseline;

        /** Null for a delete. */
        final @Nullable Object @Nullable [] values;

        final @Nullable String token;
        final Intent intent;

        /** Whether the object has no edits, and comes along for its token or for what was restated. */
        final boolean isOnlyChecked;

        /** The object's part of an earlier write, which this one builds on. The writer drops it, so no chain grows. */
        @Nullable
        Row previous;

        // The outcome. After a merge the owner has not seen all that is stored, so its later edits build on less.
        @Nullable
        EOSnapshot stored;

        @Nullable
        EOSnapshot seen;

        @Nullable
        EOSnapshot storedBefore;

        Row(EOGenericRecord object, @Nullable Row previous, @Nullable String token) {
            this.object = object;
            this.entity = entityOf(object);
            this.id = object.globalID();
            this.baseline = baselineOf(object);
            this.values = isLive(object) ? valuesOf(object) : null;
            this.previous = previous;
            this.token = token;
            this.intent = graphOf(object).changes.intentOf(object);
            this.isOnlyChecked = !graphOf(object).changes.has(object);
            rows.add(this);
        }

        PendingWrite write() {
            return PendingWrite.this;
        }
    }

    final List<Row> rows = new ArrayList<>();

    /** The parts of earlier writes for the new objects that this one points at, by temporary ID. */
    final Map<EOGlobalID, Row> destinations = new HashMap<>();

    /** The keys of new rows in a write whose outcome is in doubt, or that only some stores committed. */
    final Map<Row, EOSnapshot> keptKeys = new HashMap<>();

    /** The rows that are committed. */
    final Set<Row> committed = new HashSet<>();

    final List<EOSideEffect> sideEffects = new ArrayList<>(0);

    final EOConflictResolver mergePolicy;

    // For the owner alone.
    final @Nullable EOChanges changes;
    WorkQueue.@Nullable Task<?> task;

    PendingWrite(EOConflictResolver mergePolicy, @Nullable EOChanges changes) {
        this.mergePolicy = mergePolicy;
        this.changes = changes;
    }
}
