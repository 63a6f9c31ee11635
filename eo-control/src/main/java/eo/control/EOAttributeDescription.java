package eo.control;

import org.jspecify.annotations.Nullable;

/** An attribute, as contexts see it. */
public abstract non-sealed class EOAttributeDescription extends EOPropertyDescription {
    /** Takes the key, its {@link #index}, and whether objects show it. */
    protected EOAttributeDescription(String name, int index, boolean classProperty) {
        super(name, index, classProperty);
    }

    /** The class of the values. */
    public abstract Class<?> valueClass();

    /** Whether a stored row may have no value here. */
    public abstract boolean allowsNull();

    /** Whether somebody else's change of this value is a conflict. */
    public abstract boolean isUsedForLocking();

    /** Whether this is a counter that every update advances. */
    public abstract boolean isVersion();

    /** Whether this is a key that the store makes up when a new object has none. */
    public abstract boolean isGenerated();

    /** Whether the store makes this key only as it inserts the row. Until then, the row carries a stand-in. */
    public abstract boolean isMadeByInsertion();

    /** Whether only the store can change its value in a stored row. */
    public boolean isReadOnly() {
        return false;
    }

    /**
     * Whether a new object can be given a value here.
     *
     * @since 1.1
     */
    public boolean isInsertable() {
        return !isReadOnly();
    }

    /**
     * Whether the store fills it in for a new object that never set it. Such an object needs no value here.
     *
     * @since 1.1
     */
    public boolean hasDefault() {
        return false;
    }

    /**
     * Whether the store keeps the value up to date itself, as it may a total. A change that it makes is then a conflict
     * only for a save that sets this attribute.
     *
     * @since 1.1
     */
    public boolean isKeptByStore() {
        return false;
    }

    /**
     * A value that shares nothing with the given one that could be changed in place.
     *
     * @since 1.1
     */
    protected Object copyOf(Object value) {
        return value instanceof byte[] bytes ? bytes.clone() : value;
    }

    /** The value as the store compares it: an enum constant's name, say. */
    protected abstract Object storedForm(Object value);

    /** Says why the value cannot be stored, in words that follow the key and leave the value out; or returns null. */
    protected abstract @Nullable String problemWith(Object value);

    /**
     * Whether the store may give it another value whenever its row is written.
     *
     * @since 1.1
     */
    protected boolean isReadBack() {
        return isKeptByStore();
    }

    /**
     * Whether the store keeps other values in place of these, so that a query cannot compute with them.
     *
     * @since 1.1
     */
    protected boolean hasConverter() {
        return false;
    }
}
