package eo.access.internal.store;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;

import eo.access.EODatabaseContext;
import eo.access.EOEntity;
import eo.access.EOModel;
import eo.access.internal.cascade.DatabaseRules;
import eo.access.internal.importer.DatabaseImport;
import eo.access.internal.importer.ImportOptions;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.access.internal.jdbc.ConnectionSettings;
import eo.access.internal.jdbc.Connections;
import eo.access.internal.jdbc.StatementCache;
import eo.access.internal.keys.KeyGenerator;
import eo.access.internal.model.ByName;
import eo.access.internal.model.JoinValues;
import eo.access.internal.model.Parts;
import eo.access.internal.select.Queries;
import eo.access.internal.select.SnapshotCache;
import eo.access.internal.sync.Address;
import eo.access.internal.sync.OtherProcesses;
import eo.access.internal.write.KnownTables;
import eo.access.internal.write.SaveOrder;
import eo.control.EOChangeFeed;
import eo.control.EOClassDescription;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The parts of one database that all its stores and channels share. Thread-safe. */
public final class Database {
    public final List<EOModel> models;
    public final String name;
    public final Map<String, EOEntity> entities;
    public final Map<Class<?>, EOClassDescription> entitiesByClass = new ConcurrentHashMap<>();
    public final EOChangeFeed changeFeed = new EOChangeFeed();
    final Connections connections;
    public final SnapshotCache cache;
    final Queries queries;
    final KnownTables tables;
    final DatabaseRules rules = new DatabaseRules();
    final KeyGenerator keys;
    final SaveOrder saveOrder;
    final LongAdder cacheHits = new LongAdder();

    // Without these, a save skips the passes over its rows that they need.
    final boolean hasHierarchies;
    final boolean hasSharedTables;

    /** Set while the stack is built, if processes are synchronized. */
    volatile @Nullable OtherProcesses otherProcesses;

    Database(List<EOModel> models, ConnectionSettings settings, Duration snapshotMaxAge) {
        this.models = models;
        this.name = models.stream().map(EOModel::name).collect(Collectors.joining(", "));
        Map<String, EOEntity> byName = new LinkedHashMap<>();
        models.forEach(model -> model.entities().forEach(entity -> byName.put(entity.name(), entity)));
        JoinValues.of(List.copyOf(byName.values())).forEach(entity -> byName.put(entity.name(), entity));
        this.entities = Collections.unmodifiableMap(byName);
        this.hasHierarchies =
                byName.values().stream().anyMatch(entity -> lineageOf(entity).isMapped());
        this.hasSharedTables = byName.values().stream()
                .anyMatch(entity -> !mappingOf(entity).twins().isEmpty()
                        || lineageOf(entity).parts.stream()
                                .anyMatch(part ->
                                        !mappingOf(part).keyedOtherwise().isEmpty()));
        this.saveOrder = new SaveOrder(entities.values());
        this.cache = new SnapshotCache(snapshotMaxAge, System::nanoTime);
        Set<EOEntity> entitiesAndParts = Parts.withEntities(entities.values());
        this.tables = new KnownTables(entitiesAndParts);
        this.connections = new Connections(settings, entitiesAndParts, cache.isOn());
        StatementCache statements = new StatementCache(connections.dialect);
        this.queries = new Queries(connections.dialect, statements, cache, saveOrder.lockingOrder());
        this.keys = new KeyGenerator(connections, statements);
    }

    /** Starts to tell other processes of commits, and to hear of theirs. Nobody else may use the store. */
    void synchronizeProcesses(Address address, EODatabaseContext store) {
        otherProcesses =
                OtherProcesses.open(address, models.stream().map(EOModel::name).toList(), connections, store);
    }

    public EOEntity entityNamed(String entityName) {
        return ByName.find(entities, entityName, "The " + this + " has no entity");
    }

    /** Makes a model of its tables. */
    public DatabaseImport.Result describe(String modelName, ImportOptions options) {
        try (BorrowedConnection link = connections.borrow()) {
            return link.inspect(connection -> DatabaseImport.read(connection, modelName, options));
        }
    }

    void close() {
        OtherProcesses others = otherProcesses;
        if (others != null) {
            others.close();
        }
        connections.close();
        cache.clear();
    }

    @Override
    public String toString() {
        return "database of " + name;
    }
}
