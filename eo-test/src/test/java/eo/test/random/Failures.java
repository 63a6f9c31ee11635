package eo.test.random;

import eo.control.EOConflict;
import eo.control.EOConstraintException;
import eo.control.EOException;
import eo.control.EOMergePolicy;
import eo.control.EOOptimisticLockException;
import eo.control.EOValidationException;
import eo.test.random.oracle.Edit;
import eo.test.random.oracle.Merging;
import eo.test.random.oracle.Merging.Fate;
import eo.test.random.oracle.Mismatch;
import eo.test.random.oracle.Ref;
import eo.test.random.oracle.Releases;
import eo.test.random.oracle.Row;
import eo.test.random.oracle.Rules;
import eo.test.random.oracle.Schema;
import eo.test.random.oracle.Token;
import eo.test.random.oracle.View;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.function.Predicate;

/** Decides whether a save had a reason to fail. */
final class Failures {
    private Failures() {}

    /** Returns the library's error, or null if the work succeeds. */
    static EOException of(Runnable work) {
        try {
            work.run();
            return null;
        } catch (CompletionException e) {
            if (e.getCause() instanceof EOException failure) {
                return failure;
            }
            throw e;
        } catch (EOException e) {
            return e;
        }
    }

    static void judge(Session session, EOException failure) {
        if (failure instanceof EOOptimisticLockException conflicts) {
            conflicts.conflicts().forEach(conflict -> judgeConflict(session, conflict));
            Mismatch.check(!mustMerge(session), "%s should have merged: %s", session.policy, failure.getMessage());
        } else if (failure instanceof EOValidationException || failure instanceof EOConstraintException) {
            Mismatch.check(
                    session.view.isDisturbed()
                            || pointsAtNothing(session.view)
                            || isInvalid(session, true)
                            || isInvalid(session, false),
                    "a valid save, which nobody has interfered with, was refused: %s",
                    failure.getMessage());
        } else {
            throw failure;
        }
    }

    static void judgeConflict(Session session, EOConflict conflict) {
        View view = session.view;
        Ref ref = session.keys.refOfID(conflict.globalID());
        boolean isJoinRow = !session.schema.objects.contains(ref);
        boolean hasReason = isJoinRow
                ? session.schema.refs.stream().anyMatch(each -> !each.isObject() && view.isStale(each))
                : view.isStale(ref) || hasOldToken(session, ref);
        Mismatch.check(hasReason, "there is a conflict, although nobody else has touched the row: %s", conflict);
        if (!isJoinRow) {
            view.of(ref).conflicted = true;
        }
    }

    private static boolean hasOldToken(Session session, Ref ref) {
        Token token = session.view.vouched.get(ref);
        return token != null
                && (token.writes() != session.run.store.writes(ref)
                        || !token.row().equals(session.view.source.truth(ref)));
    }

    /** Whether the save only changes values of rows that are still there, in ways that its policy merges. */
    private static boolean mustMerge(Session session) {
        View view = session.view;
        return session.policy != EOMergePolicy.ERROR
                && view.vouched.isEmpty()
                && new Releases(view, session.keys.onceOwned).possible.isEmpty()
                && view.edits.entrySet().stream().allMatch(entry -> {
                    Edit edit = entry.getValue();
                    Row theirs = view.source.truth(entry.getKey());
                    return entry.getKey().isObject()
                            && !edit.deleted()
                            && edit.ruled().isEmpty()
                            && (edit.isNew() || theirs.exists())
                            && edit.wishes().isEmpty()
                            && !changesAnOwner(
                                    session.schema, entry.getKey(), edit.ours().differences(theirs))
                            && !new Merging(edit, theirs, session.policy)
                                    .ofObject(false)
                                    .fates()
                                    .isEmpty();
                });
    }

    /** Such a merge may call for the delete rules, which the writer of asynchronous saves does not run. */
    private static boolean changesAnOwner(Schema schema, Ref ref, Set<String> keys) {
        return schema.linksOf(ref.name()).stream().anyMatch(link -> link.isOwning() && keys.contains(link.name()));
    }

    /** A child may have handed over a link to a row that was gone already. */
    static boolean pointsAtNothing(View view) {
        return view.edits.values().stream()
                .flatMap(edit -> edit.ours().values().values().stream())
                .anyMatch(value -> value instanceof Ref to && !view.truth(to).exists() && !view.hasVisibleEdit(to));
    }

    private static boolean isInvalid(Session session, boolean doubtfulObjectsStay) {
        return unmerged(session, doubtfulObjectsStay ? ref -> true : ref -> false).problem != null;
    }

    /** The result of a save that meets no conflict. */
    static Rules unmerged(Session session, Predicate<Ref> stays) {
        Map<Ref, Fate> fates = new HashMap<>();
        session.view.edits.forEach((ref, edit) -> fates.put(ref, new Fate(edit.ours(), edit.deleted())));
        return new Rules(session.view, fates, new Releases(session.view, session.keys.onceOwned), stays);
    }
}
