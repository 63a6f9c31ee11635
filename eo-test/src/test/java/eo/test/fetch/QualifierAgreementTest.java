package eo.test.fetch;

import static org.assertj.core.api.Assertions.assertThat;

import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOKeyComparisonQualifier;
import eo.control.EOKeyPath;
import eo.control.EOKeyValueQualifier;
import eo.control.EOQualifier;
import eo.control.EOQualifier.Operator;
import eo.control.EOSortOrdering;
import eo.test.fixture.Author;
import eo.test.fixture.Book;
import eo.test.fixture.Database;
import eo.test.fixture.Library;
import eo.test.internal.ScratchSchema;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.AfterContainer;
import net.jqwik.api.lifecycle.BeforeContainer;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;

/** Random qualifiers and orders over random rows give one answer, in SQL and in memory. */
class QualifierAgreementTest {
    private static final List<Object> TEXTS =
            Arrays.asList(null, "", "a", "A", "ab", "a b", "a%", "a_", "a\\", "b'", "é", "É", "*", "a*", "?", "*b*");
    private static final List<Object> NUMBERS = Arrays.asList(null, 0, 1, 2, 3);
    private static final List<Object> PRICES =
            Arrays.asList(null, BigDecimal.ZERO, new BigDecimal("0.99"), new BigDecimal("1.00"), new BigDecimal("2.5"));
    private static final List<Object> DATES = Arrays.asList(null, LocalDate.of(1962, 2, 18), LocalDate.of(2040, 1, 1));
    private static final List<Operator> EQUALITY = List.of(Operator.EQUAL, Operator.NOT_EQUAL, Operator.IN);
    private static final List<Operator> ORDER = List.of(Operator.values()).stream()
            .filter(o -> !o.name().endsWith("LIKE"))
            .toList();

    private static final List<Object> authors = new ArrayList<>();
    private static final List<Object> tags = new ArrayList<>();
    private static final List<AutoCloseable> open = new ArrayList<>();
    private static final List<EOEditingContext> contexts = new ArrayList<>();

    @BeforeContainer
    static void fillEveryDatabase() throws SQLException {
        for (Database database : Database.configured().toList()) {
            ScratchSchema schema = new ScratchSchema(database.url().orElse(null));
            EOStack stack = EOStack.builder()
                    .model(Library.MODEL)
                    .url(schema.url)
                    .poolSize(1)
                    .build();
            open.addAll(List.of(stack, schema));
            stack.createSchema();
            contexts.add(stack.newEditingContext());
            fill(contexts.get(contexts.size() - 1));
        }
    }

    /** The same rows, with the same keys, each time. */
    private static void fill(EOEditingContext ec) {
        authors.clear();
        tags.clear();
        Random random = new Random(7);
        Function<List<Object>, Object> any = values -> values.get(random.nextInt(values.size()));
        ec.withLock(() -> {
            authors.add(null);
            for (int i = 0; i < 8; i++) {
                Author author = Library.newAuthor(ec, (String) TEXTS.get(1 + i));
                author.takeValueForKey(any.apply(DATES), "born");
                author.takeValueForKey(any.apply(authors), "mentor");
                authors.add(author);
                EOEnterpriseObject tag = ec.createAndInsertInstance("Tag");
                tag.takeValueForKey(TEXTS.get(2 + i), "code");
                tags.add(tag);
            }
            for (int i = 0; i < 40; i++) {
                Book book = Library.newBook(ec, (String) any.apply(TEXTS), (Author) any.apply(authors));
                book.takeValueForKey(any.apply(NUMBERS), "pages");
                book.takeValueForKey(any.apply(PRICES), "price");
                for (int n = random.nextInt(3); n > 0; n--) {
                    book.addObjectToBothSidesOfRelationshipWithKey((EOEnterpriseObject) any.apply(tags), "tags");
                    EOEnterpriseObject review = ec.createAndInsertInstance("Review");
                    review.takeValueForKey(any.apply(NUMBERS), "stars");
                    review.takeValueForKey(book, "book");
                }
            }
            ec.saveChanges();
            tags.add(null);
            authors.add(Library.newAuthor(ec, "unsaved"));
        });
    }

