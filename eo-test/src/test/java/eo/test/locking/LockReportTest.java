package eo.test.locking;

import static eo.test.EOConditions.isWaitingFor;
import static eo.test.fixture.Library.BOOKS;
import static eo.test.fixture.Library.MODEL;
import static eo.test.fixture.Library.newAuthor;
import static eo.test.fixture.Threads.hold;
import static eo.test.fixture.Threads.readLock;
import static eo.test.fixture.Threads.start;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;
import static org.slf4j.event.Level.DEBUG;
import static org.slf4j.event.Level.INFO;
import static org.slf4j.event.Level.WARN;

import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOLockDiagnostics;
import eo.control.EOLockReport;
import eo.control.EOLockScope;
import eo.control.EOLockSettings;
import eo.control.EOLockTimeoutException;
import eo.control.EOLocking;
import eo.control.EOObjectStoreCoordinator;
import eo.control.EOSharedEditingContext;
import eo.test.EOLogCapture;
import eo.test.fixture.Library;
import eo.test.fixture.LibraryCase;
import eo.test.fixture.Threads;
import eo.test.fixture.Threads.Job;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Phaser;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import javax.management.ObjectName;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("locks")
class LockReportTest extends LibraryCase {
    private static final String LOG = "eo.control.locks";

    private static EOStack stackWith(UnaryOperator<EOLockSettings> settings) {
        return EOStack.builder()
                .model(MODEL)
                .lockSettings(settings.apply(EOLockSettings.defaults()))
                .build();
    }

    @Test
    void theReportHasOwnersReadersAndWaiters(EOEditingContext ec, EOStack stack) {
        EOSharedEditingContext shared = stack.sharedEditingContext();
        ec.setName("cart \"7\"]\n");
        ec.lock();
        shared.lockForReading();
        Job<Void> waiter = start("waiter", () -> ec.withLock(() -> {}));
        Job<Void> writer = start("writer", () -> shared.withLock(() -> {}));
        await().until(isWaitingFor(waiter.thread(), ec));
        await().until(isWaitingFor(writer.thread(), shared));

        EOLockReport report = EOLockDiagnostics.report();

        Optional<Thread> us = Optional.of(Thread.currentThread());
        assertThat(report.locksOf(ec))
                .extracting(
                        lock -> lock.name().replaceAll(" #.*", ""),
                        EOLockReport.Lock::owner,
                        EOLockReport.Lock::holdCount,
                        lock -> lock.waiters().size())
                .containsExactlyInAnyOrder(
                        tuple("coordinator", us, 1, 1),
                        tuple("object store", us, 1, 0),
                        tuple("editing context", us, 2, 0));
        EOLockReport.Lock read = report.locksOf(shared).get(0);
        assertThat(read.owner()).isEmpty();
        assertThat(read.readers()).containsExactly(us.get());
        assertThat(read.waiters().get(0).waitingTime()).isPositive();
        assertThat(report.cycles()).isEmpty();
        assertThat(report.toString())
                .contains("hold count 2", "read by", "wanted by 'waiter' for", "LockReportTest.java");
        assertThat(report.toMermaid())
                .startsWith("flowchart LR")
                .contains("-->|held by|", "-->|read by|", "-.->|waits", "(cart #34;7#34;#93; )");
        shared.unlockForReading();
        ec.unlock();
        ec.unlock();
        List.of(waiter, writer).forEach(Job::join);
        assertThat(stack.lockReport()).hasToString("No EO lock is held.");
    }

    @Test
    void aFrozenServerShowsItsCycleThroughJMX() throws Exception {
        try (EOStack stack = stackWith(settings -> settings.withDeadlockDetection(false))) {
            EOEditingContext ec = stack.newEditingContext();
            EOSharedEditingContext shared = stack.sharedEditingContext();
            Phaser bothHold = new Phaser(2);
            BiFunction<EOLocking, EOLocking, Threads.Work> cross = (outer, inner) -> () -> outer.withLock(() -> {
                bothHold.arriveAndAwaitAdvance();
                inner.withLock(() -> {});
            });
            Job<Void> reader = start("reader", cross.apply(readLock(shared), ec));
            Job<Void> writer = start("writer", cross.apply(ec, shared));
            await().until(() -> !stack.lockReport().cycles().isEmpty());

            assertThat(stack.lockReport().cycles())
                    .singleElement()
                    .satisfies(cycle -> assertThat(cycle).containsExactlyInAnyOrder(reader.thread(), writer.thread()));
            ObjectName bean = new ObjectName("eo:type=LockDiagnostics");
            assertThat(ManagementFactory.getPlatformMBeanServer().getAttribute(bean, "Report"))
                    .asString()
                    .startsWith("DEADLOCK: ");
            assertThat(ManagementFactory.getPlatformMBeanServer().getAttribute(bean, "MermaidGraph"))
                    .asString()
                    .contains("stroke:red");
            assertThat(ManagementFactory.getPlatformMBeanServer().getAttribute(bean, "Deadlocked"))
                    .isEqualTo(true);
            writer.thread().interrupt();
            assertThatThrownBy(writer::join).hasMessageContainingAll("Interrupted", "'reader' holds it");
            reader.join();
        }
    }

