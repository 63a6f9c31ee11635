package eo.access.internal.write;

import static eo.access.internal.model.Mappings.lineageOf;

import eo.access.EOEntity;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.jdbc.ChannelConnection;
import eo.access.internal.jdbc.StatementCache;
import eo.access.internal.select.Queries;
import eo.access.internal.select.RowReader;
import eo.access.internal.select.SnapshotCache;
import eo.control.EOGlobalID;
import eo.control.EOSnapshot;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** What a save works with: one channel's connection and reader, and what is known of the database. Guarded by the channel's lock. */
public final class WriteChannel {
    public final Dialect dialect;
    public final StatementCache statements;
    public final ChannelConnection connection;
    public final RowReader reader;
    public final LatestRows latest = new LatestRows(this);
    final KnownTables tables;
    final SnapshotCache cache;

    public WriteChannel(Queries queries, KnownTables tables, ChannelConnection connection) {
        this.dialect = queries.dialect;
        this.statements = queries.statements;
        this.cache = queries.cache;
        this.connection = connection;
        this.reader = new RowReader(queries, connection);
        this.tables = tables;
    }

    public ActualColumns columnsOf(EOEntity table) {
        return tables.columnsOf(table, dialect, connection);
    }

    /** The rows that exist, each under the key that its hierarchy shows. */
    Map<EOGlobalID, EOSnapshot> rowsByID(EOEntity entity, List<EOGlobalID> ids, boolean locking) {
        Map<EOGlobalID, EOSnapshot> found = new HashMap<>();
        boolean locks =
                locking || (connection.mayReadOldRows() && !lineageOf(entity).isMapped());
        for (EOSnapshot read : reader.rows(entity, ids, locks)) {
            EOSnapshot row =
                    lineageOf(entity).isMapped() ? read : columnsOf(entity).asShown(read);
            found.put(row.globalID(), row);
        }
        return found;
    }

    /** Each ID names the entity or the part to read it through. */
    Map<EOGlobalID, EOSnapshot> rowsByID(List<EOGlobalID> ids) {
        Map<EOGlobalID, EOSnapshot> found = new HashMap<>();
        ids.stream()
                .collect(Collectors.groupingBy(EOGlobalID::entityName))
                .forEach((name, some) -> found.putAll(rowsByID(tables.entityOrPartNamed(name), some, false)));
        return found;
    }
}
