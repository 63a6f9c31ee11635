package eo.test.random.oracle;

import java.util.HashSet;
import java.util.Set;

/** The objects that a context's edits have taken from an owner. Those that end up with none are orphans. */
public final class Releases {
    /** Those that a save must delete then. */
    final Set<Ref> certain = new HashSet<>();

    /** Those that it may delete then: the certain ones, and those whose owners the context may have got wrong. */
    public final Set<Ref> possible = new HashSet<>();

    private final View view;

    /** Takes the new objects that have had an owner at any time, in any context of the family. */
    public Releases(View view, Set<Ref> onceOwned) {
        this.view = view;
        possible.addAll(onceOwned);
        view.edits.forEach((ref, edit) -> {
            if (edit.letGo()) {
                certain.add(ref);
            }
            for (Link link : view.schema.linksOf(ref.name())) {
                note(certain, ref, link, edit.base(), edit);
                note(possible, ref, link, view.source.truth(ref), edit);
            }
        });
        possible.addAll(certain);
        certain.removeIf(this::hasUnsureOwners);
    }

    private static void note(Set<Ref> released, Ref ref, Link link, Row before, Edit edit) {
        if (before.get(link.name()) instanceof Ref former
                && !edit.ours().has(link.name(), former)
                && link.owned(ref, former) != null) {
            released.add(link.owned(ref, former));
        }
    }

    /** Whether the save may delete anything, for want of an owner or because it was asked to. */
    public boolean mayLeadToDeletes() {
        return !possible.isEmpty()
                || view.edits.values().stream().anyMatch(edit -> !edit.shown().exists());
    }

    /** Whether a stale read may show the object with an owner that it does not have. */
    boolean hasUnsureOwners(Ref ref) {
        return view.of(ref).isStaleAnywhere()
                || view.schema.links.stream()
                        .filter(link ->
                                link.is(Link.Trait.OWNS_TARGET) && link.target().equals(ref.name()))
                        .flatMap(link -> Schema.objectsOf(link.source()).stream())
                        .anyMatch(owner -> view.of(owner).isStaleAnywhere());
    }
}
