package eo.test.locking;

import static org.awaitility.Awaitility.await;

import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOLockScope;
import eo.control.EOLockSettings;
import eo.test.fixture.Library;
import eo.test.fixture.Threads;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.concurrent.Phaser;
import java.util.function.Consumer;

/** A program that deadlocks, for thread dumps. It ends when its input is closed. */
public final class FrozenServer {
    private FrozenServer() {}

    public static void main(String[] args) throws IOException {
        boolean throughMonitor = Boolean.parseBoolean(args[0]);
        EOStack stack = EOStack.builder()
                .model(Library.MODEL)
                .lockSettings(EOLockSettings.defaults().withDeadlockDetection(throughMonitor))
                .build();
        EOEditingContext first = stack.newEditingContext();
        EOEditingContext second = new EOEditingContext(stack.newCoordinator(EOLockScope.PER_OPERATION));
        Object monitor = new Object();
        Consumer<Runnable> inSecond = !throughMonitor
                ? second::withLock
                : work -> {
                    synchronized (monitor) {
                        work.run();
                    }
                };
        Phaser bothHold = new Phaser(2);
        Threads.start(
                "handler-1",
                () -> first.withLock(() -> {
                    bothHold.arriveAndAwaitAdvance();
                    inSecond.accept(() -> {});
                }));
        Threads.start(
                "handler-2",
                () -> inSecond.accept(() -> {
                    bothHold.arriveAndAwaitAdvance();
                    first.withLock(() -> {});
                }));
        await().until(() -> ManagementFactory.getThreadMXBean().findDeadlockedThreads() != null);
        System.out.println("frozen");
        System.in.readAllBytes();
    }
}
