package eo.access.internal.write;

import static java.util.Objects.requireNonNull;

import eo.access.EOEntity;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.jdbc.ChannelConnection;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/** What saves have found out about one database: the real columns of its tables, and how its driver counts. Thread-safe. */
public final class KnownTables {
    /** False once the driver has answered a batch without its counts. */
    volatile boolean countsBatches = true;

    private final Map<String, EOEntity> byName;
    private final Map<EOEntity, ActualColumns> columns = new ConcurrentHashMap<>();

    public KnownTables(Collection<EOEntity> entitiesAndParts) {

        this.byName = entitiesAndParts.stream().collect(Collectors.toUnmodifiableMap(EOEntity::name, entity -> entity));
    }

    EOEntity entityOrPartNamed(String name) {
        return requireNonNull(byName.get(name));
    }

    /** For when the tables may have changed. */
    public void forgetAll() {
        columns.clear();
    }

    void forget(EOEntity table) {
        columns.remove(table);
    }

    /** Asks the database the first time. */
    ActualColumns columnsOf(EOEntity table, Dialect dialect, ChannelConnection connection) {
        ActualColumns known = columns.get(table);
        if (known == null) {
            known = connection.run(link -> ActualColumns.read(dialect, table, link));
            columns.put(table, known);
        }
        return known;
    }
}
