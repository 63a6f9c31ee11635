package eo.control.internal.graph;

import static eo.control.internal.entity.EntityAccess.ENTITIES;
import static eo.control.internal.graph.ObjectGraph.graphOf;
import static eo.control.internal.row.Records.baselineOf;
import static eo.control.internal.row.Records.entityOf;
import static eo.control.internal.row.Records.hasUnsavedChanges;
import static eo.control.internal.row.Records.isLive;
import static eo.control.internal.row.Records.stateOf;
import static eo.control.internal.row.Records.valuesOf;
import static eo.control.internal.row.Snapshots.slotsOf;

import eo.control.EOClassDescription;
import eo.control.EOGenericRecord;
import eo.control.EOGlobalID;
import eo.control.EOSnapshot;
import eo.control.internal.Bridges;
import eo.control.internal.entity.Slots;
import eo.control.internal.index.IdentityMap;
import eo.control.internal.row.Intent;
import eo.control.internal.row.ObjectState;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/**
 * The only class that sets an object's state, baseline or edits. Guarded by the lock of the object's context.
 *
 * <table>
 * <caption>States</caption>
 * <tr><th>Name</th><th>{@code ObjectState}</th><th>Baseline</th><th>Edits</th></tr>
 * <tr><td>unattached</td><td>UNATTACHED</td><td>none</td><td>none</td></tr>
 * <tr><td>fault</td><td>STORED</td><td>none</td><td>none</td></tr>
 * <tr><td>clean</td><td>STORED</td><td>the row as read</td><td>none</td></tr>
 * <tr><td>edited</td><td>STORED</td><td>the row as read</td><td>all slots</td></tr>
 * <tr><td>new</td><td>INSERTED</td><td>none</td><td>all slots</td></tr>
 * <tr><td>deleted</td><td>DELETED</td><td>as before</td><td>as before</td></tr>
 * <tr><td>gone</td><td>GONE</td><td>none</td><td>none</td></tr>
 * <tr><td>shared</td><td>SHARED</td><td>none: its row is in the shared view</td><td>none</td></tr>
 * </table>
 *
 * <table>
 * <caption>Transitions</caption>
 * <tr><th>Method</th><th>From</th><th>To</th><th>When</th></tr>
 * <tr><td>{@link #attach}</td><td>unattached</td><td>fault, shared or gone</td><td>A context makes the object. An
 *     insert starts as gone, so that undoing it is an edit like any other.</td></tr>
 * <tr><td>{@link #fill}</td><td>fault</td><td>clean</td><td>Its row has been read.</td></tr>
 * <tr><td>{@link #refault}</td><td>clean</td><td>fault</td><td>{@link Freshness} lets it move on.</td></tr>
 * <tr><td>{@link #edit}</td><td>any but unattached and shared</td><td>clean, edited, new, deleted or gone</td><td>An
 *     edit, an undo, a merge, or the outcome of an asynchronous save</td></tr>
 * <tr><td>{@link #markSent}</td><td>clean, edited, new or deleted</td><td>the same, with edits</td><td>The writer has
 *     taken its changes.</td></tr>
 * <tr><td>{@link #markSaved}</td><td>clean, edited, new or deleted</td><td>clean or gone</td><td>The parent store has
 *     its changes.</td></tr>
 * <tr><td>{@link #displace}</td><td>fault or clean</td><td>gone</td><td>A new object has taken its key.</td></tr>
 * </table>
 *
 * <p>An object with unsaved changes never becomes a fault, so its edits stay with the baseline that they were made on.
 */
public final class Lifecycle {
    /** Writes an object's private fields. The one instance is private to this class. */
    public interface Setters {
        void place(EOGenericRecord object, ObjectGraph graph, EOClassDescription entity, EOGlobalID id);

        void setCondition(
                EOGenericRecord object,
                ObjectState state,
                @Nullable EOSnapshot baseline,
                @Nullable Object @Nullable [] edits);
    }

    private static final Setters SETTERS =
            Bridges.load(MethodHandles.lookup(), Setters.class, "eo.control.StateBridge");

    private Lifecycle() {}

    public static EOGenericRecord attach(
            EOGenericRecord object, ObjectGraph graph, EOClassDescription entity, EOGlobalID id, ObjectState state) {
        SETTERS.place(object, graph, entity, id);
        SETTERS.setCondition(object, state, null, null);
        return object;
    }

