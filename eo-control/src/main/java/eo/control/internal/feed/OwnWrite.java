package eo.control.internal.feed;

import static eo.control.internal.entity.Entities.rootNameOf;
import static eo.control.internal.entity.Entities.rootOf;
import static eo.control.internal.entity.EntityAccess.ENTITIES;
import static eo.control.internal.row.Snapshots.slotsOf;

import eo.control.EOAttributeDescription;
import eo.control.EOClassDescription;
import eo.control.EOGlobalID;
import eo.control.EORelationshipDescription;
import eo.control.EORowChange;
import eo.control.EOSideEffect;
import eo.control.EOSnapshot;
import eo.control.internal.entity.Entities;
import eo.control.internal.entity.Relationships;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Something that a context has written past its objects: a bulk change, an upsert, a twin's save, a trigger, or SQL. */
public interface OwnWrite {
    /** In place of a value: the write may have stored anything there. */
    Object ANY = new Object();

    /** In place of a value that the store has computed: what it has stored unless somebody else had changed the row, or {@link #ANY}. */
    record Likely(@Nullable Object value) {}

    /** SQL of the user's own. */
    OwnWrite UNKNOWN = row -> {
        Map<EOAttributeDescription, @Nullable Object> values = new HashMap<>();
        row.classDescription().attributes().forEach(attribute -> values.put(attribute, ANY));
        return new Effect(values, false);
    };

    /**
     * What a write does to one row, if it leaves the row there.
     *
     * @param isSure false if it may not have touched the row at all
     * @param didTouch for one that is not sure, finds out, at the cost of reading other rows
     */
    record Effect(Map<EOAttributeDescription, @Nullable Object> values, boolean isSure, BooleanSupplier didTouch) {
        public Effect(Map<EOAttributeDescription, @Nullable Object> values, boolean isSure) {
            this(values, isSure, () -> isSure);
        }

        public Effect provided(BooleanSupplier test) {
            return new Effect(values, false, test);
        }

        /** For values that were written through one entity, and a row that may be of a twin. */
        public static Effect on(
                EOSnapshot row,
                EOClassDescription written,
                Map<EOAttributeDescription, @Nullable Object> values,
                boolean isSure) {
            EOClassDescription entity = row.classDescription();
            if (rootOf(entity).equals(rootOf(written))) {
                return new Effect(values, isSure);
            }
            Map<EOAttributeDescription, @Nullable Object> shown = new HashMap<>();
            values.forEach((attribute, value) -> {
                EOAttributeDescription counterpart = ENTITIES.counterpart(entity, attribute);
                if (counterpart != null) {
                    shown.put(counterpart, counterpart.valueClass() == attribute.valueClass() ? value : ANY);
                }
            });
            return new Effect(shown, isSure);
        }
    }

    /** Null if the write has left this row alone. */
    @Nullable
    Effect effectOn(EOSnapshot row);

    /** The same, where an earlier write has given some attributes values that the row does not show. */
    default @Nullable Effect effectOn(EOSnapshot row, Set<EOAttributeDescription> unknown) {
        return effectOn(row);
    }

    /** Whether it may have added members to a list. */
    default boolean mayAddTo(EOGlobalID owner, EORelationshipDescription toMany) {
        return true;
    }

    /** What a store's own rules have done with one of the context's writes. */
    static OwnWrite ofSideEffects(List<EOSideEffect> effects) {
        return new OwnWrite() {
            @Override
            public @Nullable Effect effectOn(EOSnapshot row) {
                List<EOSideEffect> on = effects.stream()
                        .filter(effect -> effect.entity().equals(rootOf(row.classDescription()))
                                && (effect.rows().isEmpty() || effect.rows().contains(row.globalID())))
                        .toList();
                Map<EOAttributeDescription, @Nullable Object> values = new HashMap<>();
                on.forEach(effect -> effect.attributes().forEach(attribute -> values.put(attribute, ANY)));
                return on.isEmpty() ? null : new Effect(values, false);
            }

            @Override
            public boolean mayAddTo(EOGlobalID owner, EORelationshipDescription toMany) {
                return effects.stream()
                        .anyMatch(effect -> !Collections.disjoint(
                                effect.attributes(),
                                Relationships.backPointerOf(toMany).foreignKeyAttributes()));
            }
        };
    }

    /** The rows of one table that a save has stored, as it read them and as they are now. */
    static OwnWrite ofRows(List<EORowChange> changes) {
        Map<EOGlobalID, EORowChange> byID = new HashMap<>();
        for (EORowChange change : changes) {
            Entities.withTwins(change.row().classDescription())
                    .forEach(entity -> byID.put(
                            EOGlobalID.of(
                                    rootNameOf(entity),
                                    change.globalID().keyValues().toArray()),
                            change));
        }
        Set<Notice> lists = new HashSet<>(Notice.forRows(changes));
        lists.addAll(Notice.forTwins(changes));
        return new OwnWrite() {
            @Override
            public @Nullable Effect effectOn(EOSnapshot row) {
                EORowChange change = byID.get(row.globalID());
                if (change == null) {
                    return null;
                }
                EOClassDescription entity = change.row().classDescription();
                Map<EOAttributeDescription, @Nullable Object> values = new HashMap<>();
                for (EOAttributeDescription attribute : entity.attributes()) {
                    if (!(change instanceof EORowChange.Update update)
                            || !update.baseline().agreesWith(update.row(), attribute)) {
                        values.put(attribute, slotsOf(change.row())[attribute.index()]);
                    }
                }
                return Effect.on(row, entity, values, true);
            }

            @Override
            public boolean mayAddTo(EOGlobalID owner, EORelationshipDescription toMany) {
                return lists.contains(new Notice.Members(owner, toMany))
                        || lists.contains(new Notice.Entity(rootNameOf(toMany.destination())));
            }
        };
    }
}
