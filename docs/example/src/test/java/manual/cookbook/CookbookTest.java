package manual.cookbook;

import static eo.control.EOQualifier.qualifierWithQualifierFormat;
import static org.assertj.core.api.Assertions.assertThat;

import eo.access.EOSql;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOKeyPath;
import eo.control.EOPage;
import eo.control.EOProjection;
import eo.control.EOSortOrdering;
import eo.test.EOExtension;
import eo.test.EOLogCapture;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import manual.check.Pages;
import org.jooq.impl.DSL;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Each query gives the right answer in both forms, and sends the SQL that the page shows. */
class CookbookTest {
    @RegisterExtension
    final EOExtension eo = EOExtension.forModel(Library.MODEL).withSettings(stack -> stack.logBoundValues(true));

    // @start all
    final EOFetchSpecification<Author> authors = EOFetchSpecification.of(Author.class);
    final EOFetchSpecification<Book> books = EOFetchSpecification.of(Book.class);
    // @end

    private EOLogCapture log;

    @BeforeEach
    void fill() {
        eo.sql("insert into author(id, name) values (1, 'Austen'), (2, 'Bronte'), (3, 'Cather')");
        eo.sql(
                "insert into book(id, title, copies, price, published, author_id) values (1, 'Emma', 3, 8, date '1815-12-23', 1),"
                        + " (2, 'Persuasion', 0, 5, date '1817-12-20', 1), (3, 'Villette', 7, 12, null, 2), (4, '100% Poetry', null, null, null, null)");
        log = EOLogCapture.ofSQL();
    }

    @AfterEach
    void stopListening() {
        log.close();
    }

    private static List<Object> inOrder(List<? extends EOEnterpriseObject> objects) {
        return objects.stream()
                .map(object -> object.valueForKey(object instanceof Book ? "title" : "name"))
                .toList();
    }

    private static Set<Object> names(List<? extends EOEnterpriseObject> objects) {
        return Set.copyOf(inOrder(objects));
    }

    private static List<String> valuesIn(List<Map<String, Object>> rows) {
        return rows.stream()
                .map(row -> String.valueOf(row.get("author.name")))
                .sorted()
                .toList();
    }

    private void check(String recipe, Object typed, Object format, Object expected) throws IOException {
        assertThat(typed).isEqualTo(expected);
        assertThat(format).isEqualTo(expected);
        List<String> sent = log.messages().stream()
                .filter(each -> each.matches("(select|update) .*"))
                .map(CookbookTest::shown)
                .toList();
        List<String> first = sent.subList(0, sent.size() / 2);
        // SQL that is given as text is sent as it was written.
        if (!recipe.endsWith("jooq")) {
            assertThat(sent.subList(first.size(), sent.size())).isNotEmpty().isEqualTo(first);
        }
        Pages.checkBlock("cookbook.md", "sql", recipe, String.join(";\n\n", first) + "\n");
    }

    /** Each clause of the outermost statement starts a line. */
    private static String shown(String sql) {
        String plain = Pattern.compile("\"([^\"]*)\"")
                .matcher(sql)
                .replaceAll(name -> name.group(1).toLowerCase(Locale.ROOT))
                .replaceFirst("^select t0\\.id(, t0\\.\\w+)+ from", "select t0.* from")
                .replaceFirst("^select book\\.id(, book\\.\\w+)+ from", "select book.* from");
        StringBuilder lines = new StringBuilder();
        int depth = 0;
        for (int i = 0; i < plain.length(); i++) {
            depth += plain.charAt(i) == '(' ? 1 : plain.charAt(i) == ')' ? -1 : 0;
            String rest = plain.substring(i);
            lines.append(
                    depth == 0 && rest.matches(" (from|left outer|where|group by|having|order by|set) .*")
                            ? "\n"
                            : depth == 0 && rest.startsWith(" (select") && plain.charAt(i - 1) == ','
                                    ? "\n    "
                                    : rest.substring(0, 1));
        }
        return lines.toString();
    }

    @Test
    void conditionsAcrossAToone(EOEditingContext ec) throws IOException {
        // @start conditions-across-a-toone
        List<Book> typed =
                Book.fetch(ec, Book.AUTHOR.dot(Author.NAME).eq("Austen").and(Book.COPIES.gt(1)));
        List<Book> format = Book.fetch(ec, qualifierWithQualifierFormat("author.name = %@ and copies > 1", "Austen"));
        // @end
        check("conditions-across-a-toone", names(typed), names(format), Set.of("Emma"));
    }

    @Test
    void aSearchBox(EOEditingContext ec) throws IOException {
        // @start a-search-box
        List<Book> typed = Book.fetch(ec, Book.TITLE.caseInsensitiveContains("100%"));
        List<Book> format = Book.fetch(ec, qualifierWithQualifierFormat("title caseInsensitiveContains %@", "100%"));
        // @end
        check("a-search-box", names(typed), names(format), Set.of("100% Poetry"));
    }

