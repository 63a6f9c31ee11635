package eo.test.conflict;

import static eo.test.fixture.Library.author;
import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.increment;
import static eo.test.fixture.Library.newBook;
import static eo.test.fixture.Library.relock;
import static eo.test.fixture.Library.titles;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import eo.access.EOStack;
import eo.control.EOConflict;
import eo.control.EOConflictResolver;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOMergePolicy;
import eo.control.EOOptimisticLockException;
import eo.control.EOResolution;
import eo.control.EOValidationException;
import eo.test.fixture.Book;
import eo.test.fixture.Library;
import eo.test.fixture.OnEveryDatabase;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MergeTest extends OnEveryDatabase {
    enum Rival {
        CONTEXT,
        PROCESS,
        SIBLING
    }

    private static final Map<EOMergePolicy, String> TABLE = Map.of(
            EOMergePolicy.STORE_TRUMP, "theirs ours theirs",
            EOMergePolicy.OBJECT_TRUMP, "theirs ours ours",
            EOMergePolicy.OVERWRITE, "a ours ours",
            EOMergePolicy.ROLLBACK, "theirs a theirs",
            EOMergePolicy.ERROR, "theirs a theirs",
            EOMergePolicy.DISJOINT, "theirs a theirs");

    private EOStack triples(boolean versioned) {
        return stackOf(model -> model.entity("Triple", e -> {
            e.primaryKey("id", Integer.class).assigned();
            List.of("x", "y", "z").forEach(key -> e.attribute(key, String.class).width(10));
            if (versioned) {
                e.version("version");
            }
        }));
    }

    private static void set(EOEnterpriseObject object, String value, String... keys) {
        Stream.of(keys).forEach(key -> object.takeValueForKey(value, key));
    }

    private static String show(Function<String, Object> row) {
        return row.apply("x") + " " + row.apply("y") + " " + row.apply("z");
    }

    private void race(
            EOStack stack,
            int id,
            EOConflictResolver policy,
            Rival rival,
            boolean versioned,
            List<String> theirs,
            boolean fails,
            String expected) {
        Library.asPeer(stack, ec -> set(insert(ec, "Triple", "id", id), "a", "x", "y", "z"));
        EOEditingContext root = stack.newEditingContext();
        EOEditingContext ec = rival == Rival.SIBLING ? new EOEditingContext(root) : root;
        ec.setMergePolicy(policy);
        ec.withLock(() -> {
            EOEnterpriseObject ours = find(ec, "Triple", id);
            set(ours, "ours", "y", "z");
            if (rival == Rival.PROCESS) {
                theirs.forEach(key -> eo.sql("update triple set " + key + " = 'theirs'"
                        + (versioned ? ", version = version + 1" : "") + " where id = " + id));
            } else {
                EOEditingContext other =
                        rival == Rival.SIBLING ? new EOEditingContext(root) : stack.newEditingContext();
                other.saveWithRetries(1, () -> set(find(other, "Triple", id), "theirs", theirs.toArray(String[]::new)));
            }
            if (fails) {
                EOConflict conflict = catchThrowableOfType(EOOptimisticLockException.class, ec::saveChanges)
                        .conflicts()
                        .get(0);
                assertThat(Stream.of(
                                        conflict.baseline(),
                                        conflict.ours().get(),
                                        conflict.stored().get())
                                .map(row -> show(row::valueForKey)))
                        .containsExactly("a a a", "a ours ours", expected);
                assertThat(show(ours::valueForKey)).isEqualTo("a ours ours");
            } else {
                ec.saveChanges();
                assertThat(show(ours::valueForKey)).as("%s, %s", policy, rival).isEqualTo(expected);
            }
            assertThat(ec.hasChanges()).isEqualTo(fails);
            if (rival == Rival.SIBLING) {
                root.saveChanges();
            }
        });
        assertThat(column("select concat(x, ' ', y, ' ', z) from triple where id = " + id))
                .as("%s, %s", policy, rival)
                .containsExactly(expected);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eachPolicyGivesItsRowAgainstEachKindOfWriter(boolean versioned) {
        EOStack stack = triples(versioned);
        int id = 0;
        for (Rival rival : Rival.values()) {
            for (EOMergePolicy policy : EOMergePolicy.values()) {
                race(
                        stack,
                        ++id,
                        policy,
                        rival,
                        versioned,
                        List.of("x", "z"),
                        policy == EOMergePolicy.ERROR || policy == EOMergePolicy.DISJOINT,
                        TABLE.get(policy));
            }
            race(stack, ++id, EOMergePolicy.DISJOINT, rival, versioned, List.of("x"), false, "theirs ours ours");
            race(
                    stack,
                    ++id,
                    conflict -> EOResolution.theirs().with("z", "both"),
                    rival,
                    versioned,
                    List.of("x", "z"),
                    false,
                    "theirs a both");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "STORE_TRUMP, gone, theirs",
        "ROLLBACK, gone, theirs",
        "OBJECT_TRUMP, ours, gone",
        "OVERWRITE, ours, gone",
        "DISJOINT, fails, fails",
        "ERROR, fails, fails"
    })
    void anUpdateMeetsADelete(EOMergePolicy policy, String whenTheyDelete, String whenWeDelete, EOStack stack) {
        for (boolean nested : List.of(false, true)) {
            for (boolean weDelete : List.of(false, true)) {
                eo.sql("delete from counter");
                eo.sql("insert into counter(id, hits) values (1, 0)");
                EOEditingContext root = stack.newEditingContext();
                EOEditingContext ec = nested ? new EOEditingContext(root) : root;
                EOEditingContext other = nested ? new EOEditingContext(root) : stack.newEditingContext();
                ec.setMergePolicy(policy);
                String expected = weDelete ? whenWeDelete : whenTheyDelete;
                ec.withLock(() -> {
                    root.invalidateAllObjects();
                    EOEnterpriseObject ours = change(ec, weDelete, "ours");
                    other.saveWithRetries(1, () -> change(other, !weDelete, "theirs"));
                    if (expected.equals("fails")) {
                        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOOptimisticLockException.class);
                        return;
                    }
                    ec.saveChanges();
                    root.saveChanges();
                    assertThat(ours.editingContext() == null ? "gone" : ours.valueForKey("note"))
                            .isEqualTo(expected);
                    assertThat(column("select note from counter"))
                            .isEqualTo(expected.equals("gone") ? List.of() : List.of(expected));
                });
            }
        }
    }

    private static EOEnterpriseObject change(EOEditingContext ec, boolean deletes, String note) {
        EOEnterpriseObject counter = find(ec, "Counter", 1);
        if (deletes) {
            ec.deleteObject(counter);
        } else {
            counter.takeValueForKey(note, "note");
        }
        return counter;
    }

    @Test
    void bothSidesMayDeleteARowOrMakeALink(EOEditingContext ec) {
        ec.setMergePolicy(EOMergePolicy.DISJOINT);
        Consumer<EOEditingContext> edit = each -> {
            each.deleteObject(find(each, "Counter", 1));
            book(each, 2).addObjectToBothSidesOfRelationshipWithKey(find(each, "Tag", "poem"), "tags");
        };
        edit.accept(ec);
        asPeer(edit);
        ec.saveChanges();
        assertThat(book(ec, 2).valueForKey(Book.TAGS)).containsExactly(find(ec, "Tag", "poem"));
        assertThat(column("select tag_id from book_tag where book_id = 2")).containsExactly("poem");
    }

    @ParameterizedTest
    @CsvSource({"STORE_TRUMP, 3", "OBJECT_TRUMP, 2"})
    void aToOneIsOneValueAndTheListsFollow(EOMergePolicy policy, int winner, EOEditingContext ec) {
        ec.setMergePolicy(policy);
        Book emma = book(ec, 1);
        Supplier<List<Integer>> owners = () -> Stream.of(1, 2, 3)
                .filter(id -> ((List<?>) author(ec, id).valueForKey("books")).contains(emma))
                .toList();
        assertThat(owners.get()).containsExactly(1);
        emma.takeValueForKey(author(ec, 2), Book.AUTHOR);
        asPeer(peer -> book(peer, 1).takeValueForKey(author(peer, 3), Book.AUTHOR));
        ec.saveChanges();
        assertThat(owners.get()).containsExactly(winner);
        assertThat(column("select author_id from book where id = 1")).containsExactly("" + winner);
    }

    @Test
    void aMergedObjectIsValidatedAgainAndAFailureChangesNothing(EOEditingContext ec) {
        ec.setMergePolicy(EOMergePolicy.OBJECT_TRUMP);
        Book emma = book(ec, 1);
        emma.setTitle("ours");
        eo.sql("update book set pages = -1, author_id = 3 where id = 1");
        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOValidationException.class);
        assertThat(List.of(emma.title(), emma.valueForKey(Book.PAGES), emma.valueForKey(Book.AUTHOR)))
                .containsExactly("ours", 400, author(ec, 1));
        assertThat((List<?>) author(ec, 3).valueForKey("books")).isEmpty();
        ec.setMergePolicy(EOMergePolicy.ERROR);
        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOOptimisticLockException.class);
    }

    @Test
    void deleteRulesRunAgainOnTheNewRows(EOEditingContext ec) {
        ec.setMergePolicy(EOMergePolicy.STORE_TRUMP);
        assertThat(book(ec, 1).valueForKey(Book.REVIEWS)).hasSize(2);
        ec.deleteObject(book(ec, 1));
        eo.sql("update review set stars = 1 where id = 1");
        eo.sql("delete from review where id = 2");
        ec.saveChanges();
        assertThat(column("select id from review")).containsExactly("3");
    }

    @Test
    void retriesEnd(EOEditingContext ec) {
        AtomicInteger asked = new AtomicInteger();
        ec.setMergePolicy(conflict -> {
            eo.sql("update counter set hits = ? where id = 1", asked.incrementAndGet() + 10);
            return EOResolution.ours();
        });
        increment(find(ec, "Counter", 1));
        eo.sql("update counter set hits = 5");
        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOOptimisticLockException.class);
        assertThat(asked).hasValue(49);
        assertThat(find(ec, "Counter", 1).valueForKey("hits")).isEqualTo(1);
    }

    @Test
    void aTokenIsNeverMergedAndARefreshIs() {
        EOEditingContext ec = closedLater(EOStack.builder()
                        .model(Library.MODEL)
                        .dataSource(eo.dataSource())
                        .mergePolicy(EOMergePolicy.OBJECT_TRUMP))
                .newEditingContext();
        ec.withLock(() -> {
            book(ec, 1).setTitle("ours");
            book(ec, 2).setTitle("ours");
            ec.expectBaseline(book(ec, 2), book(ec, 2).baselineToken());
            eo.sql("update book set pages = 7");
            ec.refreshObject(book(ec, 1));
            assertThat(book(ec, 1).title() + book(ec, 1).valueForKey(Book.PAGES))
                    .isEqualTo("ours7");
            assertThat(catchThrowableOfType(EOOptimisticLockException.class, ec::saveChanges)
                            .conflicts())
                    .extracting(EOConflict::globalID)
                    .containsExactly(book(ec, 2).globalID());
        });
    }

    @Test
    void aContextCanKeepItsViewUntilItAsks(EOEditingContext ec) {
        ec.setAutomaticallyMergesChanges(false);
        List<?> books = (List<?>) author(ec, 1).valueForKey("books");
        assertThat(books).hasSize(2);
        asPeer(peer -> {
            book(peer, 1).setTitle("new");
            newBook(peer, "more", author(peer, 1));
        });
        relock(ec);
        ec.revert();
        assertThat(titles(ec.objectsWithFetchSpecification(Library.BOOKS))).contains("Emma");
        assertThat(books).hasSize(2);
        ec.mergeChanges();
        assertThat(book(ec, 1).title()).isEqualTo("new");
        assertThat(books).hasSize(3);
    }
}
