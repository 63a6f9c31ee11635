package eo.benchmarks;

import java.net.URI;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** Saving requests on H2, which takes more of them a second than any server, beside a second stack that Redis may tell of them. */
final class ThroughRedis implements Trial {
    private final TwoServers servers;
    private final boolean isBusy;
    /** Null unless the delay is timed. */
    private final @Nullable Semaphore heard;

    private CompletableFuture<Void> load = CompletableFuture.completedFuture(null);
    private volatile boolean isLoaded;
    private long names;

    /**
     * With {@code on} or {@code off}, a call is the request. With {@code idle} or {@code busy}, it is the wait from a save
     * until a context of the other stack knows. If busy, another thread saves as fast as it can meanwhile.
     */
    ThroughRedis(String mode) {
        this.servers = new TwoServers(
                "H2",
                server -> mode.equals("off")
                        ? server
                        : server.synchronizeProcesses(URI.create(System.getProperty("eo.redis.url"))));
        this.isBusy = mode.equals("busy");
        this.heard = isBusy || mode.equals("idle") ? servers.watch("Artist") : null;
    }

    @Override
    public void beforeCall() {
        if (isBusy && !isLoaded) {
            isLoaded = true;
            load = CompletableFuture.runAsync(() -> {
                while (isLoaded) {
                    servers.request();
                }
            });
        }
        if (heard != null) {
            heard.drainPermits();
            EOContender.save(
                    servers.saver.newEditingContext(),
                    ec -> ec.objectWithPrimaryKeyValue("Artist", 1)
                            .orElseThrow()
                            .takeValueForKey("Name " + names++, "name"));
        }
    }

    @Override
    public void call() {
        if (heard != null) {
            heard.acquireUninterruptibly();
        } else {
            servers.request();
        }
    }

    @Override
    public void afterTurn() {
        isLoaded = false;
        load.join();
        servers.verifyEdits();
    }

    @Override
    public void close() {
        servers.close();
    }
}
