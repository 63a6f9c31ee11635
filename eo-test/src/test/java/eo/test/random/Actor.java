package eo.test.random;

import java.util.Locale;

/** Who takes a step. The first four are one family, whose hold lasts until a step ends it. */
enum Actor {
    ROOT,
    CHILD,
    GRANDCHILD,
    /** A second child of the root. */
    SIBLING,
    /** A new context of the same stack, which saves as soon as it is somebody else's turn. */
    PEER,
    /** Like a peer, but on a stack of its own, so that neither the cache nor the family hears of its saves. */
    STRANGER;

    boolean isVisitor() {
        return this == PEER || this == STRANGER;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
