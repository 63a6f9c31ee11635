package eo.test.random;

import eo.control.EOException;
import eo.control.EOMergePolicy;
import eo.test.random.oracle.Edit;
import eo.test.random.oracle.Join;
import eo.test.random.oracle.Knowledge;
import eo.test.random.oracle.Merging;
import eo.test.random.oracle.Merging.Fate;
import eo.test.random.oracle.Mismatch;
import eo.test.random.oracle.Orders;
import eo.test.random.oracle.Ref;
import eo.test.random.oracle.Releases;
import eo.test.random.oracle.Row;
import eo.test.random.oracle.Rules;
import eo.test.random.oracle.Store;
import eo.test.random.oracle.Undecided;
import eo.test.random.oracle.View;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Saves a root context, and checks that the tables then hold one of the allowed outcomes. */
final class RootSave {
    private static final int MAX_OUTCOMES = 2000;

    private final Session session;
    private final View view;
    private final Store store;
    private final Releases releases;

    /** What the rules make of the edits, before any conflict. */
    private final Map<Ref, Row> unmerged;

    RootSave(Session session) {
        this.session = session;
        this.view = session.view;
        this.store = session.run.store;
        this.releases = new Releases(view, session.keys.onceOwned);
        this.unmerged = Failures.unmerged(session, ref -> false).rows;
    }

    /** Returns whether the save succeeded. */
    boolean run() {
        EOException refused = Failures.of(session.ec::saveChanges);
        if (refused != null) {
            failed(refused);
        } else {
            succeeded(session.run.tablesAfterSaveOf(session), false);
        }
        return refused == null;
    }

    void failed(EOException failure) {
        session.run.checkTables("a failed save");
        Failures.judge(session, failure);
    }

    void succeeded(Map<Ref, Row> actual, boolean async) {
        Tokens.checkHeld(session, store::truth);
        checkOutcome(actual);
        checkRuleDeletes(actual);
        checkOrders(actual);
        takeIn(actual, async);
    }

    private void checkOutcome(Map<Ref, Row> actual) {
        List<Map<Ref, Fate>> outcomes = List.of(Map.of());
        for (Ref ref : session.schema.refs) {
            if (ref.type() != Ref.Type.ORDER && (view.edits.containsKey(ref) || mayBeFoundDeleted(ref))) {
                outcomes = eachWith(outcomes, ref, actual.get(ref));
            }
        }
        Rules closest = null;
        for (Map<Ref, Fate> fates : outcomes) {
            Rules rules =
                    new Rules(view, fates, releases, ref -> actual.get(ref).exists());
            if (closest == null || distance(rules, actual) < distance(closest, actual)) {
                closest = rules;
            }
            if (distance(closest, actual) == 0) {
                return;
            }
        }
        Map<Ref, Row> expected = closest.rows;
        List<Ref> wrong = differences(closest, actual);
        Mismatch.check(!wrong.isEmpty(), "the save succeeded, although %s", closest.problem);
        throw new Mismatch(
                "the save has stored %s",
                wrong.stream()
                        .map(ref -> "%s as %s, and not as %s".formatted(ref, actual.get(ref), expected.get(ref)))
                        .collect(Collectors.joining("; ")));
    }

    private List<Map<Ref, Fate>> eachWith(List<Map<Ref, Fate>> outcomes, Ref ref, Row stored) {
        List<Fate> fates = fatesOf(ref);
        Edit edit = view.edits.getOrDefault(ref, Edit.of(Row.ABSENT));
        Mismatch.check(
                !fates.isEmpty(),
                "the save should have met a conflict: %s was read as %s and wanted as %s, but was %s and is now %s",
                ref,
                edit.base(),
                edit.shown(),
                store.truth(ref),
                stored);
        if (outcomes.size() * fates.size() > MAX_OUTCOMES) {
            throw new Undecided();
        }
        List<Map<Ref, Fate>> more = new ArrayList<>();
        for (Map<Ref, Fate> outcome : outcomes) {
            for (Fate fate : fates) {
                Map<Ref, Fate> longer = new TreeMap<>(outcome);
                longer.put(ref, fate);
                more.add(longer);
            }
        }
        return more;
    }

    /** A rule may reach an object whose row is gone. The merge then deletes it here too, and with it our links to it. */
    private boolean mayBeFoundDeleted(Ref ref) {
        return session.policy != EOMergePolicy.ERROR
                && releases.mayLeadToDeletes()
                && view.isStale(ref)
                && !store.truth(ref).exists()
                && !view.editOf(ref, Row.EMPTY).isChange();
    }

