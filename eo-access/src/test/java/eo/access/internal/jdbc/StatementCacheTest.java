package eo.access.internal.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.Dialects;
import eo.access.internal.dialect.RenderedSql;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jooq.SQLDialect;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StatementCacheTest {
    private record Blank(int length, AtomicInteger renderings) implements StatementCache.Shape {
        @Override
        public RenderedSql render(Dialect dialect) {
            renderings.incrementAndGet();
            return RenderedSql.plain(" ".repeat(length), 0);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void itKeepsSqlUpToItsLimit(int beyond) {
        StatementCache statements = new StatementCache(Dialects.unconnected(SQLDialect.H2, List.of()));
        Blank shape = new Blank(4_000_000 + beyond, new AtomicInteger());
        statements.sqlFor(shape);
        statements.sqlFor(shape);
        assertThat(shape.renderings()).hasValue(1 + beyond);
    }
}
