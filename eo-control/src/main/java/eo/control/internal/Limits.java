package eo.control.internal;

/** Limits that users can set both in a model and on a context. */
public final class Limits {
    private Limits() {}

    /** Returns a user's limit on how many faults fire together, if it is one. */
    public static int checkedBatchSize(int objects) {
        if (objects < 1) {
            throw new IllegalArgumentException("A batch has at least one object, not " + objects + ".");
        }
        return objects;
    }
}
