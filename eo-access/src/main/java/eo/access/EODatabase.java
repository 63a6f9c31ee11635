package eo.access;

import eo.control.EOChangeFeed;
import eo.control.EOClassDescription;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One database of a stack: its connections, row cache, change feed, statements and keys. Thread-safe, and shared by all
 * coordinators. Pass it to {@link EODatabaseContext#EODatabaseContext} to build a coordinator by hand.
 */
public final class EODatabase {
    final List<EOModel> models;
    final String name;
    final Map<String, EOEntity> entities;
    final Map<String, EOEntity> entitiesAndParts;
    final Map<Class<?>, EOClassDescription> entitiesByClass = new ConcurrentHashMap<>();
    final EOChangeFeed changeFeed = new EOChangeFeed();
    final Connections connections;
    final SnapshotCache cache;
    final Statements statements;
    final KeyGenerator keys;
    final SaveOrder saveOrder;
    final LongAdder fetches = new LongAdder();
    final LongAdder cacheHits = new LongAdder();

    /** False once the driver has answered a batch without its counts. */
    volatile boolean countsBatches = true;

    /** Set while the stack is built, if processes are synchronized. */
    volatile @Nullable OtherProcesses otherProcesses;

    private final Map<EOEntity, ColumnFacts> facts = new ConcurrentHashMap<>();

    EODatabase(List<EOModel> models, ConnectionSettings settings, Duration snapshotMaxAge) {
        this.models = models;
        this.name = models.stream().map(EOModel::name).collect(Collectors.joining(", "));
        Map<String, EOEntity> byName = new LinkedHashMap<>();
        models.forEach(model -> model.entities().forEach(entity -> byName.put(entity.name(), entity)));
        this.entities = Collections.unmodifiableMap(byName);
        this.entitiesAndParts = Parts.withEntities(entities.values()).stream()
                .collect(Collectors.toUnmodifiableMap(EOEntity::name, entity -> entity));
        this.saveOrder = new SaveOrder(entities.values());
        this.cache = new SnapshotCache(snapshotMaxAge, System::nanoTime);
        this.connections = new Connections(settings, Parts.withEntities(entities.values()));
        this.statements = new Statements(connections.dialect);
        this.keys = new KeyGenerator(connections, statements);
    }

    /** Asks the database the first time. */
    ColumnFacts factsOf(EOEntity entity, EODatabaseChannel channel) {
        ColumnFacts known = facts.get(entity);
        if (known == null) {
            known = channel.adaptor.run(link -> ColumnFacts.read(connections.dialect, entity, link));
            facts.put(entity, known);
        }
        return known;
    }

    ModelMapping describe(String modelName) {
        try (Link link = connections.borrow()) {
            return DatabaseImport.read(link.connection, modelName);
        } catch (SQLException e) {
            throw SqlErrors.inStatement(connections.dialect, "a look at the tables", e);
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
