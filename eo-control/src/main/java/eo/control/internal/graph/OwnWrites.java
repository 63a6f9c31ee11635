package eo.control.internal.graph;

import static eo.control.internal.entity.Entities.layoutOf;
import static eo.control.internal.row.Records.baselineOf;
import static eo.control.internal.row.Records.entityOf;
import static eo.control.internal.row.RowAccess.ROWS;
import static eo.control.internal.row.Snapshots.slotsOf;

import eo.control.EOAttributeDescription;
import eo.control.EOClassDescription;
import eo.control.EOGenericRecord;
import eo.control.EOPropertyDescription;
import eo.control.EOSnapshot;
import eo.control.internal.entity.Entities;
import eo.control.internal.entity.Slots;
import eo.control.internal.feed.OwnWrite;
import eo.control.internal.row.ObjectState;
import eo.control.internal.row.RowEdits;
import java.math.BigDecimal;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lets the objects that this hold has read show what the context's {@linkplain OwnWrite own writes} did, and nothing
 * that anybody else did. Such an object becomes a fault, and is judged when its row is next read:
 *
 * <ul>
 *   <li>If the writes explain the row, the object moves on to it.
 *   <li>If they cannot, it goes back to the row that the hold saw, and its save conflicts.
 *   <li>If they may, it moves on, but a value that differs counts as seen only once it is read. An edit or a delete
 *       before that takes the object back too.
 * </ul>
 *
 * <p>The values that a save has merged in, or that the store keeps itself, count as seen in the same way.
 */
public final class OwnWrites {
    private static final double FLOAT_PRECISION = 1e-6;

    /** The row that the hold saw, what it should be by now, and what each write may have stored. */
    private record Doubt(EOSnapshot seen, EOSnapshot expected, List<OwnWrite.Effect> effects) {
        /** The attributes that a write has computed, and that may therefore not be as expected. */
        Set<EOAttributeDescription> unknown() {
            Set<EOAttributeDescription> all = new HashSet<>();
            effects.forEach(effect -> effect.values().forEach((attribute, value) -> {
                if (value instanceof OwnWrite.Likely) {
                    all.add(attribute);
                } else if (effect.isSure() && value != OwnWrite.ANY) {
                    all.remove(attribute);
                }
            }));
            return all;
        }
    }

    private record Unseen(
            EOSnapshot seen, EOSnapshot shown, Set<EOPropertyDescription> properties, List<OwnWrite.Effect> effects) {}

    private Map<EOGenericRecord, Doubt> doubts = Map.of();
    private Map<EOGenericRecord, Unseen> unseen = Map.of();

    /** Spares each read of a value the look at that map. */
    private boolean mayHaveUnseen;

    /** Returns whether the write may have changed the row of this unedited object, which then has to become a fault. */
    boolean touches(EOGenericRecord object, OwnWrite write) {
        EOSnapshot baseline = baselineOf(object);
        Doubt doubt = baseline == null ? doubts.get(object) : firstDoubt(object, baseline);
        OwnWrite.Effect effect = doubt == null ? null : write.effectOn(doubt.expected(), doubt.unknown());
        if (doubt == null || effect == null) {
            return false;
        }
        @Nullable Object[] values = slotsOf(doubt.expected()).clone();
        List<OwnWrite.Effect> effects = new ArrayList<>(doubt.effects());
        effects.add(effect);
        effect.values().forEach((attribute, value) -> {
            if (effect.isSure() && plain(value) != OwnWrite.ANY && Entities.has(entityOf(object), attribute)) {
                RowEdits.put(entityOf(object), values, attribute, plain(value));
            }
        });
        doubts = doubts.isEmpty() ? new HashMap<>() : doubts;
        doubts.put(
                object, new Doubt(doubt.seen(), ROWS.snapshot(entityOf(object), object.globalID(), values), effects));
        return true;
    }

    private Doubt firstDoubt(EOGenericRecord object, EOSnapshot baseline) {
        Unseen open = unseen.get(object);
        if (open == null || open.shown() != baseline) {
            return new Doubt(baseline, baseline, List.of());
        }
        // What has not been read by now stays in doubt.
        Map<EOAttributeDescription, @Nullable Object> shown = new HashMap<>();
        open.properties()
                .forEach(property -> Slots.columnsOf(property)
                        .forEach(column -> shown.put(column, slotsOf(baseline)[column.index()])));
        EOSnapshot seen = asSeen(open);
        return new Doubt(
                seen,
                seen,
                Stream.concat(open.effects().stream(), Stream.of(new OwnWrite.Effect(shown, false)))
                        .toList());
    }

