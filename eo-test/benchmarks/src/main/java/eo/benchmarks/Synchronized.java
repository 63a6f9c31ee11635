package eo.benchmarks;

import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOEditingContextListener;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.Semaphore;

/** Saving requests on PostgreSQL, beside a second stack that may be told of them. */
final class Synchronized implements Trial {
    private final Catalogue catalogue = new Catalogue("PostgreSQL");
    private final Semaphore heard = new Semaphore(0);
    private final boolean timesDelay;
    private final EOStack saver;
    private final EOStack other;
    private final EOEditingContext watcher;
    private long edits;

    /** With {@code on} or {@code off}, a call is the request. With {@code delay}, it is the wait from then until a context of the other stack knows. */
    Synchronized(String mode) {
        this.timesDelay = mode.equals("delay");
        EOStack.Builder server = EOStack.builder()
                .model(EOEntities.MODEL)
                .dataSource(catalogue.pool)
                .snapshotMaxAge(Duration.ZERO)
                .synchronizeProcesses(!mode.equals("off"));
        this.saver = server.build();
        this.other = server.build();
        this.watcher = other.newEditingContext();
        if (timesDelay) {
            watcher.withLock(() -> watcher.addListener(new EOEditingContextListener() {
                @Override
                public void changedElsewhere(EOEditingContext ec, Set<String> entityNames) {
                    heard.release();
                }
            }));
            watcher.setExecutor(Runnable::run);
        }
    }

    private void request() {
        EOContender.save(
                saver.newEditingContext(),
                ec -> EOContender.track(ec, edits++ % Catalogue.TRACKS + 1).lengthen());
    }

    @Override
    public void beforeCall() {
        if (timesDelay) {
            request();
        }
    }

    @Override
    public void call() {
        if (timesDelay) {
            heard.acquireUninterruptibly();
        } else {
            request();
        }
    }

    @Override
    public void afterTurn() {
        catalogue.verifyEdits(edits);
        catalogue.run("vacuum track");
    }

    @Override
    public void close() {
        watcher.close();
        saver.close();
        other.close();
        catalogue.close();
    }
}
