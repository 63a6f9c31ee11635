package eo.test.stack;

import static eo.test.fixture.Library.BOOKS;
import static eo.test.fixture.Library.author;
import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.increment;
import static eo.test.fixture.Library.relock;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.slf4j.event.Level.WARN;

import eo.access.EOCounters;
import eo.access.EODialect;
import eo.access.EOInheritance;
import eo.access.EOModel;
import eo.access.EOModelGroup;
import eo.access.EOStack;
import eo.control.EOChanges;
import eo.control.EOEditingContext;
import eo.control.EOEditingContextDelegate;
import eo.control.EOEditingContextListener;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOMergePolicy;
import eo.control.EOObjectStoreCoordinator;
import eo.control.EOQualifier;
import eo.test.EOLogCapture;
import eo.test.fixture.Book;
import eo.test.fixture.LibraryCase;
import eo.test.fixture.OnEveryDatabase;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The limits of docs/limits.md, each at its edge. */
class LimitsTest extends LibraryCase {
    @TempDir
    Path folder;

    private static void assertEdge(int limit, IntConsumer use, String complaint) {
        use.accept(limit);
        assertThatThrownBy(() -> use.accept(limit + 1)).hasMessageContaining(complaint);
    }

    @Test
    void ofQualifiers(EOEditingContext ec) {
        Consumer<String> finds = format -> assertThat(
                        ec.countWithFetchSpecification(BOOKS.where(EOQualifier.qualifierWithQualifierFormat(format))))
                .isEqualTo(1);
        assertEdge(100_000, length -> finds.accept("pages = 400" + " ".repeat(length - 11)), "100000 characters");
        assertEdge(200, depth -> finds.accept("(".repeat(depth) + "pages = 400" + ")".repeat(depth)), "200 deep");
        assertEdge(
                200,
                depth -> ec.countWithFetchSpecification(BOOKS.where(Stream.iterate(Book.PAGES.eq(400), EOQualifier::not)
                        .skip(depth)
                        .findFirst()
                        .orElseThrow())),
                "200 deep");
        assertEdge(32, keys -> author(ec, 1).valueForKeyPath("mentor.".repeat(keys - 1) + "name"), "32 keys");
        assertEdge(
                100_000,
                digits -> EOQualifier.qualifierWithQualifierFormat("price < 1e" + digits),
                "a column could hold");
        assertEdge(86_400_000, millis -> BOOKS.lockingRows(Duration.ofMillis(millis)), "a day");
    }

    @Test
    void ofNestingAndHolds(EOStack stack) {
        assertEdge(
                256,
                depth -> Stream.iterate(stack.newEditingContext(), EOEditingContext::new)
                        .skip(depth)
                        .findFirst()
                        .orElseThrow()
                        .withLock(() -> {}),
                "256 deep");
        assertEdge(
                (1 << 20) - 1,
                holds -> {
                    EOObjectStoreCoordinator coordinator = stack.newCoordinator();
                    try {
                        IntStream.range(0, holds).forEach(i -> coordinator.lock());
                    } finally {
                        while (coordinator.isLockedByCurrentThread()) {
                            coordinator.unlock();
                        }
                    }
                },
                "An unlock is missing");
    }

    @Test
    void ofAQueue(EOStack stack) {
        assertEdge(
                10_000,
                blocks -> {
                    EOEditingContext ec = stack.newEditingContext();
                    List<CompletableFuture<Void>> queued = new ArrayList<>();
                    try {
                        ec.withLock(() -> IntStream.range(0, blocks).forEach(i -> queued.add(ec.perform(() -> {}))));
                    } finally {
                        queued.forEach(CompletableFuture::join);
                    }
                },
                "10000 waiting");
    }

    /** Whether a context reads a counter again after saves that only insert others. */
    private boolean refaultsAfter(int... saves) {
        eo.sql("delete from counter where id > 2");
        EOEditingContext ec = eo.stack().newEditingContext();
        EOEnterpriseObject counter = ec.withLock(() -> find(ec, "Counter", 1));
        AtomicInteger ids = new AtomicInteger(2);
        IntStream.of(saves)
                .forEach(rows -> asPeer(peer -> IntStream.range(0, rows)
                        .forEach(
                                i -> OnEveryDatabase.insert(peer, "Counter", "id", ids.incrementAndGet(), "hits", 0))));
        EOCounters before = eo.stack().counters();
        ec.withLock(() -> counter.valueForKey("hits"));
        EOCounters after = eo.stack().counters();
        return after.fetches() + after.cacheHits() > before.fetches() + before.cacheHits();
    }

