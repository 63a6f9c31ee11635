package eo.test.random.oracle;

/** A list of an owner: the mirror of a link, or one side of a join. Exactly one of those two is given. */
public record Many(String owner, String name, String member, Link link, Join join) {
    public boolean holdsOne() {
        return link != null && link.is(Link.Trait.ONE_TO_ONE);
    }

    public boolean isOrdered() {
        return isLeft() && join.order() != Join.Order.NONE;
    }

    private boolean isLeft() {
        return join != null && join.name().equals(name);
    }

    /** The row that says whether an object is a member, by having {@link #value} for {@link #key}. */
    public Ref row(Ref of, Ref candidate) {
        if (link != null) {
            return candidate;
        }
        return isLeft() ? join.link(of.id(), candidate.id()) : join.link(candidate.id(), of.id());
    }

    public String key() {
        return link != null ? link.name() : Join.LINKED;
    }

    public Object value(Ref of) {
        return link != null ? of : true;
    }
}