    @Test
    void oneObject(EOEditingContext ec) throws IOException {
        // @start one-object
        Optional<Book> typed = Book.fetchOne(ec, Book.TITLE.eq("Emma"));
        Optional<Book> format =
                ec.objectWithFetchSpecification(books.where(qualifierWithQualifierFormat("title = 'Emma'")));
        // @end
        check("one-object", typed.map(Book::title), format.map(Book::title), Optional.of("Emma"));
    }

    @Test
    void oneMemberThatMeetsSeveralConditions(EOEditingContext ec) throws IOException {
        // @start one-member-that-meets-several-conditions
        List<Author> typed = Author.fetch(ec, Author.BOOKS.any(Book.COPIES.gt(0).and(Book.PRICE.lt(10))));
        List<Author> format = Author.fetch(ec, qualifierWithQualifierFormat("any books (copies > 0 and price < 10)"));
        // @end
        check("one-member-that-meets-several-conditions", names(typed), names(format), Set.of("Austen"));
    }

    @Test
    void allMembers(EOEditingContext ec) throws IOException {
        // @start all-members
        List<Author> typed = Author.fetch(ec, Author.BOOKS.all(Book.COPIES.gt(0)));
        List<Author> format = Author.fetch(ec, qualifierWithQualifierFormat("all books (copies > 0)"));
        // @end
        check("all-members", names(typed), names(format), Set.of("Bronte", "Cather"));
    }

    @Test
    void noMember(EOEditingContext ec) throws IOException {
        // @start no-member
        List<Author> typed = Author.fetch(ec, Author.BOOKS.none(Book.TITLE.beginsWith("E")));
        List<Author> format = Author.fetch(ec, qualifierWithQualifierFormat("none books (title beginsWith 'E')"));
        // @end
        check("no-member", names(typed), names(format), Set.of("Bronte", "Cather"));
    }

    @Test
    void howManyMembers(EOEditingContext ec) throws IOException {
        // @start how-many-members
        List<Author> typed = Author.fetch(ec, Author.BOOKS.count().ge(2));
        List<Author> format = Author.fetch(ec, qualifierWithQualifierFormat("books.@count >= 2"));
        // @end
        check("how-many-members", names(typed), names(format), Set.of("Austen"));
    }

    @Test
    void anOrderByAnAggregate(EOEditingContext ec) throws IOException {
        // @start an-order-by-an-aggregate
        List<Author> typed = ec.objectsWithFetchSpecification(
                authors.orderBy(Author.BOOKS.sum(Book.COPIES).descending()));
        List<Author> format =
                ec.objectsWithFetchSpecification(authors.orderBy(EOSortOrdering.descending("books.@sum.copies")));
        // @end
        check("an-order-by-an-aggregate", inOrder(typed), inOrder(format), List.of("Bronte", "Austen", "Cather"));
    }

    @Test
    void nullsLast(EOEditingContext ec) throws IOException {
        // @start nulls-last
        List<Book> typed = ec.objectsWithFetchSpecification(
                books.orderBy(Book.PRICE.ascending().nullsLast()));
        List<Book> format = ec.objectsWithFetchSpecification(
                books.orderBy(EOSortOrdering.ascending("price").nullsLast()));
        // @end
        check("nulls-last", inOrder(typed), inOrder(format), List.of("Persuasion", "Emma", "Villette", "100% Poetry"));
    }

    @Test
    void aPageWithItsTotal(EOEditingContext ec) throws IOException {
        // @start a-page-with-its-total
        EOPage<Book> typed = ec.pageWithFetchSpecification(
                books.orderBy(Book.TITLE.ascending()).offset(1).limit(2));
        EOPage<Book> format = ec.pageWithFetchSpecification(
                books.orderBy(EOSortOrdering.ascending("title")).offset(1).limit(2));
        // @end
        check(
                "a-page-with-its-total",
                List.of(inOrder(typed.objects()), typed.total()),
                List.of(inOrder(format.objects()), format.total()),
                List.of(List.of("Emma", "Persuasion"), 4L));
    }

    @Test
    void aFunctionOfText(EOEditingContext ec) throws IOException {
        // @start a-function-of-text
        List<Book> typed = Book.fetch(ec, Book.TITLE.length().le(4));
        List<Book> format = Book.fetch(ec, qualifierWithQualifierFormat("length(title) <= 4"));
        // @end
        check("a-function-of-text", names(typed), names(format), Set.of("Emma"));
    }

    @Test
    void arithmeticAndAValueInPlaceOfNull(EOEditingContext ec) throws IOException {
        // @start arithmetic-and-a-value-in-place-of-null
        List<Book> typed =
                Book.fetch(ec, Book.PRICE.times(Book.COPIES.coalesce(0)).gt(50));
        List<Book> format = Book.fetch(ec, qualifierWithQualifierFormat("price * coalesce(copies, 0) > 50"));
        // @end
        check("arithmetic-and-a-value-in-place-of-null", names(typed), names(format), Set.of("Villette"));
    }