    /** The row that a fault is to get: the one that was read, or the one that the hold saw. */
    EOSnapshot baselineFor(EOGenericRecord fault, EOSnapshot row) {
        Doubt doubt = doubts.isEmpty() ? null : doubts.remove(fault);
        if (doubt == null) {
            return row;
        }
        Set<EOPropertyDescription> open = new HashSet<>();
        for (EOPropertyDescription property :
                RowEdits.differences(entityOf(fault), slotsOf(doubt.expected()), slotsOf(row))) {
            if (!Slots.columnsOf(property).stream().allMatch(column -> mayExplain(doubt, column, row))) {
                return doubt.seen();
            }
            if (!Entities.isHiddenCode(entityOf(fault), property)) {
                open.add(property);
            }
        }
        put(fault, new Unseen(doubt.seen(), row, open, doubt.effects()));
        return row;
    }

    private static boolean mayExplain(Doubt doubt, EOAttributeDescription column, EOSnapshot row) {
        return doubt.expected().agreesWith(row, column)
                || doubt.effects().stream()
                        .anyMatch(effect -> effect.values().containsKey(column)
                                && mayBeStoredAs(column, effect.values().get(column), slotsOf(row)[column.index()]));
    }

    /** A database rounds numbers and times, and pads text. */
    private static boolean mayBeStoredAs(
            EOAttributeDescription column, @Nullable Object given, @Nullable Object stored) {
        if (given instanceof BigDecimal x && stored instanceof BigDecimal y) {
            return x.subtract(y).abs().compareTo(y.ulp()) < 0;
        } else if (given instanceof String x && stored instanceof String y) {
            return x.stripTrailing().equals(y.stripTrailing());
        } else if ((given instanceof Double || given instanceof Float) && stored instanceof Number y) {
            return Math.abs(((Number) given).doubleValue() - y.doubleValue())
                    <= Math.abs(y.doubleValue()) * FLOAT_PRECISION;
        } else if (given instanceof Temporal x && stored instanceof Temporal y && x.isSupported(ChronoUnit.SECONDS)) {
            return x.until(y, ChronoUnit.SECONDS) == 0;
        }
        return given == OwnWrite.ANY || given instanceof OwnWrite.Likely || Slots.same(column, given, stored);
    }

    private static @Nullable Object plain(@Nullable Object value) {
        return value instanceof OwnWrite.Likely likely ? likely.value() : value;
    }

    /** The thread reads this value. */
    void see(EOGenericRecord object, EOPropertyDescription property) {
        if (mayHaveUnseen) {
            markSeen(object, property);
        }
    }

    private void markSeen(EOGenericRecord object, EOPropertyDescription property) {
        Unseen open = unseen.get(object);
        if (open != null && open.shown() == baselineOf(object)) {
            open.properties()
                    .removeIf(other -> !Collections.disjoint(Slots.columnsOf(other), Slots.columnsOf(property)));
            if (open.properties().isEmpty()) {
                unseen.remove(object);
            }
        }
    }

    public void seeAll(EOGenericRecord object) {
        if (mayHaveUnseen) {
            unseen.remove(object);
        }
    }

    /** The row that the hold saw, if this change would replace a value of the baseline that it has not. */
    @Nullable
    EOSnapshot rowSeenInPlaceOf(
            EOGenericRecord object, EOSnapshot baseline, ObjectState state, @Nullable Object @Nullable [] edits) {
        Unseen open = mayHaveUnseen ? unseen.get(object) : null;
        if (open == null || open.shown() != baseline) {
            return null;
        }
        List<EOPropertyDescription> replaced = new ArrayList<>(open.properties());
        if (state != ObjectState.DELETED) {
            replaced.retainAll(
                    edits == null ? List.of() : RowEdits.differences(entityOf(object), slotsOf(baseline), edits));
        } else {
            replaced.removeIf(property -> Entities.isLeftToStore(entityOf(object), property));
        }
        return replaced.stream().allMatch(property -> isOurs(open, property)) ? null : asSeen(open);
    }

