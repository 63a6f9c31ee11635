package eo.control.internal.term;

/** A value still to be bound. */
public record Variable(String name) {
    @Override
    public String toString() {
        return "$" + name;
    }
}