    private List<Fate> fatesOf(Ref ref) {
        List<Fate> fates =
                new ArrayList<>(view.edits.containsKey(ref) ? fatesOfEdit(ref) : List.of(new Fate(Row.ABSENT, false)));
        if (mayBeFoundDeleted(ref)) {
            view.of(ref).rows.stream().filter(Row::exists).forEach(row -> fates.add(new Fate(row, true)));
        }
        return fates;
    }

    private List<Fate> fatesOfEdit(Ref ref) {
        EOMergePolicy policy = view.vouched.containsKey(ref) ? EOMergePolicy.ERROR : session.policy;
        Merging merging = new Merging(view.edits.get(ref), store.truth(ref), policy);
        if (!ref.isObject()) {
            return merging.ofLink(view.isStale(ref)).fates();
        }
        merging.ofObject(session.schema.versioned && view.isStale(ref));
        if (mayBeReplaced(ref)) {
            merging.ofReplacedRow();
        }
        if (view.isStale(ref) && !view.isNew(ref)) {
            merging.afterRules(unmerged).afterRemovals(session.run.removedFrom.getOrDefault(ref, Set.of()));
            if (releases.possible.contains(ref) || !unmerged.get(ref).exists()) {
                merging.asDelete();
            }
        }
        return merging.fates();
    }

    private boolean mayBeReplaced(Ref ref) {
        return session.schema.versioned && view.isStale(ref) && session.run.wasDeleted(ref);
    }

    private int distance(Rules rules, Map<Ref, Row> actual) {
        return 2 * differences(rules, actual).size() + (rules.problem == null ? 0 : 1);
    }

    private List<Ref> differences(Rules rules, Map<Ref, Row> actual) {
        return session.schema.refs.stream()
                .filter(ref ->
                        ref.type() != Ref.Type.ORDER && !rules.rows.get(ref).equals(actual.get(ref)))
                .toList();
    }

    /** A policy that refuses to delete a row that somebody else has changed refuses that for a rule too. */
    private void checkRuleDeletes(Map<Ref, Row> actual) {
        if (session.policy != EOMergePolicy.ERROR && session.policy != EOMergePolicy.DISJOINT) {
            return;
        }
        for (Ref ref : session.schema.objects) {
            Edit edit = view.edits.get(ref);
            Row seen =
                    edit != null && edit.isChange() ? edit.base() : view.hasVisibleEdit(ref) ? null : view.of(ref).seen;
            Row theirs = store.truth(ref);
            Mismatch.check(
                    seen == null
                            || seen.equals(theirs)
                            || !theirs.exists()
                            || actual.get(ref).exists(),
                    "the save has deleted %s, which was read as %s but had become %s",
                    ref,
                    seen,
                    theirs);
        }
    }

    private void checkOrders(Map<Ref, Row> actual) {
        for (Ref ref : session.schema.refs) {
            if (ref.type() == Ref.Type.ORDER) {
                Join join = session.schema.joinOf(ref);
                Orders.check(
                        ref,
                        Orders.known(view, ref),
                        member -> actual.get(join.link(ref.id(), member.id())).equals(Join.PRESENT),
                        Orders.members(actual.get(ref)));
            }
        }
    }

    private void takeIn(Map<Ref, Row> actual, boolean async) {
        Set<Ref> written = new HashSet<>();
        Set<Ref> lagging = new HashSet<>();

        for (Ref ref : session.schema.refs) {
            Row before = store.truth(ref);
            Row after = actual.get(ref);

            if (!before.equals(after)) {
                written.add(ref);
                session.run.write(session, ref, after);
            }
            if (ref.isObject()
                    && view.isStale(ref)
                    && (async
                            || mayBeReplaced(ref)
                            || !view.editOf(ref, Row.ABSENT).undoneBy(unmerged).isEmpty())) {
                lagging.add(ref);
                allowUnmergedRow(ref, before, after);
            }
        }
        RuleEffects.allowForMerges(session, releases);
        view.saved(written, lagging);
        session.history.clear();
        session.run.committed(session);
    }

    /** The object may show what the save sent, and not what came of it. */
    private void allowUnmergedRow(Ref ref, Row before, Row after) {
        Knowledge known = view.of(ref);
        Edit edit = view.edits.get(ref);
        Set<Row> sent = new HashSet<>(edit != null && edit.isVisible() ? Set.of(edit.ours()) : known.rows);
        for (Row row : List.copyOf(sent)) {
            if (row.exists() && after.exists()) {
                Set<String> cleared = row.differences(after);
                cleared.removeIf(key -> after.get(key) != null || !(row.get(key) instanceof Ref));
                sent.add(row.taking(cleared, after));
                sent.add(row.taking(before.differences(after), after));
            }
        }
        sent.forEach(known::allow);
    }
}
