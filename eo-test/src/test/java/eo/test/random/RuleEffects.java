package eo.test.random;

import eo.control.EOMergePolicy;
import eo.test.random.oracle.Edit;
import eo.test.random.oracle.Join;
import eo.test.random.oracle.Mismatch;
import eo.test.random.oracle.Ref;
import eo.test.random.oracle.Releases;
import eo.test.random.oracle.Row;
import eo.test.random.oracle.Undecided;
import eo.test.random.oracle.View;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * Takes over what delete rules have left for show in a context, after a child's save or a failed asynchronous one. That
 * depends on what the context had loaded. It decides nothing, since the root's save is checked without it.
 */
final class RuleEffects {
    private RuleEffects() {}

    /** Takes the objects that were deleted earlier, and whose rules have therefore not run now. */
    static void adopt(Session session, Set<Ref> absentBefore) {
        View view = session.view;
        Set<Ref> refs = new TreeSet<>(view.edits.keySet());
        session.ec.updatedObjects().forEach(object -> refs.add(session.keys.refOf(object)));
        session.ec.deletedObjects().forEach(object -> refs.add(session.keys.refOf(object)));
        refs.retainAll(session.schema.objects);
        for (Ref ref : refs) {
            Row shown = session.peek(ref, view.isNew(ref));
            if (!view.mayShow(ref).equals(Set.of(shown))) {
                adopt(view, ref, shown);
            }
            if (!shown.exists() && view.hasVisibleEdit(ref) && !absentBefore.contains(ref)) {
                dropLinks(view, ref);
            }
        }
    }

    /** A rule may have met a conflict, whose merge moved an object on and out of the rule's reach. */
    static void allowForMerges(Session session, Releases releases) {
        View view = session.view;
        if (releases.mayLeadToDeletes() && session.policy != EOMergePolicy.ERROR) {
            session.schema.objects.stream().filter(view::isStale).forEach(ref -> view.of(ref).seen = null);
        }
    }

    /** Bringing an object back may undo the rules' effects at once. */
    static void takeBack(Session session) {
        View view = session.view;
        if (view.edits.values().stream().allMatch(edit -> edit.ruled().isEmpty())) {
            return;
        }
        adopt(session, Set.copyOf(session.schema.objects));
        for (Ref ref : List.copyOf(view.edits.keySet())) {
            if (ref.type() == Ref.Type.LINK) {
                view.put(ref, view.edits.get(ref).withRuled(Set.of()));
            }
        }
    }

    private static void adopt(View view, Ref ref, Row shown) {
        Edit edit = view.edits.get(ref);
        if (!view.hasVisibleEdit(ref)) {
            List<Row> bases = view.mayShow(ref).stream()
                    .filter(row -> row.equals(shown) || row.mayBeRuledInto(shown))
                    .toList();
            Mismatch.check(
                    !bases.isEmpty(), "no delete rule makes %s of %s, which was %s", shown, ref, view.mayShow(ref));
            if (bases.size() > 1) {
                throw new Undecided();
            } else if (bases.get(0).equals(shown)) {
                return;
            }
            edit = view.editOf(ref, bases.get(0));
        }
        Mismatch.check(
                !edit.deleted() && edit.ours().mayBeRuledInto(shown),
                "no delete rule makes %s of %s, which was %s",
                shown,
                ref,
                edit.shown());
        view.put(ref, edit.withRuled(shown.exists() ? edit.ours().differences(shown) : Set.of(Edit.WHOLE)));
    }

    private static void dropLinks(View view, Ref object) {
        for (Ref ref : view.schema.refs) {
            if (ref.type() == Ref.Type.LINK
                    && view.schema.joinOf(ref).joins(ref, object)
                    && view.mayList(ref).contains(Join.PRESENT)) {
                view.put(ref, view.editOf(ref, Join.PRESENT).withRuled(Set.of(Join.LINKED)));
            }
        }
    }
}
