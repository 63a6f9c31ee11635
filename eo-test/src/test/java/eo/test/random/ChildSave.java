package eo.test.random;

import eo.control.EOException;
import eo.control.EOMergePolicy;
import eo.test.random.oracle.Edit;
import eo.test.random.oracle.Edit.Wish;
import eo.test.random.oracle.Join;
import eo.test.random.oracle.Many;
import eo.test.random.oracle.Merging;
import eo.test.random.oracle.Merging.Fate;
import eo.test.random.oracle.Mismatch;
import eo.test.random.oracle.Orders;
import eo.test.random.oracle.Ref;
import eo.test.random.oracle.Releases;
import eo.test.random.oracle.Row;
import eo.test.random.oracle.Rules;
import eo.test.random.oracle.Undecided;
import eo.test.random.oracle.View;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Saves a child, and checks what its parent then shows. The parent takes the edits as if it had made them itself. */
final class ChildSave {
    private final Session child;
    private final Session parent;
    private final View view;
    private final Releases releases;

    /** What the parent showed of the rows that the save is about. */
    private final Map<Ref, Row> theirs = new HashMap<>();

    /** What the rules make of the edits, before any conflict. */
    private final Map<Ref, Row> unmerged;

    ChildSave(Session child) {
        this.child = child;
        this.parent = child.parent;
        this.view = child.view;
        this.releases = new Releases(view, child.keys.onceOwned);
        this.unmerged = Failures.unmerged(child, ref -> false).rows;
    }

    /** Returns whether the save succeeded. */
    boolean run() {
        Set<Ref> refs = new TreeSet<>(view.edits.keySet());
        refs.addAll(view.vouched.keySet());
        refs.forEach(ref -> theirs.put(ref, readInParent(ref)));
        EOException refused = Failures.of(child.ec::saveChanges);
        if (refused != null) {
            Failures.judge(child, refused);
            return false;
        }
        Tokens.checkHeld(child, theirs::get);
        boolean quiet = !view.isDisturbed();
        boolean plain = quiet && isPlain();
        Rules expected = quiet && !hasRuledEdits() && !hasDeletesAbove() && !Failures.pointsAtNothing(view)
                ? Failures.unmerged(child, this::isInParent)
                : null;
        Map<Ref, Row> before = new HashMap<>();
        child.schema.refs.forEach(ref -> before.put(ref, parent.view.truth(ref)));
        Map<Ref, Edit> editsBefore = new HashMap<>(parent.view.edits);
        parent.history.record(() -> handOver(before));
        if (!plain) {
            parent.forgetUndo();
        }
        if (expected != null && expected.problem == null) {
            checkRules(expected);
        }
        takeIn(editsBefore);
        return true;
    }

    private Row readInParent(Ref ref) {
        if (ref.isObject()) {
            return parent.read(ref);
        } else if (ref.type() == Ref.Type.ORDER || parent.view.mayList(ref).size() == 1) {
            return parent.view.truth(ref);
        }
        Join join = child.schema.joinOf(ref);
        if (!parent.exists(join.leftOf(ref)) || !parent.exists(join.rightOf(ref))) {
            return parent.view.truth(ref);
        }
        Many list = new Many(join.left(), join.name(), join.right(), null, join);
        return parent.members(join.leftOf(ref), list).contains(join.rightOf(ref)) ? Join.PRESENT : Row.EMPTY;
    }

    private boolean isInParent(Ref ref) {
        return parent.peek(ref, view.isNew(ref) || parent.view.isNew(ref)).exists();
    }

    /** Whether it is clear if the save is a step to undo in the parent. */
    private boolean isPlain() {
        return !hasRuledEdits()
                && view.edits.entrySet().stream()
                        .noneMatch(entry -> entry.getKey().type() == Ref.Type.ORDER
                                || (entry.getValue().isNew()
                                        && (entry.getValue().deleted() || releases.possible.contains(entry.getKey()))));
    }

    /** Their rules have yet to run, so the child may see links to objects that it cannot load. */
    private boolean hasDeletesAbove() {
        return parent.lineage().stream()
                .flatMap(each -> each.view.edits.values().stream())
                .anyMatch(Edit::deleted);
    }

    private boolean hasRuledEdits() {
        return child.lineage().stream()
                .flatMap(each -> each.view.edits.values().stream())
                .anyMatch(edit -> !edit.ruled().isEmpty());
    }

    private void handOver(Map<Ref, Row> before) {
        Map<Ref, List<Ref>> orders = new HashMap<>();
        Map<Ref, Fate> fates = new HashMap<>();
        for (Ref ref : view.edits.keySet()) {
            if (ref.type() == Ref.Type.ORDER) {
                orders.put(ref, Orders.known(view, ref));
            } else {
                fates.put(ref, ref.isObject() ? fateOfObject(ref) : fateOfLink(ref));
            }
        }
        view.edits.forEach((ref, edit) -> {
            if (orders.containsKey(ref)) {
                Orders.arrange(parent.view, ref, orders.get(ref));
            } else if (theirs.get(ref).exists()) {
                update(ref, edit, fates.get(ref));
            } else {
                insert(ref, edit, fates.get(ref));
            }
        });
        view.vouched.keySet().forEach(ref -> Tokens.passOn(parent, ref, theirs.get(ref)));
        Set<Ref> absentBefore = new HashSet<>(child.schema.objects);
        absentBefore.removeIf(ref -> theirs.getOrDefault(ref, before.get(ref)).exists() || view.isNew(ref));
        RuleEffects.adopt(parent, absentBefore);
    }

