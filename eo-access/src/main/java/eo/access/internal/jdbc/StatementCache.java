package eo.access.internal.jdbc;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.RenderedSql;

/** Renders each shape of statement once. Thread-safe, and bounded by the total length of the SQL. */
public final class StatementCache {
    private static final int MAX_CHARACTERS = 4_000_000;

    /** A statement without its values. Equal shapes render the same SQL. */
    public interface Shape {
        RenderedSql render(Dialect dialect);
    }

    /** It is out of date once we know more of the columns. */
    private record Entry(RenderedSql sql, int generation) {}

    private final Dialect dialect;
    private final Cache<Shape, Entry> rendered = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(MAX_CHARACTERS)
            .<Shape, Entry>weigher((shape, entry) -> entry.sql().text().length())
            .build();

    public StatementCache(Dialect dialect) {
        this.dialect = dialect;
    }

    /** Two threads may both render a new shape, so that neither waits for the other. */
    public RenderedSql sqlFor(Shape shape) {
        int generation = dialect.known.generation();
        Entry entry = rendered.getIfPresent(shape);
        if (entry == null || entry.generation() != generation) {
            entry = new Entry(shape.render(dialect), generation);
            rendered.put(shape, entry);
        }
        return entry.sql();
    }
}
