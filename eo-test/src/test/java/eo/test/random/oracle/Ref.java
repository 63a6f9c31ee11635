package eo.test.random.oracle;

import java.util.Comparator;

/** Names a row of the oracle: an object, a possible many-to-many link, or the order of one owner's list. */
public record Ref(Type type, String name, int id, int otherID) implements Comparable<Ref> {
    public enum Type {
        OBJECT,
        LINK,
        ORDER
    }

    private static final Comparator<Ref> ORDERING = Comparator.comparing(Ref::type)
            .thenComparing(Ref::name)
            .thenComparingInt(Ref::id)
            .thenComparingInt(Ref::otherID);

    public static Ref object(String entity, int id) {
        return new Ref(Type.OBJECT, entity, id, 0);
    }

    public boolean isObject() {
        return type == Type.OBJECT;
    }

    /** The last objects of each entity belong to a second tenant. */
    public int tenant() {
        return id < Schema.IDS - 1 ? 1 : 2;
    }

    /** The row in empty tables. Links and orders always exist, if without values. */
    public Row blank() {
        return isObject() ? Row.ABSENT : Row.EMPTY;
    }

    @Override
    public int compareTo(Ref other) {
        return ORDERING.compare(this, other);
    }

    @Override
    public String toString() {
        return switch (type) {
            case OBJECT -> name + id;
            case LINK -> name + "(" + id + ", " + otherID + ")";
            case ORDER -> "the order of " + name + "(" + id + ")";
        };
    }
}
