package eo.test.sync;

import static eo.test.fixture.Library.MODEL;
import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.increment;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import eo.access.EOModel;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.test.fixture.Book;
import eo.test.fixture.Library;
import eo.test.fixture.OnEveryDatabase;
import java.net.URI;
import java.time.Duration;
import java.util.function.Supplier;

/** Stacks that share nothing but a database and a broker. */
abstract class SyncCase extends OnEveryDatabase {
    final EOStack server(EOModel model, String url, URI broker) {
        return closedLater(EOStack.builder()
                .model(model)
                .url(url)
                .poolSize(2)
                .snapshotMaxAge(Duration.ofHours(1))
                .synchronizeProcesses(broker));
    }

    final EOStack server(URI broker) {
        return server(MODEL, eo.url(), broker);
    }

    /** The title of the first book, as a context that lives on shows it. */
    static Supplier<String> titleAt(EOStack stack) {
        EOEditingContext ec = stack.newEditingContext();
        Book book = ec.withLock(() -> book(ec, 1));
        return () -> ec.withLock(book::title);
    }

    static void setTitle(EOStack stack, String title) {
        Library.asPeer(stack, ec -> book(ec, 1).setTitle(title));
    }

    static <T> void awaitValue(Supplier<T> read, T expected) {
        await().atMost(Duration.ofSeconds(30))
                .pollInterval(Duration.ofMillis(5))
                .untilAsserted(() -> assertThat(read.get()).isEqualTo(expected));
    }

    /** Returns once all that one stack has sent has reached the other. */
    static void awaitDelivery(EOStack from, EOStack to) {
        EOEditingContext ec = to.newEditingContext();
        EOEnterpriseObject marker = ec.withLock(() -> find(ec, "Counter", 2));
        int next = ec.withLock(() -> (Integer) marker.valueForKey("hits")) + 1;
        Library.asPeer(from, peer -> increment(find(peer, "Counter", 2)));
        awaitValue(() -> ec.withLock(() -> marker.valueForKey("hits")), next);
    }
}
