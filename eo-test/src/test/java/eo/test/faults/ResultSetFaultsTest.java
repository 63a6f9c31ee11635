package eo.test.faults;

import static eo.test.fixture.JdbcCalls.onJdbcCall;
import static eo.test.fixture.Library.BOOKS;
import static eo.test.fixture.Library.author;
import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.titles;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.slf4j.event.Level.ERROR;

import eo.access.EODatabaseContext;
import eo.access.EOModel;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOMergePolicy;
import eo.control.EOProjection;
import eo.test.EOLogCapture;
import eo.test.fixture.Author;
import eo.test.fixture.Book;
import eo.test.fixture.Database;
import eo.test.fixture.Library;
import eo.test.fixture.OnEveryDatabase;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Breaks each call on a result set in turn. Half a result is never shown, cached or saved, and a second try works. */
@Tag("injection")
@Timeout(120)
class ResultSetFaultsTest extends OnEveryDatabase {
    private boolean triesAgainItself;

    private void atEachCall(Object expected, Function<EOEditingContext, Supplier<?>> prepare) {
        atEachCall(Library.MODEL, expected, prepare, () -> "");
    }

    /** {@code prepare} runs without faults, and gives the work. A failure of that must leave {@code tables} as they were. */
    private void atEachCall(
            EOModel model, Object expected, Function<EOEditingContext, Supplier<?>> prepare, Supplier<Object> tables) {
        // No server sees an injected fault, so one database is enough for the other kinds.
        for (JdbcFault.Kind kind : JdbcFault.Kind.values()) {
            if (database == Database.H2 || kind == JdbcFault.Kind.BROKEN_CONNECTION) {
                atEachCall(kind, model, expected, prepare, tables);
            }
        }
    }

    @SuppressWarnings("try") // The captures only keep the expected warnings quiet.
    private void atEachCall(
            JdbcFault.Kind kind,
            EOModel model,
            Object expected,
            Function<EOEditingContext, Supplier<?>> prepare,
            Supplier<Object> tables) {
        Set<String> struck = new HashSet<>();
        try (EOLogCapture quiet = EOLogCapture.of("eo.control", ERROR);
                EOLogCapture quietPool = EOLogCapture.of("com.zaxxer.hikari", ERROR)) {
            for (int call = 1; !struck.contains(null); call++) {
                JdbcFault fault = new JdbcFault(kind, call);
                try (EOStack stack = EOStack.builder()
                        .model(model)
                        .dataSource(eo.dataSource())
                        .snapshotMaxAge(Duration.ofHours(1))
                        .build()) {
                    EOEditingContext ec = stack.newEditingContext();
                    ec.withLock(() -> tryTwice(ec, prepare.apply(ec), fault, expected, tables));
                    assertThat(stack.lockReport().locks()).isEmpty();
                }
                assertThat(eo.connectionsInUse()).isZero();
                struck.add(fault.struck());
            }
        }
        assertThat(struck).contains("ResultSet.next", "ResultSet.close").hasSizeGreaterThan(3);
    }

    private void tryTwice(
            EOEditingContext ec, Supplier<?> work, JdbcFault fault, Object expected, Supplier<Object> tables) {
        Supplier<String> state =
                () -> List.of(tables.get(), ec.insertedObjects(), ec.updatedObjects(), ec.deletedObjects())
                        .toString();
        String before = state.get();
        onJdbcCall(eo, (method, sql) -> {
            if (method.startsWith("ResultSet")) {
                fault.before(method, sql);
            }
        });
        Object[] result = new Object[1];
        Throwable failure = catchThrowable(() -> result[0] = work.get());
        onJdbcCall(eo, (method, sql) -> {});
        if (fault.struck() != null && !(triesAgainItself && fault.kind == JdbcFault.Kind.BROKEN_CONNECTION)) {
            assertThat(failure instanceof CompletionException ? failure.getCause() : failure)
                    .as(fault.struck())
                    .isExactlyInstanceOf(fault.kind.reportedAs);
            assertThat(state.get()).as(fault.struck()).isEqualTo(before);
            result[0] = work.get();
        } else {
            assertThat(failure).isNull();
        }
        assertThat(result[0]).as("after %s", fault.struck()).hasToString(expected.toString());
    }

    private static List<String> sorted(Object list, String key) {
        return ((List<?>) list)
                .stream()
                        .map(member -> String.valueOf(((EOEnterpriseObject) member).valueForKey(key)))
                        .sorted()
                        .toList();
    }

    @Test
    void aFetchAndItsPrefetches() {
        atEachCall(
                "[Beowulf null [] [classic, poem], Emma Austen [2, 5] [classic], Persuasion Austen [] [], Villette Bronte [4] []]",
                ec -> () -> ec.objectsWithFetchSpecification(BOOKS.prefetch("author", "reviews", "tags")).stream()
                        .map(book -> book.title() + " " + book.valueForKeyPath("author.name") + " "
                                + sorted(book.valueForKey("reviews"), "stars") + " "
                                + sorted(book.valueForKey("tags"), "code"))
                        .toList());
    }

    @Test
    void aStreamACountAndRawRows() {
        atEachCall(
                "[[Beowulf, Emma, Persuasion, Villette], 4, [1250]]",
                ec -> () -> List.of(
                        titles(ec.streamWithFetchSpecification(BOOKS).toList()),
                        ec.countWithFetchSpecification(BOOKS),
                        ec.rawRowsWithFetchSpecification(BOOKS.orderBy(), EOProjection.sum("pages"))
                                .get(0)
                                .values()));
    }