    @Test
    void aLongWaitIsLoggedOnceAndMayTimeOut() {
        try (EOLogCapture log = EOLogCapture.of(LOG, WARN);
                EOStack stack = stackWith(settings ->
                        settings.withLongWaitThreshold(Duration.ofMillis(1)).withTimeout(Duration.ofMillis(1500)))) {
            EOEditingContext ec = stack.newEditingContext();
            Runnable release = hold(ec);

            assertThatThrownBy(ec::lock)
                    .isInstanceOf(EOLockTimeoutException.class)
                    .hasMessageContainingAll("Thread 'holder' holds it", "Threads.java");

            release.run();
            assertThat(stack.lockReport().locks()).isEmpty();
            assertThat(log.messages())
                    .filteredOn(line -> line.contains("has waited"))
                    .singleElement()
                    .asString()
                    .contains("held by 'holder'");
        }
    }

    @Test
    void debugModeWarnsOfAnOrderOnceWithBothPlaces() {
        try (EOLogCapture log = EOLogCapture.of(LOG, INFO);
                EOStack stack = stackWith(settings -> settings.withDebugMode(true))) {
            EOObjectStoreCoordinator shared = stack.newCoordinator();
            EOEditingContext own = stack.newEditingContext();
            forwards(new EOEditingContext(shared), own);
            own.withLock(() -> assertThat(stack.lockReport().toString()).contains("It took editing context"));
            assertThat(log.messages())
                    .anyMatch(line -> line.endsWith(" locked " + own))
                    .noneMatch(line -> line.contains("Inconsistent"));

            backwards(new EOEditingContext(shared), own);
            backwards(new EOEditingContext(shared), own);

            assertThat(log.messages())
                    .filteredOn(line -> line.contains("Inconsistent"))
                    .singleElement()
                    .asString()
                    .contains("forwards", "backwards");
        }
    }

    private static void forwards(EOLocking first, EOLocking second) {
        first.withLock(() -> second.withLock(() -> {}));
    }

    private static void backwards(EOLocking first, EOLocking second) {
        second.withLock(() -> first.withLock(() -> {}));
    }

    @Test
    void theLoggerTurnsDebugModeOnAndSoundOrdersPass(EOStack stack) {
        try (EOLogCapture log = EOLogCapture.of(LOG, DEBUG)) {
            EOObjectStoreCoordinator turns = stack.newCoordinator();
            EOEditingContext a = new EOEditingContext(turns);
            EOEditingContext b = new EOEditingContext(turns);
            forwards(a, b);
            backwards(a, b);
            asPeer(ec -> newAuthor(ec, "saved"));
            EOEditingContext perOperation = new EOEditingContext(stack.newCoordinator(EOLockScope.PER_OPERATION));
            assertThat(log.messages()).isNotEmpty().noneMatch(line -> line.contains("Inconsistent"));

            forwards(perOperation.rootObjectStore(), perOperation);

            assertThat(log.messages())
                    .filteredOn(line -> line.contains("Inconsistent"))
                    .singleElement()
                    .asString()
                    .contains("PER_OPERATION");
        }
    }

    @Test
    void flightRecorderSeesWaitsFetchesAndSaves(EOStack stack, @TempDir Path folder) throws IOException {
        Path file = folder.resolve("eo.jfr");
        try (Recording recording = new Recording()) {
            List.of("eo.LockWait", "eo.Fetch", "eo.Save").forEach(recording::enable);
            recording.start();
            asPeer(ec -> ec.objectsWithFetchSpecification(BOOKS).get(0).setTitle("recorded"));
            EOEditingContext held = stack.newEditingContext();
            Runnable release = hold(held);
            assertThat(held.tryLock(Duration.ofMillis(5))).isFalse();
            release.run();
            recording.dump(file);
        }
        Map<String, RecordedEvent> events = RecordingFile.readAllEvents(file).stream()
                .collect(Collectors.toMap(event -> event.getEventType().getName(), event -> event));
        assertThat(events.get("eo.Fetch").getInt("rows")).isEqualTo(4);
        assertThat(events.get("eo.Save").getBoolean("succeeded")).isTrue();
        assertThat(events.get("eo.LockWait").getThread("holder").getJavaName()).isEqualTo("holder");
    }

    @Test
    void flightRecorderSeesALookUpByKey(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("eo.jfr");
        asPeer(ec -> Library.find(ec, "Book", 1));
        try (Recording recording = new Recording()) {
            recording.enable("eo.Fetch");
            recording.start();
            asPeer(ec -> Library.find(ec, "Book", 2));
            recording.dump(file);
        }
        assertThat(RecordingFile.readAllEvents(file))
                .extracting(event -> event.getString("entity"), event -> event.getInt("rows"))
                .contains(tuple("Book", 1));
    }
}
