package eo.test.random;

/**
 * A many-to-many. If it is ordered, then on the left.
 *
 * @param inverse the name on the right, or null if there is none
 */
record Join(String left, String name, String right, String inverse, Order order) {
    enum Order {
        NONE,
        POSITIONS,
        UNIQUE_POSITIONS
    }

    /** The only key of a link's row. It is true or null. */
    static final String LINKED = "linked";

    static final Row PRESENT = Row.EMPTY.with(LINKED, true);

    String table() {
        return Schema.nameOf(left) + "_" + name;
    }

    Ref link(int leftID, int rightID) {
        return new Ref(Ref.Type.LINK, table(), leftID, rightID);
    }

    Ref orderOf(int leftID) {
        return new Ref(Ref.Type.ORDER, table(), leftID, 0);
    }

    boolean joins(Ref link, Ref object) {
        return leftOf(link).equals(object) || rightOf(link).equals(object);
    }

    Ref leftOf(Ref link) {
        return Ref.object(left, link.id());
    }

    Ref rightOf(Ref link) {
        return Ref.object(right, link.otherID());
    }
}
