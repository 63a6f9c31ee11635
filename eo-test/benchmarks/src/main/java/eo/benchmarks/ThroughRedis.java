package eo.benchmarks;

import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOEditingContextListener;
import java.net.URI;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;

/** Saving requests on H2, which takes more of them a second than any server, beside a second stack that Redis may tell of them. */
final class ThroughRedis implements Trial {
    private final Catalogue catalogue = new Catalogue("H2");
    private final Semaphore heard = new Semaphore(0);
    private final String mode;
    private final EOStack saver;
    private final EOStack other;
    private final EOEditingContext watcher;
    private CompletableFuture<Void> load = CompletableFuture.completedFuture(null);
    private volatile boolean isLoaded;
    private long edits;
    private long names;

    /**
     * With {@code on} or {@code off}, a call is the request. With {@code idle} or {@code busy}, it is the wait from a save
     * until a context of the other stack knows. If busy, another thread saves as fast as it can meanwhile.
     */
    ThroughRedis(String mode) {
        this.mode = mode;
        EOStack.Builder server = EOStack.builder()
                .model(EOEntities.MODEL)
                .dataSource(catalogue.pool)
                .snapshotMaxAge(Duration.ZERO);
        if (!mode.equals("off")) {
            server.synchronizeProcesses(URI.create(System.getProperty("eo.redis.url")));
        }
        this.saver = server.build();
        this.other = server.build();
        this.watcher = other.newEditingContext();
        if (timesDelay()) {
            watcher.withLock(() -> watcher.addListener(new EOEditingContextListener() {
                @Override
                public void changedElsewhere(EOEditingContext ec, Set<String> entityNames) {
                    if (entityNames.contains("Artist")) {
                        heard.release();
                    }
                }
            }));
            watcher.setExecutor(Runnable::run);
        }
    }

    private boolean timesDelay() {
        return mode.equals("idle") || mode.equals("busy");
    }

    private void request() {
        EOContender.save(
                saver.newEditingContext(),
                ec -> EOContender.track(ec, edits++ % Catalogue.TRACKS + 1).lengthen());
    }

    @Override
    public void beforeCall() {
        if (mode.equals("busy") && !isLoaded) {
            isLoaded = true;
            load = CompletableFuture.runAsync(() -> {
                while (isLoaded) {
                    request();
                }
            });
        }
        if (timesDelay()) {
            heard.drainPermits();
            EOContender.save(
                    saver.newEditingContext(),
                    ec -> ec.objectWithPrimaryKeyValue("Artist", 1)
                            .orElseThrow()
                            .takeValueForKey("Name " + names++, "name"));
        }
    }

    @Override
    public void call() {
        if (timesDelay()) {
            heard.acquireUninterruptibly();
        } else {
            request();
        }
    }

    @Override
    public void afterTurn() {
        isLoaded = false;
        load.join();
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
