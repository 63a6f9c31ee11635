package eo.test.random;

import eo.test.random.oracle.Ref;
import java.util.function.Consumer;

/**
 * One line of a script. It must be fine to run in any state, since shrinking removes the lines before it.
 *
 * @param onlyRow the one row that the step writes or locks, or null if that is not known
 */
record Step(Actor actor, String text, Consumer<Session> work, Ref onlyRow) {
    Step(String text, Consumer<Session> work) {
        this(Actor.ROOT, text, work, null);
    }

    Step by(Actor other) {
        return new Step(other, text, work, onlyRow);
    }

    Step onlyOn(Ref ref) {
        return new Step(actor, text, work, ref);
    }

    @Override
    public String toString() {
        return actor + ": " + text;
    }
}