    private Fate fateOfLink(Ref ref) {
        Edit edit = view.edits.get(ref);
        List<Fate> fates = new Merging(edit, theirs.get(ref), child.policy)
                .ofLink(view.isStale(ref))
                .fates();
        if (fates.size() > 1) {
            throw new Undecided();
        }
        return fates.get(0);
    }

    private Fate fateOfObject(Ref ref) {
        Edit edit = view.edits.get(ref);
        Row before = theirs.get(ref);
        EOMergePolicy policy = view.vouched.containsKey(ref) ? EOMergePolicy.ERROR : child.policy;
        Merging merging = new Merging(edit, before, policy).ofObject(false);
        if (!edit.isNew() && !edit.base().equals(before)) {
            merging.afterRules(unmerged).afterRemovals(child.run.removedFrom.getOrDefault(ref, Set.of()));
            if (releases.possible.contains(ref) || !unmerged.get(ref).exists()) {
                merging.asDelete();
            }
        }
        Row after =
                parent.peek(ref, parent.view.isNew(ref) || (!before.exists() && !parent.view.edits.containsKey(ref)));
        List<Fate> allowed = merging.fates();
        Mismatch.check(
                !allowed.isEmpty(),
                "the child's save should have met a conflict: %s was read as %s and wanted as %s, but was %s",
                ref,
                edit.base(),
                edit.shown(),
                before);
        List<Fate> matching = allowed.stream()
                .filter(fate -> fate.shown().equals(after) || fate.shown().mayBeRuledInto(after))
                .toList();
        Mismatch.check(!matching.isEmpty(), "the parent has %s as %s, and not as one of %s", ref, after, allowed);
        if (matching.size() > 1) {
            throw new Undecided();
        }
        return matching.get(0);
    }

    private void update(Ref ref, Edit edit, Fate fate) {
        Row before = theirs.get(ref);
        Set<String> keys = before.differences(fate.row());
        edit.wishes().keySet().stream()
                .filter(key -> fate.row().has(key, edit.ours().get(key)))
                .forEach(keys::add);
        if (!ref.isObject() && fate.row().equals(edit.ours())) {
            // A link that the parent has made too is still asked for.
            keys.addAll(edit.changed());
        }
        Row shown = before;
        for (String key : keys) {
            Object value = fate.row().get(key);
            Wish wish = edit.wishes().getOrDefault(key, parent.view.wish(ref, row -> row.has(key, value)));
            parent.view.set(ref, shown, key, value, wish);
            shown = shown.with(key, value);
        }
        if (fate.deleted()) {
            parent.view.put(ref, parent.view.editOf(ref, shown).withDeleted(true));
        }
    }

    private void insert(Ref ref, Edit edit, Fate fate) {
        if (edit.isNew() && !parent.view.hasVisibleEdit(ref)) {
            // One that is deleted already goes along for the sake of its rules, and cannot be brought back.
            parent.view.put(ref, edit.withRuled(edit.deleted() ? Set.of(Edit.WHOLE) : Set.of()));
        } else if (fate.shown().exists()) {
            Edit deleted = parent.view.editOf(ref, Row.ABSENT);
            if (!deleted.ruled().isEmpty()) {
                throw new Undecided();
            }
            // A row that comes back has all its values set.
            Set<String> keys = Set.copyOf(child.schema.keysOf(ref));
            parent.view.put(ref, deleted.with(fate.row()).withDeleted(false).withLooseWishes(keys));
        } else if (fate.deleted()) {
            // Whether the rules of a row that both have deleted follow our values or theirs is left open.
            throw new Undecided();
        }
    }

    private void checkRules(Rules expected) {
        for (Ref ref : child.schema.objects) {
            Mismatch.check(
                    parent.view.isStale(ref) || parent.view.truth(ref).equals(expected.rows.get(ref)),
                    "after the rules, the parent has %s as %s, and not as %s",
                    ref,
                    parent.view.truth(ref),
                    expected.rows.get(ref));
        }
    }

    private void takeIn(Map<Ref, Edit> editsBefore) {
        Set<Ref> written = new HashSet<>(parent.view.edits.keySet());
        written.removeIf(ref -> {
            Edit now = parent.view.edits.get(ref);
            return now.shown()
                    .equals(editsBefore.getOrDefault(ref, Edit.of(now.base())).shown());
        });
        RuleEffects.allowForMerges(child, releases);
        Set<Ref> lagging = new HashSet<>(view.edits.keySet());
        lagging.removeIf(ref -> view.edits.get(ref).undoneBy(unmerged).isEmpty());
        view.edits.keySet().stream()
                .filter(ref -> ref.type() == Ref.Type.LINK)
                .forEach(link -> child.run.remade(link, child));
        view.saved(written, lagging);
        child.history.clear();
    }
}
