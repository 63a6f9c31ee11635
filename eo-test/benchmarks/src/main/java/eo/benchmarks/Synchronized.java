package eo.benchmarks;

import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** Saving requests on PostgreSQL, beside a second stack that may be told of them. */
final class Synchronized implements Trial {
    private final TwoServers servers;
    /** Null unless the delay is timed. */
    private final @Nullable Semaphore heard;

    /** With {@code on} or {@code off}, a call is the request. With {@code delay}, it is the wait from then until a context of the other stack knows. */
    Synchronized(String mode) {
        this.servers = new TwoServers("PostgreSQL", server -> server.synchronizeProcesses(!mode.equals("off")));
        this.heard = mode.equals("delay") ? servers.watch("Track") : null;
    }

    @Override
    public void beforeCall() {
        if (heard != null) {
            servers.request();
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
        servers.verifyEdits();
        servers.catalogue.run("vacuum track");
    }

    @Override
    public void close() {
        servers.close();
    }
}
