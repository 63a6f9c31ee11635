package eo.test.random.oracle;

/**
 * A many-to-many. If it is ordered, then on the left.
 *
 * @param inverse the name on the right, or null if there is none
 */
public record Join(String left, String name, String right, String inverse, Order order) {
    public enum Order {
        NONE,
        POSITIONS,
        UNIQUE_POSITIONS
    }

    /** The only key of a link's row. It is true or null. */
    public static final String LINKED = "linked";

    public static final Row PRESENT = Row.EMPTY.with(LINKED, true);

    public String table() {
        return Schema.nameOf(left) + "_" + name;
    }

    public Ref link(int leftID, int rightID) {
        return new Ref(Ref.Type.LINK, table(), leftID, rightID);
    }

    public Ref orderOf(int leftID) {
        return new Ref(Ref.Type.ORDER, table(), leftID, 0);
    }

    public boolean joins(Ref link, Ref object) {
        return leftOf(link).equals(object) || rightOf(link).equals(object);
    }

    public Ref leftOf(Ref link) {
        return Ref.object(left, link.id());
    }

    public Ref rightOf(Ref link) {
        return Ref.object(right, link.otherID());
    }
}