    public static void fill(EOGenericRecord fault, EOSnapshot row) {
        SETTERS.setCondition(fault, ObjectState.STORED, row, null);
    }

    /** Leaves an object with unsaved changes as it is. */
    static void refault(EOGenericRecord object) {
        EOSnapshot baseline = baselineOf(object);
        if (baseline != null && !hasUnsavedChanges(object)) {
            graphOf(object).restatements.keepBaseline(object, baseline);
            SETTERS.setCondition(object, stateOf(object), null, null);
            graphOf(object).departures++;
        }
    }

    /** Takes over the array, which is never written again. Keeps the identity map, the change set and the lists in step. */
    static void edit(
            EOGenericRecord object,
            ObjectState state,
            @Nullable EOSnapshot baseline,
            @Nullable Object @Nullable [] edits) {
        ObjectGraph graph = graphOf(object);
        ObjectState was = stateOf(object);
        @Nullable Object[] before = isLive(object) ? valuesOf(object) : null;
        // An object with a write under way counts as edited, whatever its values.
        boolean noChange = edits != null
                && baseline != null
                && Slots.allSame(entityOf(object), edits, slotsOf(baseline))
                && !graph.isSent(object);
        SETTERS.setCondition(object, state, baseline, noChange ? null : edits);
        if (was == ObjectState.GONE && state != ObjectState.GONE) {
            graph.identities.add(object);
        } else if (state == ObjectState.GONE) {
            graph.identities.remove(object);
        }
        if (was != state && (was == ObjectState.DELETED || !isLive(object))) {
            graph.departures++;
        }
        changed(object);
        OneToMany.relink(object, before, isLive(object) ? valuesOf(object) : null);
    }

    /** With edits, it cannot become a fault before the outcome is known. */
    public static void markSent(EOGenericRecord object) {
        SETTERS.setCondition(object, stateOf(object), baselineOf(object), valuesOf(object));
        graphOf(object).changes.note(object);
    }

    /** The parent store has the object as this row, or for null, has it no longer. */
    public static void markSaved(EOGenericRecord object, @Nullable EOSnapshot row) {
        @Nullable Object[] before = valuesOf(object);
        SETTERS.setCondition(object, row == null ? ObjectState.GONE : ObjectState.STORED, row, null);
        graphOf(object).changes.setIntent(object, Intent.NONE);
        if (row == null) {
            graphOf(object).identities.remove(object);
        } else {
            identify(object, row.globalID());
            if (before != null) {
                OneToMany.linkWhereFilledIn(object, before, slotsOf(row));
            }
        }
        changed(object);
    }

    /** Gives a new object its permanent ID, if it does not have it yet. */
    public static void identify(EOGenericRecord object, EOGlobalID id) {
        EOGlobalID temporary = object.globalID();
        if (temporary.isTemporary() && !id.isTemporary()) {
            ENTITIES.resolve(temporary, id);
            rekey(graphOf(object), temporary);
            IdentityMap.refile(object);
        }
    }

    /** A new join row was dropped for another that is stored. The descendants' copies stand for that one from now on. */
    public static void alias(EOGenericRecord dropped, EOGenericRecord stored) {
        ObjectGraph graph = graphOf(dropped);
        EOGlobalID temporary = dropped.globalID();
        if (graph.hasChildren() && temporary.isTemporary() && !stored.globalID().isTemporary()) {
            ENTITIES.resolve(temporary, stored.globalID());
            graph.forEachChild(child -> rekey(child, temporary));
        }
    }

    /** A temporary ID has got its permanent one, in a context and all its descendants. */
    private static void rekey(ObjectGraph graph, EOGlobalID temporary) {
        EOGenericRecord displaced = graph.identities.rekey(temporary);
        if (displaced != null) {
            displace(displaced);
        }
        if (graph.hasChildren()) {
            graph.forEachChild(child -> rekey(child, temporary));
        }
    }

    /** It stood for an earlier row with that key, or for none. An edited one stays, and its save conflicts. */
    private static void displace(EOGenericRecord object) {
        if (!hasUnsavedChanges(object)) {
            SETTERS.setCondition(object, ObjectState.GONE, null, null);
            graphOf(object).departures++;
        }
    }

    private static void changed(EOGenericRecord object) {
        graphOf(object).changes.note(object);
        graphOf(object).freshness.changedHere(object);
    }
}