    /** The thread knows a value that it has written itself. */
    private static boolean isOurs(Unseen open, EOPropertyDescription property) {
        return Slots.columnsOf(property).stream()
                .allMatch(column -> open.seen().agreesWith(open.shown(), column)
                        || open.effects().stream()
                                .anyMatch(effect -> effect.values().containsKey(column)
                                        && plain(effect.values().get(column)) != OwnWrite.ANY
                                        && mayBeStoredAs(
                                                column,
                                                plain(effect.values().get(column)),
                                                slotsOf(open.shown())[column.index()])
                                        && effect.didTouch().getAsBoolean()));
    }

    /** With the old version too, so that the store's check fails. */
    private static EOSnapshot asSeen(Unseen open) {
        EOClassDescription entity = open.shown().classDescription();
        @Nullable Object[] values = slotsOf(open.shown()).clone();
        Stream.concat(open.properties().stream(), Stream.ofNullable(layoutOf(entity).version))
                .forEach(property -> RowEdits.put(entity, values, property, slotsOf(open.seen())[property.index()]));
        return ROWS.snapshot(entity, open.shown().globalID(), values);
    }

    /** The object shows these values of its baseline in place of those that the hold has seen. */
    public void noteUnseen(
            EOGenericRecord object, EOSnapshot seen, EOSnapshot shown, Collection<EOPropertyDescription> properties) {
        put(object, new Unseen(seen, shown, new HashSet<>(properties), List.of()));
    }

    /** A save has brought in what the store keeps itself, unchecked. Nobody computes a new time from an old one. */
    void noteKeptValues(EOGenericRecord object, EOSnapshot former, @Nullable Object[] sent, EOSnapshot row) {
        List<EOPropertyDescription> brought = RowEdits.differences(entityOf(object), sent, slotsOf(row));
        brought.removeIf(property -> !(property instanceof EOAttributeDescription attribute
                && attribute.isKeptByStore()
                && Entities.isChecked(entityOf(object), attribute)
                && !Temporal.class.isAssignableFrom(attribute.valueClass())
                && Slots.same(attribute, sent[attribute.index()], slotsOf(former)[attribute.index()])));
        Unseen open = unseen.get(object);
        if (!brought.isEmpty() && open != null && open.shown() == row) {
            @Nullable Object[] seen = slotsOf(open.seen()).clone();
            brought.stream()
                    .filter(open.properties()::add)
                    .forEach(property -> seen[property.index()] = sent[property.index()]);
            put(
                    object,
                    new Unseen(
                            ROWS.snapshot(entityOf(object), row.globalID(), seen),
                            row,
                            open.properties(),
                            open.effects()));
        } else {
            noteUnseen(object, former, row, brought);
        }
    }

    private void put(EOGenericRecord object, Unseen open) {
        if (!open.properties().isEmpty()) {
            unseen = unseen.isEmpty() ? new HashMap<>() : unseen;
            unseen.put(object, open);
            mayHaveUnseen = true;
        }
    }

    /** A child's copy has just got its values from the parent. Those that the thread has not seen there, it has not seen here. */
    void inherit(EOGenericRecord copy, EOSnapshot row, ObjectGraph parent) {
        EOGenericRecord theirs = parent.ownWrites.unseen.isEmpty() ? null : parent.identities.get(copy.globalID());
        Unseen open = theirs == null ? null : parent.ownWrites.unseen.get(theirs);
        if (theirs != null && open != null && open.shown() == baselineOf(theirs)) {
            put(copy, new Unseen(open.seen(), row, new HashSet<>(open.properties()), open.effects()));
        }
    }

    /** The object has been saved, and its new baseline has the same values that are still to be read. */
    void saved(EOGenericRecord object, @Nullable EOSnapshot former, EOSnapshot row) {
        Unseen open = mayHaveUnseen ? unseen.get(object) : null;
        if (open != null && open.shown() == former) {
            unseen.put(object, new Unseen(open.seen(), row, open.properties(), open.effects()));
        }
    }

    /** The thread has asked for the object's row as it is now. */
    void forget(EOGenericRecord object) {
        seeAll(object);
        if (!doubts.isEmpty()) {
            doubts.remove(object);
        }
    }

    public void forgetAll() {
        doubts = Map.of();
        unseen = Map.of();
        mayHaveUnseen = false;
    }
}