    @Test
    void ofTheChangeFeed() {
        assertThat(refaultsAfter(4096)).isFalse();
        assertThat(refaultsAfter(4097)).isTrue();
        assertThat(refaultsAfter(4096, 4096, 4096, 4096)).isFalse();
        assertThat(refaultsAfter(4096, 4096, 4096, 4096, 1)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(ints = {512, 513})
    void ofAResultThatFillsTheCache(int rows, EOEditingContext ec, EOEditingContext other) {
        eo.sql("insert into counter(id, hits) select x, 0 from system_range(3, ?)", rows);
        assertThat(OnEveryDatabase.all(ec, "Counter")).hasSize(rows);
        eo.assertStatementCount(rows - 512, () -> find(other, "Counter", 1));
    }

    @Tag("long")
    @ParameterizedTest
    @ValueSource(ints = {100_000, 100_001})
    void ofTheKeysInOneStatement(int owners, EOEditingContext ec) {
        eo.sql("insert into author(id, name) select x, 'a' from system_range(4, ?)", owners);
        eo.assertStatementCount(
                2 + owners - 100_000,
                () -> ec.objectsWithFetchSpecification(
                        EOFetchSpecification.of("Author").limit(owners).prefetch("books")));
    }

    @Test
    void ofAMergingSave() {
        assertEdge(
                49,
                rivals -> {
                    AtomicInteger left = new AtomicInteger(rivals);
                    asPeer(ec -> {
                        ec.setMergePolicy(EOMergePolicy.OBJECT_TRUMP);
                        increment(find(ec, "VersionedCounter", 1));
                        ec.setDelegate(new EOEditingContextDelegate() {
                            @Override
                            public void willSaveChanges(EOEditingContext saving) {
                                if (left.getAndDecrement() > 0) {
                                    eo.sql("update versioned_counter set version = version + 1");
                                }
                            }
                        });
                    });
                },
                "changes made elsewhere");
    }

    @Test
    void ofHooksThatKeepEditing(EOEditingContext ec) {
        AtomicInteger validations = new AtomicInteger();
        Book one = book(ec, 1);
        Book other = book(ec, 2);
        one.onValidate = () -> other.setTitle("title " + validations.incrementAndGet());
        other.onValidate = () -> one.setTitle("title " + validations.get());
        one.setTitle("first");
        ec.saveChanges();
        assertThat(validations).hasValue(10);

        AtomicInteger rounds = new AtomicInteger();
        ec.addListener(new EOEditingContextListener() {
            @Override
            public void objectsChanged(EOEditingContext changed, EOChanges changes) {
                one.setTitle("round " + rounds.incrementAndGet());
            }
        });
        one.setTitle("second");
        try (EOLogCapture log = EOLogCapture.of("eo.control", WARN)) {
            relock(ec);
            assertThat(log.messages()).singleElement().asString().contains("keep editing");
        }
        assertThat(rounds).hasValue(100);
    }

    @Test
    void ofColumnsThatTheModelGivesNoSize() {
        EOModel model = EOModel.builder("Sizes")
                .entity("Item", e -> {
                    e.primaryKey("code", String.class);
                    e.attribute("price", BigDecimal.class);
                })
                .build();
        assertThat(EOModelGroup.of(model).ddl(EODialect.MARIADB).get(0)).contains("varchar(191)", "decimal(38, 10)");
    }

    private void load(int entities, String extra) {
        try {
            Path bundle = Files.createDirectories(folder.resolve("Edge.eomodeld"));
            Files.writeString(
                    bundle.resolve("index.eomodeld"),
                    IntStream.range(0, entities)
                            .mapToObj(i -> "{name=E" + i + ";}")
                            .collect(Collectors.joining(",", "{entities=(", ");" + extra + "}")));
            for (int i = 0; i < entities; i++) {
                Files.writeString(
                        bundle.resolve("E" + i + ".plist"),
                        "{externalName=e" + i
                                + ";primaryKeyAttributes=(id);attributes=({name=id;columnName=id;valueClassName=NSNumber;});}");
            }
            assertThat(EOModel.load(bundle).entities()).hasSize(entities);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Test
    void ofAModel() {
        assertEdge(
                4 << 20, bytes -> load(1, " ".repeat(bytes - "{entities=({name=E0;});}".length())), "larger than 4 MB");
        assertEdge(64, depth -> load(1, "a=" + "(".repeat(depth) + ")".repeat(depth) + ";"), "more than 64 deep");
        assertEdge(
                32,
                ancestors -> {
                    EOModel.Builder model =
                            EOModel.builder("Deep").entity("E0", e -> e.primaryKey("id", Integer.class));
                    IntStream.range(0, ancestors)
                            .forEach(i ->
                                    model.entity("E" + (i + 1), e -> e.inherits("E" + i, EOInheritance.HORIZONTAL)));
                    model.build();
                },
                "more than 32");
    }

    @Tag("long")
    @Test
    void ofTheEntitiesInABundle() {
        assertEdge(10_000, entities -> load(entities, ""), "more than 10000 entities");
    }
}