    @Test
    void aPartOfADate(EOEditingContext ec) throws IOException {
        // @start a-part-of-a-date
        List<Book> typed = Book.fetch(ec, Book.PUBLISHED.year().eq(1815));
        List<Book> format = Book.fetch(ec, qualifierWithQualifierFormat("year(published) = 1815"));
        // @end
        check("a-part-of-a-date", names(typed), names(format), Set.of("Emma"));
    }

    @Test
    void amongAnotherQuerysValues(EOEditingContext ec) throws IOException {
        // @start among-another-querys-values
        EOFetchSpecification<Book> dearest =
                books.orderBy(Book.PRICE.descending()).limit(1);

        List<Book> typed = Book.fetch(ec, Book.AUTHOR.in(dearest, Book.AUTHOR));
        List<Book> format = Book.fetch(ec, qualifierWithQualifierFormat("author in author of %@", dearest));
        // @end
        check("among-another-querys-values", names(typed), names(format), Set.of("Villette"));
    }

    @Test
    void distinctValues(EOEditingContext ec) throws IOException {
        // @start distinct-values
        EOFetchSpecification<Book> once = books.distinct();

        var typed = ec.rawRowsWithFetchSpecification(
                once, Book.AUTHOR.dot(Author.NAME).projection());
        var format = ec.rawRowsWithFetchSpecification(once, EOProjection.value("author.name"));
        // @end
        check("distinct-values", valuesIn(typed), valuesIn(format), List.of("Austen", "Bronte", "null"));
    }

    @Test
    void groupsWithAConditionAsRecords(EOEditingContext ec) throws IOException {
        // @start groups-with-a-condition-as-records
        record Stock(String author, long titles, int copies) {}

        List<Stock> typed = ec.recordsWithFetchSpecification(
                books.having(Book.COPIES.sum().gt(1)).orderBy(Book.COPIES.sum().descending()),
                Stock.class,
                Book.AUTHOR.dot(Author.NAME).projection(),
                EOProjection.count(),
                Book.COPIES.sum().projection());
        List<Stock> format = ec.recordsWithFetchSpecification(
                books.having(qualifierWithQualifierFormat("sum(copies) > 1"))
                        .orderBy(EOSortOrdering.descending("sum(copies)")),
                Stock.class,
                EOProjection.value("author.name"),
                EOProjection.count(),
                EOProjection.sum("copies"));
        // @end
        check(
                "groups-with-a-condition-as-records",
                typed,
                format,
                List.of(new Stock("Bronte", 1, 7), new Stock("Austen", 2, 3)));
    }

    @Test
    void severalAggregatesOfEachObject(EOEditingContext ec) throws IOException {
        // @start several-aggregates-of-each-object
        record Shelf(long books, BigDecimal cheapest) {}
        EOFetchSpecification<Author> austen = Author.where(Author.NAME.eq("Austen"));

        List<Shelf> typed = ec.recordsWithFetchSpecification(
                austen,
                Shelf.class,
                Author.BOOKS.count().projection(),
                Author.BOOKS.min(Book.PRICE).projection());
        List<Shelf> format = ec.recordsWithFetchSpecification(
                austen, Shelf.class, EOProjection.value("books.@count"), EOProjection.value("books.@min.price"));
        // @end
        check("several-aggregates-of-each-object", typed, format, List.of(new Shelf(2, new BigDecimal("5.00"))));
    }

    @Test
    void anUpdateThatComputes(EOEditingContext ec) throws IOException {
        // @start an-update-that-computes
        EOFetchSpecification<Book> emma = Book.where(Book.TITLE.eq("Emma"));

        int typed = ec.bulkChanges().update(emma, Map.of("copies", Book.COPIES.plus(10)));
        int format = ec.bulkChanges().update(emma, Map.of("copies", EOKeyPath.computed("copies + %@", 10)));
        // @end
        check("an-update-that-computes", typed, format, 1);
        assertThat(eo.sql("select copies from book where id = 1")).containsExactly(List.of(23));
    }

    @Test
    void theNextJobThatNobodyHas(EOEditingContext ec) throws IOException {
        // @start the-next-job-that-nobody-has
        List<Book> typed = ec.objectsWithFetchSpecification(
                Book.where(Book.COPIES.eq(0)).limit(1).skippingLockedRows());
        List<Book> format = ec.objectsWithFetchSpecification(
                Book.where(qualifierWithQualifierFormat("copies = 0")).limit(1).skippingLockedRows());
        // @end
        check("the-next-job-that-nobody-has", inOrder(typed), inOrder(format), List.of("Persuasion"));
    }

    @Test
    void anythingElseWithJooq(EOEditingContext ec) throws IOException {
        // @start anything-else-with-jooq
        List<Book> typed = Book.fetch(ec, EOSql.qualifier(Book.Sql.COPIES.mod(2).eq(1)));
        List<Book> format = Book.fetch(ec, EOSql.qualifier(DSL.condition("mod(copies, ?) = ?", 2, 1)));
        // @end
        check("anything-else-with-jooq", names(typed), names(format), Set.of("Emma", "Villette"));
    }
}
