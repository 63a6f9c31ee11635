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

    private final Dialect dialect;
    private final Cache<Shape, RenderedSql> rendered = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(MAX_CHARACTERS)
            .<Shape, RenderedSql>weigher((shape, sql) -> sql.text().length())
            .build();

    public StatementCache(Dialect dialect) {
        this.dialect = dialect;
    }

    /** Two threads may both render a new shape, so that neither waits for the other. */
    public RenderedSql sqlFor(Shape shape) {
        RenderedSql sql = rendered.getIfPresent(shape);
        if (sql == null) {
            sql = shape.render(dialect);
            rendered.put(shape, sql);
        }
        return sql;
    }
}
