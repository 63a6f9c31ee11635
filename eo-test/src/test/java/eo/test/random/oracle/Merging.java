package eo.test.random.oracle;

import eo.control.EOMergePolicy;
import eo.test.random.oracle.Edit.Wish;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** What a save may make of one edited row, before the delete rules. */
public final class Merging {
    /** A deleted row keeps its values, which the rules follow. */
    public record Fate(Row row, boolean deleted) {
        public Row shown() {
            return deleted ? Row.ABSENT : row;
        }
    }

    private final Edit edit;
    private final Row theirs;
    private final EOMergePolicy policy;
    private final Set<Fate> fates = new LinkedHashSet<>();

    public Merging(Edit edit, Row theirs, EOMergePolicy policy) {
        this.edit = edit;
        this.theirs = theirs;
        this.policy = policy;
    }

    /** The outcomes that the calls so far allow. With none, the save must fail. */
    public List<Fate> fates() {
        return List.copyOf(fates);
    }

    /**
     * The rule itself: our row replaces theirs only if we have seen theirs, or the policy says so.
     *
     * @param mayConflictAnyway whether a version may differ although the values agree
     */
    public Merging ofObject(boolean mayConflictAnyway) {
        boolean unchanged = theirs.equals(edit.base());
        if (unchanged || (edit.isNew() && edit.deleted())) {
            fates.add(unchanged ? new Fate(edit.ours(), edit.deleted()) : new Fate(theirs, false));
        }
        if (edit.isNew() || (unchanged && !mayConflictAnyway)) {
            return this;
        }
        if (edit.deleted()) {
            return asDelete();
        }
        for (Set<String> asked : askedKeys()) {
            if (asked.isEmpty()) {
                fates.add(new Fate(theirs, false));
            } else {
                resolve(asked, policy);
            }
        }
        return this;
    }

    /** Allows for the rules having cleared links that were null in the base, which leaves no edit of those. */
    public Merging afterRules(Map<Ref, Row> ruled) {
        Set<String> undone = edit.undoneBy(ruled);
        if (!undone.isEmpty() && !edit.isNew()) {
            Edit rest = edit.with(edit.ours().taking(undone, edit.base()))
                    .withLooseWishes(edit.wishes().keySet());
            fates.addAll(new Merging(rest, theirs, policy).ofObject(true).fates);
        }
        return this;
    }

    /** A wish that comes from a removal asks only that the link is not to that owner, and clears it if it is. */
    public Merging afterRemovals(Set<Ref> owners) {
        for (String key : owners.isEmpty() ? Set.<String>of() : edit.wishes().keySet()) {
            Object value = theirs.get(key) instanceof Ref to && owners.contains(to) ? null : theirs.get(key);
            if (!theirs.has(key, edit.ours().get(key))) {
                fates.addAll(new Merging(edit.rebased(key, value), theirs, policy).ofObject(true).fates);
                if (insists() && theirs.exists() && !edit.isChange()) {
                    fates.add(new Fate(theirs.with(key, value), false));
                }
            }
        }
        return this;
    }

    /** A link has no values to lose, so a save may simply make it as it was asked. */
    public Merging ofLink(boolean mayConflict) {
        boolean binding = edit.isChange() || edit.wishes().containsValue(Wish.FIRM);
        if (!binding || (mayConflict && yields())) {
            fates.add(new Fate(theirs, false));
        }
        if (edit.isChange() || !edit.wishes().isEmpty()) {
            fates.add(new Fate(edit.ours(), false));
        }
        return this;
    }

    /** Allows what the policy does when we delete the row and they have changed it. */
    public Merging asDelete() {
        if (!theirs.exists()) {
            if (policy != EOMergePolicy.ERROR) {
                fates.add(new Fate(edit.ours(), true));
            }
        } else if (yields()) {
            fates.add(new Fate(theirs, false));
        } else if (insists()) {
            fates.add(new Fate(theirs, true));
            fates.add(new Fate(edit.ours(), true));
            // If only a rule deletes it, then the rules decide again with our edits on their row.
            fates.add(new Fate(theirs.taking(edit.changed(), edit.ours()), edit.deleted()));
        }
        return this;
    }

    /** A new row under an old key may have the old version. Then only the edited values are checked. */
    public Merging ofReplacedRow() {
        if (!edit.deleted() && !edit.isNew() && theirs.exists()) {
            askedKeys().forEach(asked -> resolve(asked, EOMergePolicy.DISJOINT));
        }
        return this;
    }

    /** The changed keys, with the wishes that no longer hold: the firm ones, and each choice of the loose ones. */
    private List<Set<String>> askedKeys() {
        List<Set<String>> choices = new ArrayList<>(List.of(edit.changed()));
        edit.wishes().forEach((key, wish) -> {
            if (!theirs.has(key, edit.ours().get(key))) {
                for (Set<String> choice : List.copyOf(choices)) {
                    if (wish == Wish.LOOSE) {
                        choices.add(new TreeSet<>(choice));
                    }
                    choice.add(key);
                }
            }
        });
        return choices;
    }

    private void resolve(Set<String> asked, EOMergePolicy by) {
        if (!theirs.exists()) {
            if (yields() || insists()) {
                fates.add(new Fate(edit.ours(), yields()));
            }
            return;
        }
        Set<String> uncontested = new TreeSet<>(asked);
        uncontested.removeAll(edit.base().differences(theirs));
        Row merged = switch (by) {
            case ERROR -> null;
            case STORE_TRUMP -> theirs.taking(uncontested, edit.ours());
            case OBJECT_TRUMP -> theirs.taking(asked, edit.ours());
            case OVERWRITE -> edit.ours();
            case ROLLBACK -> theirs;
            case DISJOINT -> uncontested.equals(asked) ? theirs.taking(asked, edit.ours()) : null;
        };
        if (merged != null) {
            fates.add(new Fate(merged, false));
        }
    }

    private boolean yields() {
        return policy == EOMergePolicy.STORE_TRUMP || policy == EOMergePolicy.ROLLBACK;
    }

    private boolean insists() {
        return policy == EOMergePolicy.OBJECT_TRUMP || policy == EOMergePolicy.OVERWRITE;
    }
}