    @Test
    void aStreamGoesOnAfterItsPrefetchHasFailed() {
        atEachCall("[Beowulf, Emma, Persuasion, Villette]", ec -> {
            Iterator<Book> books =
                    ec.streamWithFetchSpecification(BOOKS.prefetch("reviews")).iterator();
            List<String> titles = new ArrayList<>();
            return () -> {
                while (books.hasNext()) {
                    titles.add(books.next().title());
                }
                return titles;
            };
        });
    }

    @Test
    void aChildsFetchAndList() {
        atEachCall("[[2, 5], [classic]]", ec -> {
            EOEditingContext child = new EOEditingContext(ec);
            return () -> {
                Book emma = child.objectsWithFetchSpecification(BOOKS).get(1);
                return List.of(sorted(emma.valueForKey("reviews"), "stars"), sorted(emma.valueForKey("tags"), "code"));
            };
        });
    }

    @Test
    void anUpsert() {
        triesAgainItself = true;
        atEachCall(
                Library.MODEL,
                "[[1, 7], [2, 0], [3, 8]]",
                ec -> {
                    eo.sql("delete from counter where id = 3");
                    eo.sql("update counter set hits = 0");
                    return () -> {
                        ec.bulkChanges()
                                .upsert(
                                        "Counter",
                                        List.of("id"),
                                        List.of(Map.of("id", 1, "hits", 7), Map.of("id", 3, "hits", 8)));
                        return eo.sql("select id, hits from counter order by id");
                    };
                },
                () -> eo.sql("select * from counter order by id"));
    }

    @Test
    void aBatchOfFaults() {
        atEachCall("[null, Austen, Austen, Bronte]", ec -> {
            List<Book> books = ec.objectsWithFetchSpecification(BOOKS);
            return () -> books.stream()
                    .map(book -> book.valueForKeyPath("author.name"))
                    .toList();
        });
    }

    @Test
    void listsThatWereEditedBeforeTheyWereLoaded() {
        atEachCall("[[Emma, Persuasion, Villette], [Beowulf, Emma, Villette]]", ec -> {
            Author austen = author(ec, 1);
            EOEnterpriseObject classic = find(ec, "Tag", "classic");
            book(ec, 3).takeValueForKey(austen, Book.AUTHOR);
            book(ec, 3).addObjectToBothSidesOfRelationshipWithKey(classic, "tags");
            return () -> List.of(
                    sorted(austen.valueForKey("books"), "title"), sorted(classic.valueForKey("books"), "title"));
        });
    }

    @Test
    void aRefreshAndARowLockKeepTheEdit() {
        atEachCall("mine", ec -> {
            Book emma = book(ec, 1);
            emma.setTitle("mine");
            return () -> {
                ec.refreshObject(emma);
                ec.lockObject(emma);
                return emma.title();
            };
        });
    }

    @Test
    void theReadsOfAConflictAndItsMerge() {
        atEachCall(
                Library.MODEL,
                "[[1, peer]]",
                ec -> {
                    eo.sql("update counter set hits = 0, note = null");
                    ec.setMergePolicy(EOMergePolicy.DISJOINT);
                    Library.increment(find(ec, "Counter", 1));
                    eo.sql("update counter set note = 'peer'");
                    return () -> {
                        ec.saveChanges();
                        return eo.sql("select hits, note from counter where id = 1");
                    };
                },
                () -> eo.sql("select * from counter order by id"));
    }

    @Test
    void keysOfEachKindAndValuesThatAreReadBack() {
        saveWithKeysAndReadBack(EOEditingContext::saveChanges);
    }

    @Test
    void theSameInAnOpenTransaction() {
        saveWithKeysAndReadBack(ec -> {
            EODatabaseContext.registeredDatabaseContextForModel("Own", ec)
                    .dsl(ec)
                    .execute("select 1");
            ec.saveChanges();
        });
    }

    @Test
    void theSameOnTheWriter() {
        saveWithKeysAndReadBack(ec -> {
            try {
                ec.saveChangesAsync().join();
            } finally {
                Library.relock(ec);
            }
        });
    }

    private void saveWithKeysAndReadBack(Consumer<EOEditingContext> save) {
        List<String> entities = List.of("Numbered", "Sequenced", "Tabled");
        EOModel model = stackOf(builder -> {
                    entities.forEach(name -> builder.entity(name, e -> {
                        var key = e.primaryKey("id", Long.class).visible();
                        if (name.equals("Numbered")) {
                            key.identity();
                        } else if (name.equals("Sequenced")) {
                            key.sequence("sequenced_seq");
                        }
                        e.attribute("price", BigDecimal.class).precision(10, 2).readBack();
                    }));
                    return builder;
                })
                .models()
                .modelNamed("Own");
        Supplier<Object> tables = () -> entities.stream()
                .flatMap(name ->
                        eo.sql("select id, price from " + name.toLowerCase(Locale.ROOT) + " order by price").stream())
                .toList();
        atEachCall(
                model,
                "[1.01, 2.01, 1.01, 2.01, 1.01, 2.01]",
                ec -> {
                    entities.forEach(name -> eo.sql("delete from " + name.toLowerCase(Locale.ROOT)));
                    List<EOEnterpriseObject> objects = entities.stream()
                            .flatMap(name -> Stream.of("1.005", "2.005")
                                    .map(price -> insert(ec, name, "price", new BigDecimal(price))))
                            .toList();
                    return () -> {
                        save.accept(ec);
                        assertThat(tables.get())
                                .isEqualTo(objects.stream()
                                        .map(object -> List.of(object.valueForKey("id"), object.valueForKey("price")))
                                        .toList());
                        return objects.stream()
                                .map(object -> object.valueForKey("price"))
                                .toList();
                    };
                },
                tables);
    }
}
