package eo.test.shared;

import static eo.test.fixture.JdbcCalls.onJdbcCall;
import static eo.test.fixture.Library.BOOKS;
import static eo.test.fixture.Library.author;
import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.increment;
import static eo.test.fixture.Library.newAuthor;
import static eo.test.fixture.Library.newBook;
import static eo.test.fixture.Threads.hold;
import static eo.test.fixture.Threads.onAnotherThread;
import static eo.test.fixture.Threads.readLock;
import static eo.test.fixture.Threads.start;
import static eo.test.fixture.Threads.together;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.slf4j.event.Level.WARN;

import eo.access.EOModel;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOFetchSpecification;
import eo.control.EOObjectNotFoundException;
import eo.control.EOSharedEditingContext;
import eo.control.EOUsageException;
import eo.test.EOLogCapture;
import eo.test.fixture.Author;
import eo.test.fixture.Book;
import eo.test.fixture.LibraryCase;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SharedContextTest extends LibraryCase {
    private static final EOFetchSpecification<Author> AUTHORS =
            EOFetchSpecification.of(Author.class).orderBy(Author.NAME.ascending());

    private EOSharedEditingContext shared;

    @BeforeEach
    void getSharedContext(EOStack stack) {
        shared = stack.sharedEditingContext();
    }

    private void editShared(Consumer<EOEditingContext> edit) {
        asPeer(ec -> {
            ec.setSharedEditingContext(null);
            edit.accept(ec);
        });
    }

    private List<Object> sharedValues(String entity, String key) {
        return shared.objectsByEntityName().get(entity).stream()
                .map(object -> object.valueForKey(key))
                .toList();
    }

    @Test
    void everyContextGetsTheOneInstanceWithoutLocksOrSQL(EOEditingContext ec, EOEditingContext other) {
        shared.bindObjectsWithFetchSpecification(AUTHORS, "all");
        Author austen = author(shared, 1);
        Runnable release = hold(shared);

        assertThat(List.of(
                        book(ec, 1).valueForKey("author"),
                        author(new EOEditingContext(other), 1),
                        ec.objectsWithFetchSpecification(AUTHORS).get(0),
                        ec.localInstanceOfObject(austen)))
                .containsOnly(austen);
        eo.assertStatementCount(
                0,
                () -> assertThat(onAnotherThread(() -> austen.valueForKeyPath("pupils.mentor.name")))
                        .isEqualTo(List.of("Austen")));

        release.run();
        assertThat(austen.editingContext()).isSameAs(shared);
        assertThat(shared.objectsWithFetchSpecification(
                        AUTHORS.where(Author.MENTOR.isNull()).offset(1)))
                .containsExactly(author(shared, 3));
    }

    @Test
    void ordinaryObjectsLinkToSharedOnes(EOEditingContext ec) {
        shared.bindObjectsWithFetchSpecification(AUTHORS, "all");
        shared.bindObjectsWithFetchSpecification(EOFetchSpecification.of("Tag"), "all");
        EOEditingContext child = new EOEditingContext(ec);
        newBook(child, "linked", author(shared, 3))
                .addObjectToBothSidesOfRelationshipWithKey(find(shared, "Tag", "poem"), "tags");
        child.saveChanges();
        ec.deleteObject(book(ec, 4));
        ec.saveChanges();
        asPeer(peer -> assertThat(peer.objectsWithFetchSpecification(
                        BOOKS.where(Book.AUTHOR.eq(author(shared, 3))).prefetch("tags", "author.pupils")))
                .singleElement()
                .extracting(book -> book.valueForKey(Book.TAGS))
                .isEqualTo(List.of(find(shared, "Tag", "poem"))));
    }

    @Test
    void editingOrLeavingASharedObjectSaysWhatToDo(EOEditingContext ec) {
        shared.bindObjectsWithFetchSpecification(AUTHORS, "all");
        Author austen = author(ec, 1);
        List<Runnable> mistakes = List.of(
                () -> austen.takeValueForKey("x", "name"),
                () -> austen.addObjectToBothSidesOfRelationshipWithKey(book(ec, 4), "books"),
                () -> newAuthor(ec, "x").addObjectToBothSidesOfRelationshipWithKey(austen, "pupils"),
                () -> ec.deleteObject(austen),
                () -> shared.withLock(() -> shared.createAndInsertInstance("Author")),
                shared::saveChanges,
                austen::books);
        for (Runnable mistake : mistakes) {
            assertThatThrownBy(mistake::run)
                    .isInstanceOf(EOUsageException.class)
                    .hasMessageContaining("setSharedEditingContext(null)");
        }
    }

    @Test
    void updatesDeletesAndMatchingInsertsArriveUnasked() {
        shared.bindObjectsWithFetchSpecification(AUTHORS.where(Author.NAME.like("*e*")), "some");
        Author austen = author(shared, 1);
        Author cather = author(shared, 3);

        editShared(ec -> {
            author(ec, 1).takeValueForKey("Jan", "name");
            ec.deleteObject(author(ec, 3));
            List.of("Alcott", "Achebe").forEach(name -> newAuthor(ec, name));
        });

        await().until(() -> sharedValues("Author", "name").equals(List.of("Achebe", "Bronte")));
        assertThat(austen.valueForKey("name")).isEqualTo("Jan");
        assertThatThrownBy(() -> cather.valueForKey("name")).isInstanceOf(EOObjectNotFoundException.class);
    }

    @Test
    void aBindingFollowsTheEntitiesInItsQualifierAndBringsWhatItLeadsTo() {
        shared.bindObjectsWithFetchSpecification(EOFetchSpecification.of("Tag"), "all");
        shared.bindObjectsWithFetchSpecification(
                BOOKS.where(Book.AUTHOR.dot(Author.NAME).eq("Bronte")), "hers");
        assertThat(sharedValues("Book", "title")).containsExactly("Villette");
        assertThat(find(shared, "Tag", "classic").valueForKeyPath("books.title"))
                .isEqualTo(List.of("Emma", "Beowulf"));
        assertThat(book(shared, 3).fetches).isEqualTo(1);

        asPeer(ec -> author(ec, 1).takeValueForKey("Bronte", "name"));
        shared.awaitRefresh();

        assertThat(shared.objectsByEntityNameAndFetchSpecificationName()
                        .get("Book")
                        .get("hers"))
                .hasSize(3);
    }

    @Test
    void aSaverNeverWaitsForAReaderWhoseViewStaysStill() {
        shared.bindObjectsWithFetchSpecification(AUTHORS, "all");
        List<Boolean> writeLockedDuringSQL = new CopyOnWriteArrayList<>();
        onJdbcCall(eo, (method, sql) -> writeLockedDuringSQL.add(shared.isLockedByCurrentThread()));
        shared.lockForReading();
        for (int i = 1; i <= 3; i++) {
            String name = "Austen " + i;
            start("saver", () -> editShared(ec -> author(ec, 1).takeValueForKey(name, "name")))
                    .join();
        }
        await().until(() ->
                !eo.stack().lockReport().locksOf(shared).get(0).waiters().isEmpty());
        assertThat(author(shared, 1).valueForKey("name")).isEqualTo("Austen");
        shared.unlockForReading();

        shared.awaitRefresh();

        assertThat(author(shared, 1).valueForKey("name")).isEqualTo("Austen 3");
        assertThat(writeLockedDuringSQL).containsOnly(false);
        assertThatThrownBy(() -> shared.withLock(shared::awaitRefresh)).hasMessageContaining("write lock");
    }

    @Test
    void sixteenReadersSeeWholeSavesInOrder() {
        shared.bindObjectsWithFetchSpecification(EOFetchSpecification.of("Counter"), "all");
        int saves = 100;
        together(17, thread -> {
            for (int i = 0; thread == 16 && i < saves; i++) {
                editShared(ec -> List.of(1, 2).forEach(id -> increment(find(ec, "Counter", id))));
            }
            for (int last = 0; last < saves; ) {
                List<Object> hits = readLock(shared)
                        .withLock(() -> List.of(
                                find(shared, "Counter", 1).valueForKey("hits"),
                                find(shared, "Counter", 2).valueForKey("hits")));
                assertThat((Integer) hits.get(0)).isEqualTo(hits.get(1)).isGreaterThanOrEqualTo(last);
                last = (Integer) hits.get(0);
            }
        });
    }

    @Test
    void aChildCanEditWhatItsParentShares(EOEditingContext parent) {
        shared.bindObjectsWithFetchSpecification(AUTHORS, "all");
        EOEditingContext child = new EOEditingContext(parent);
        child.setSharedEditingContext(null);
        child.localInstanceOfObject(author(parent, 1)).takeValueForKey("Jane", "name");
        child.saveChanges();
        assertThat(author(new EOEditingContext(parent), 1).valueForKey("name")).isEqualTo("Jane");
        parent.saveChanges();
        await().until(() -> sharedValues("Author", "name").contains("Jane"));
    }

    @Test
    void aSharedToOneFindsARowThatItsBindingHasNotSeen() {
        shared.bindObjectsWithFetchSpecifications(List.of(AUTHORS, BOOKS), "all");
        eo.sql("insert into author(id, name) values (9, 'outside')");
        editShared(ec -> book(ec, 4).takeValueForKey(author(ec, 9), "author"));
        shared.awaitRefresh();
        assertThat(book(shared, 4).valueForKeyPath("author.name")).isEqualTo("outside");
    }

    @Test
    void aChildThatCopiesReadsPastTheSharedViewAndLeavesItsParentAlone(EOEditingContext parent) {
        shared.bindObjectsWithFetchSpecification(AUTHORS, "all");
        EOEditingContext child = new EOEditingContext(parent);
        child.setSharedEditingContext(null);
        newBook(parent, "unsaved", author(parent, 2));
        readLock(shared).withLock(() -> {
            editShared(ec -> author(ec, 2).takeValueForKey("Bell", "name"));
            assertThat(author(child, 2).valueForKey("name")).isEqualTo("Bell");
        });
        assertThat(author(child, 2).valueForKeyPath("books.title")).isEqualTo(List.of("Villette", "unsaved"));
        assertThat(author(parent, 2)).isSameAs(author(shared, 2));
    }

    @Test
    void aFailedRefreshIsLoggedAndTriedAgain() {
        shared.bindObjectsWithFetchSpecification(AUTHORS, "all");
        AtomicBoolean failOnce = new AtomicBoolean(true);
        onJdbcCall(eo, (method, sql) -> {
            if (method.equals("executeQuery")
                    && Thread.currentThread().getName().startsWith("eo-shared")
                    && failOnce.getAndSet(false)) {
                throw new SQLException("down");
            }
        });
        try (EOLogCapture log = EOLogCapture.of("eo.control", WARN)) {
            editShared(ec -> newAuthor(ec, "Dickens"));
            await().until(() -> sharedValues("Author", "name").contains("Dickens"));
            assertThat(log.messages()).anyMatch(line -> line.contains("will try again"));
        }
    }

    @Test
    void theModelCanShareAnEntityFromTheStart() {
        EOModel model = EOModel.builder("Lookups")
                .entity("Tag", e -> e.shared().primaryKey("code", String.class))
                .build();
        try (EOStack existing = EOStack.builder()
                        .model(model)
                        .dataSource(eo.dataSource())
                        .build();
                EOStack empty = EOStack.builder().model(model).build()) {
            eo.assertStatementCount(
                    0,
                    () -> assertThat(existing.sharedEditingContext()
                                    .objectsByEntityName()
                                    .get("Tag"))
                            .hasSize(2));
            eo.sql("insert into tag values ('outside')");
            existing.sharedEditingContext().invalidateAllObjects();
            assertThat(existing.sharedEditingContext().objectsByEntityName().get("Tag"))
                    .hasSize(3);
            empty.createSchema();
            assertThat(empty.sharedEditingContext().objectsByEntityName()).containsEntry("Tag", List.of());
        }
    }

    @Test
    void savesOfUnsharedEntitiesStartNoRefresher() {
        await().until(() -> !refresherRuns());
        asPeer(ec -> newAuthor(ec, "nothing is shared"));
        shared.bindObjectsWithFetchSpecification(EOFetchSpecification.of("Tag"), "all");
        asPeer(ec -> newAuthor(ec, "not shared"));
        assertThat(refresherRuns()).isFalse();
    }

    @Test
    void closingTheStackEndsARefresherThatWaitsForAReader(EOStack stack) {
        shared.bindObjectsWithFetchSpecification(AUTHORS, "all");
        Runnable release = hold(readLock(shared));
        editShared(ec -> newAuthor(ec, "Dickens"));
        await().until(() -> !stack.lockReport().locksOf(shared).get(0).waiters().isEmpty());
        stack.close();
        await().until(() -> !refresherRuns());
        release.run();
    }

    private static boolean refresherRuns() {
        return Thread.getAllStackTraces().keySet().stream()
                .anyMatch(thread -> thread.getName().equals("eo-shared-refresher"));
    }
}
