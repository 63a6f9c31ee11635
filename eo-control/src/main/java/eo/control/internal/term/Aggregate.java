package eo.control.internal.term;

/** What is made of many values. Nulls are left out. */
public enum Aggregate {
    COUNT("count", "@count"),
    COUNT_DISTINCT("countDistinct", ""),
    SUM("sum", "@sum"),
    AVERAGE("average", "@avg"),
    MIN("min", "@min"),
    MAX("max", "@max");

    /** The places after the point that the mean of a to-many's exact numbers has, before it becomes a {@code Double}. */
    public static final int MEAN_SCALE = 20;

    /** Its function of a group's rows. */
    public final String function;

    /** Its key after a to-many, or nothing. */
    public final String key;

    Aggregate(String function, String key) {
        this.function = function;
        this.key = key;
    }
}
