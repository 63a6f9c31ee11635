package eo.access.internal.select;

import eo.access.EOEntity;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.RenderedSql;
import eo.access.internal.jdbc.StatementCache;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;

/** What all the readers of one database share. Thread-safe. */
public final class Queries {
    public final Dialect dialect;
    public final StatementCache statements;
    public final SnapshotCache cache;

    /** The order in which saves lock tables. A query that locks several must keep it. */
    final Comparator<EOEntity> lockingOrder;

    public final LongAdder count = new LongAdder();

    /** The commonest statement, which needs no shape to be found. */
    private final Map<EOEntity, ByOneKey> byOneKey = new ConcurrentHashMap<>();

    private record ByOneKey(RenderedSql sql, int generation) {}

    public Queries(Dialect dialect, StatementCache statements, SnapshotCache cache, Comparator<EOEntity> lockingOrder) {
        this.dialect = dialect;
        this.statements = statements;
        this.cache = cache;
        this.lockingOrder = lockingOrder.thenComparing(EOEntity::name);
    }

    /** The SELECT of one row, whose arguments are the parts of its key. */
    RenderedSql byKey(EOEntity entity) {
        int generation = dialect.known.generation();
        ByOneKey known = byOneKey.get(entity);
        if (known == null || known.generation() != generation) {
            known = new ByOneKey(
                    new SelectShape.ByKeys(entity, List.of(new BoundQuery.Slot(0)), null).render(dialect), generation);
            byOneKey.put(entity, known);
        }
        return known.sql();
    }
}
