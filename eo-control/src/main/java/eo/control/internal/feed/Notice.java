package eo.control.internal.feed;

import static eo.control.internal.entity.Entities.rootNameOf;
import static eo.control.internal.entity.EntityAccess.ENTITIES;
import static eo.control.internal.row.Snapshots.destinationIn;
import static eo.control.internal.row.Snapshots.slotsOf;
import static java.util.Objects.requireNonNull;

import eo.control.EOAttributeDescription;
import eo.control.EOBulkChange;
import eo.control.EOClassDescription;
import eo.control.EOGlobalID;
import eo.control.EORelationshipDescription;
import eo.control.EORowChange;
import eo.control.EOSideEffect;
import eo.control.EOSnapshot;
import eo.control.internal.entity.Entities;
import eo.control.internal.entity.GlobalIDs;
import eo.control.internal.entity.Relationships;
import eo.control.internal.row.Snapshots;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Word that something a context may have loaded is out of date. */
public sealed interface Notice {
    Notice EVERYTHING = new Everything();

    /** One row. */
    record Row(EOGlobalID id) implements Notice {}

    /** Who is in one object's to-many. */
    record Members(EOGlobalID owner, EORelationshipDescription toMany) implements Notice {}

    /** Any row of an entity, and any to-many that leads to it. */
    record Entity(String name) implements Notice {}

    /** Anything at all. */
    record Everything() implements Notice {}

    /** Reports the to-many lists that a row leaves and joins. A null side means that the row does not exist. */
    static void forMoves(@Nullable EOSnapshot before, @Nullable EOSnapshot after, Consumer<Notice> out) {
        EOClassDescription entity =
                requireNonNull(before != null ? before : after).classDescription();
        for (EORelationshipDescription toOne : entity.toOneRelationships()) {
            EORelationshipDescription toMany = toOne.inverse();
            EOGlobalID left = before == null ? null : destinationIn(before, toOne);
            EOGlobalID joined = after == null ? null : destinationIn(after, toOne);
            if (toMany != null
                    && (!Objects.equals(left, joined)
                            || (before != null
                                    && after != null
                                    && (Relationships.reorders(toOne, slotsOf(before), slotsOf(after))
                                            || Snapshots.meetsRestriction(before)
                                                    != Snapshots.meetsRestriction(after))))) {
                if (left != null) {
                    out.accept(new Members(left, toMany));
                }
                if (joined != null) {
                    out.accept(new Members(joined, toMany));
                }
            }
        }
    }

    /** The rows of a save, and the lists that they leave and join. */
    static List<Notice> forRows(List<EORowChange> changes) {
        // Rows are distinct already. Many of them may join one list.
        List<Notice> notices = new ArrayList<>();
        Set<Notice> lists = new LinkedHashSet<>();
        for (EORowChange change : changes) {
            notices.add(new Row(change.globalID()));
            forMoves(change instanceof EORowChange.Update update ? update.baseline() : null, change.row(), lists::add);
        }
        notices.addAll(lists);
        return notices;
    }

    static List<Notice> forEntities(Stream<? extends EOClassDescription> entities) {
        return entities.<Notice>map(entity -> new Entity(rootNameOf(entity)))
                .distinct()
                .toList();
    }

    /** A change by qualifier may have touched any row of its entity, and of the join entities that go with it. */
    static List<Notice> forBulk(EOBulkChange change) {
        return forEntities(Stream.concat(
                Entities.withTwins(change.entity()),
                change.joins().stream().map(EORelationshipDescription::destination)));
    }

    static List<Notice> forSideEffects(List<EOSideEffect> effects) {
        return effects.stream()
                .<Notice>flatMap(
                        effect -> effect.rows().isEmpty() || effect.rows().size() > NoticeSink.MAX_PER_SAVE
                                ? Stream.of(new Entity(effect.entity().name()))
                                : effect.rows().stream().map(Row::new))
                .distinct()
                .toList();
    }

    /** What a save means for the other entities over the same rows. */
    static Set<Notice> forTwins(List<EORowChange> changes) {
        Set<Notice> notices = Set.of();
        for (EORowChange change : changes) {
            for (EOClassDescription twin : ENTITIES.twins(change.row().classDescription())) {
                notices = notices.isEmpty() ? new LinkedHashSet<>() : notices;
                notices.add(new Row(EOGlobalID.of(
                        rootNameOf(twin), change.globalID().keyValues().toArray())));
                for (EORelationshipDescription toOne : twin.toOneRelationships()) {
                    forTwinList(change, twin, toOne, notices::add);
                }
            }
        }
        return notices;
    }

    private static void forTwinList(
            EORowChange change, EOClassDescription twin, EORelationshipDescription toOne, Consumer<Notice> out) {
        EORelationshipDescription toMany = toOne.inverse();
        EOSnapshot row = change.row();
        List<EOAttributeDescription> key = toOne.foreignKeyAttributes().stream()
                .map(each -> ENTITIES.counterpart(row.classDescription(), each))
                .filter(Objects::nonNull)
                .toList();
        if (toMany == null
                || (change instanceof EORowChange.Update update
                        && Entities.withDescendants(twin).allMatch(each -> ENTITIES.restriction(each) == null)
                        && key.stream().allMatch(part -> row.agreesWith(update.baseline(), part)))) {
            return;
        } else if (key.size() < toOne.foreignKeyAttributes().size()) {
            // The saved entity does not say whose list the row is in.
            out.accept(new Entity(rootNameOf(twin)));
            return;
        }
        for (EOSnapshot version :
                change instanceof EORowChange.Update update ? List.of(update.baseline(), row) : List.of(row)) {
            EOGlobalID owner = GlobalIDs.inRow(rootNameOf(toOne.destination()), key, slotsOf(version));
            if (owner != null) {
                out.accept(new Members(owner, toMany));
            }
        }
    }
}
