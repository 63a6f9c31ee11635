package eo.control;

import eo.control.internal.row.Conflicts;

/**
 * What a save, or a refresh, does about an edited row that has changed elsewhere. A to-one counts as one value.
 *
 * <pre>{@code
 * ec.setMergePolicy(EOMergePolicy.DISJOINT);
 * track.setName("Intro");
 * ec.saveChanges(); // Succeeds if somebody else has only changed the price.
 * }</pre>
 */
public enum EOMergePolicy implements EOConflictResolver {
    /** Fail, and keep the edits. The default. */
    ERROR,
    /** Keep both sides' changes. Where both changed a value, or one side deleted the row, theirs wins. */
    STORE_TRUMP,
    /** Keep both sides' changes. Where both changed a value, or one side deleted the row, ours wins. */
    OBJECT_TRUMP,
    /** Store our whole row, which takes their changes back. */
    OVERWRITE,
    /** Drop our changes to that row. */
    ROLLBACK,
    /** Keep both sides' changes, but fail if both changed a value, even to the same one, or only one deleted the row. */
    DISJOINT;

    @Override
    public EOResolution resolve(EOConflict conflict) {
        return switch (this) {
            case ERROR -> EOResolution.refuse();
            case OVERWRITE -> EOResolution.ours();
            case ROLLBACK -> EOResolution.theirs();
            case STORE_TRUMP, OBJECT_TRUMP, DISJOINT -> Conflicts.mergeByValue(this, conflict);
        };
    }
}