    @AfterContainer
    static void close() throws Exception {
        for (AutoCloseable resource : open) {
            resource.close();
        }
    }

    @Property(seed = "20240101", tries = 2000)
    @StatisticsReport(onFailureOnly = true)
    void sqlAndMemoryAgree(@ForAll("qualifiers") EOQualifier qualifier, @ForAll("orders") EOSortOrdering order) {
        EOSortOrdering byKey = EOSortOrdering.ascending("id");
        EOFetchSpecification<Book> all = EOFetchSpecification.of(Book.class);
        contexts.forEach(ec -> ec.withLock(() -> {
            List<Book> books = ec.objectsWithFetchSpecification(all);
            List<Book> inSql =
                    ec.objectsWithFetchSpecification(all.where(qualifier).orderBy(order, byKey));
            assertThat(inSql).isEqualTo(EOSortOrdering.sorted(qualifier.filter(books), order, byKey));
            Statistics.collect(!inSql.isEmpty() && inSql.size() < books.size());
        }));
        Statistics.coverage(selective -> selective.check(true).percentage(share -> share > 50));
    }

    @Provide
    Arbitrary<EOSortOrdering> orders() {
        return Combinators.combine(
                        Arbitraries.of("title", "price", "author.born", "author.mentor.name")
                                .map(EOKeyPath::of),
                        Arbitraries.of(true, false),
                        Arbitraries.of(true, false))
                .as(EOSortOrdering::new);
    }

    @Provide
    Arbitrary<EOQualifier> qualifiers() {
        return Arbitraries.recursive(
                QualifierAgreementTest::clauses,
                inner -> Arbitraries.oneOf(
                        inner.map(EOQualifier::not),
                        Combinators.combine(inner, clauses()).as(EOQualifier::and),
                        Combinators.combine(clauses(), inner).as(EOQualifier::or)),
                0,
                4);
    }

    private static Arbitrary<EOQualifier> clauses() {
        List<Object> numbers = Stream.concat(NUMBERS.stream(), PRICES.stream()).toList();
        Arbitrary<EOKeyPath> numeric = Arbitraries.of("pages", "price", "reviews.stars", "author.books.pages")
                .map(EOKeyPath::of);
        return Arbitraries.oneOf(
                clause(
                        List.of(Operator.values()),
                        TEXTS,
                        "title",
                        "author.name",
                        "author.mentor.name",
                        "tags.code",
                        "author.pupils.books.title"),
                clause(ORDER, numbers, "pages", "price", "reviews.stars", "tags.books.price", "reviews.book.pages"),
                clause(ORDER, DATES, "author.born", "author.pupils.born"),
                clause(EQUALITY, authors, "author", "author.mentor", "author.pupils", "tags.books.author"),
                clause(EQUALITY, tags, "tags", "author.books.tags"),
                Combinators.combine(numeric, Arbitraries.of(ORDER.subList(0, 6)), numeric)
                        .as(EOKeyComparisonQualifier::new));
    }

    private static Arbitrary<EOQualifier> clause(List<Operator> operators, List<Object> values, String... paths) {
        Arbitrary<List<Object>> picks = Arbitraries.integers()
                .between(0, values.size() - 1)
                .list()
                .ofSize(3)
                .map(indexes -> indexes.stream().map(values::get).toList());
        return Combinators.combine(
                        Arbitraries.of(paths),
                        Arbitraries.of(operators),
                        picks,
                        Arbitraries.integers().between(0, 3))
                .as((path, operator, picked, count) -> new EOKeyValueQualifier(
                        EOKeyPath.of(path),
                        operator,
                        switch (operator) {
                            case IN -> picked.subList(0, count);
                            case BETWEEN -> picked.subList(0, 2);
                            default -> picked.get(0);
                        }));
    }
}
