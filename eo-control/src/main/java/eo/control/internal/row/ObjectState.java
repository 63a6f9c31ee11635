package eo.control.internal.row;

/** Where an object stands. The Javadoc of {@code Lifecycle} has the table of states and transitions. */
public enum ObjectState {
    /** The first, since a new object starts with it. */
    UNATTACHED,
    INSERTED,
    /** The context's parent store has it. A fault while it has no baseline. */
    STORED,
    /** To be deleted at the next save. It has no baseline if it was never stored. */
    DELETED,
    GONE,
    /** Its values are in the shared context's view, and none of its fields ever changes. */
    SHARED
}
