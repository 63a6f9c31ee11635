package eo.access.internal.cascade;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;

import eo.access.EOEntity;
import eo.access.EORelationship;
import eo.access.internal.cascade.DatabaseRules.Reach;
import eo.access.internal.cascade.DatabaseRules.Verb;
import eo.access.internal.model.RowIDs;
import eo.access.internal.write.RowWrite;
import eo.access.internal.write.WriteChannel;
import eo.control.EOAttributeDescription;
import eo.control.EOBulkChange;
import eo.control.EOGlobalID;
import eo.control.EORowChange;
import eo.control.EOSideEffect;
import eo.control.EOSnapshot;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Collects what the database's own rules may have done with one save or bulk change. Guarded by the channel's lock. */
public final class SideEffects {

    /** The rows that each has reached, where those are known. */
    private final Map<Reach, Set<EOGlobalID>> reached = new LinkedHashMap<>(0);

    private SideEffects() {}

    /** With the rows that were stored other than as given, whose keys may have been stand-ins. */
    public static SideEffects ofSave(
            DatabaseRules rules, WriteChannel channel, List<RowWrite> writes, Map<EOGlobalID, EOSnapshot> stored) {
        SideEffects effects = new SideEffects();
        EORowChange last = null;
        List<Reach> reaches = List.of();
        for (RowWrite write : writes) {
            EORowChange change = write.change();
            if (last == null
                    || last.getClass() != change.getClass()
                    || !last.row().classDescription().equals(write.entity())) {
                reaches = rules.from(
                        write.entity(),
                        change instanceof EORowChange.Insert
                                ? Verb.INSERT
                                : write.after() == null ? Verb.DELETE : Verb.UPDATE,
                        channel);
            }
            last = change;
            for (Reach reach : reaches) {
                effects.add(reach, change, stored);
            }
        }
        return effects;
    }

    public static SideEffects ofBulkChange(DatabaseRules rules, WriteChannel channel, EOBulkChange change) {
        SideEffects effects = new SideEffects();
        Stream.concat(
                        lineageOf((EOEntity) change.entity()).allParts(),
                        change.joins().stream().map(join -> (EOEntity) join.destination()))
                .flatMap(table ->
                        rules.from(table, change.values().isEmpty() ? Verb.DELETE : Verb.UPDATE, channel).stream())
                .forEach(reach -> effects.reached.put(
                        new Reach(reach.table(), reach.attributes(), List.of(), List.of(), false), Set.of()));
        return effects;
    }

    private void add(Reach reach, EORowChange change, Map<EOGlobalID, EOSnapshot> stored) {
        EOSnapshot before = change instanceof EORowChange.Update update ? update.baseline() : change.row();
        if (!reach.after().isEmpty()
                && reach.after().stream().allMatch(attribute -> before.agreesWith(change.row(), attribute))) {
            return;
        }
        Set<EOGlobalID> rows = reached.computeIfAbsent(reach, unused -> new HashSet<>());
        EOSnapshot after = stored.getOrDefault(change.globalID(), change.row());
        for (EORelationship toOne : reach.via()) {
            for (EOSnapshot row : List.of(before, after)) {
                if (row.valueOf(toOne) instanceof EOGlobalID parent) {
                    EOSnapshot made = stored.get(parent);
                    rows.add(RowIDs.in(lineageOf(reach.table()).wholeRoot(), made == null ? parent : made.globalID()));
                }
            }
        }
    }

    public boolean isEmpty() {
        return reached.isEmpty();
    }

    /** Those that contexts have to be told of. */
    public List<EOSideEffect> toAnnounce() {
        return list(reach -> !reach.isModelled());
    }

    /** Those that leave the cache. It may hold rows that the model's delete rules never saw. */
    public List<EOSideEffect> all() {
        return list(reach -> true);
    }

    private List<EOSideEffect> list(Predicate<Reach> wanted) {
        List<EOSideEffect> effects = new ArrayList<>(0);
        reached.forEach((reach, rows) -> {
            if (wanted.test(reach) && (reach.via().isEmpty() || !rows.isEmpty())) {
                EOEntity whole = lineageOf(reach.table()).whole;
                effects.add(new EOSideEffect(
                        lineageOf(whole).root(),
                        rows,
                        reach.attributes().stream()
                                .map(attribute -> (EOAttributeDescription)
                                        Objects.requireNonNull(mappingOf(whole).propertyNamed(attribute.name())))
                                .collect(Collectors.toSet())));
            }
        });
        return effects;
    }
}
