package eo.test.random.oracle;

import eo.control.EODeleteRule;
import java.util.Set;

/**
 * A to-one, and what mirrors it.
 *
 * @param inverse the mirror's name, or null if there is none
 * @param onSourceDelete the to-one's delete rule
 * @param onTargetDelete the mirror's delete rule
 */
public record Link(
        String source,
        String name,
        String target,
        String inverse,
        EODeleteRule onSourceDelete,
        EODeleteRule onTargetDelete,
        Set<Trait> traits) {

    public enum Trait {
        REQUIRED,
        /** Part of the source's key, which ties each source to the target whose key is its {@link Ref#tenant}. */
        IN_KEY,
        ONE_TO_ONE,
        /** It joins on the target's code, which is a unique key beside the primary one. */
        BY_CODE,
        OWNS_TARGET,
        OWNED_BY_TARGET
    }

    public boolean is(Trait trait) {
        return traits.contains(trait);
    }

    public boolean isOwning() {
        return is(Trait.OWNS_TARGET) || is(Trait.OWNED_BY_TARGET);
    }

    /** Which end of such a link is owned, or null if neither is. */
    public Ref owned(Ref from, Ref to) {
        return is(Trait.OWNS_TARGET) ? to : is(Trait.OWNED_BY_TARGET) ? from : null;
    }
}
