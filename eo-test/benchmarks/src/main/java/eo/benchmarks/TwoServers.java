package eo.benchmarks;

import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOEditingContextListener;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.function.UnaryOperator;

/** Two stacks on one database. One saves, and the other may hear of it. */
final class TwoServers implements AutoCloseable {
    final Catalogue catalogue;
    final EOStack saver;

    private final EOStack other;
    private final EOEditingContext watcher;
    private long edits;

    TwoServers(String database, UnaryOperator<EOStack.Builder> synchronizing) {
        this.catalogue = new Catalogue(database);
        EOStack.Builder server = synchronizing.apply(EOStack.builder()
                .model(EOEntities.MODEL)
                .dataSource(catalogue.pool)
                .snapshotMaxAge(Duration.ZERO));
        this.saver = server.build();
        this.other = server.build();
        this.watcher = other.newEditingContext();
    }

    /** Gains a permit each time that a context of the other stack learns of a change to the entity. */
    Semaphore watch(String entityName) {
        Semaphore heard = new Semaphore(0);
        watcher.withLock(() -> watcher.addListener(new EOEditingContextListener() {
            @Override
            public void changedElsewhere(EOEditingContext ec, Set<String> entityNames) {
                if (entityNames.contains(entityName)) {
                    heard.release();
                }
            }
        }));
        watcher.setExecutor(Runnable::run);
        return heard;
    }

    /** Finds a track, edits it and saves. */
    void request() {
        EOContender.save(
                saver.newEditingContext(),
                ec -> EOContender.track(ec, edits++ % Catalogue.TRACKS + 1).lengthen());
    }

    void verifyEdits() {
        catalogue.verifyEdits(edits);
    }

    @Override
    public void close() {
        watcher.close();
        saver.close();
        other.close();
        catalogue.close();
    }
}
