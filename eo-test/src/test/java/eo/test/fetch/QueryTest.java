package eo.test.fetch;

import static eo.control.EOQualifier.qualifierWithQualifierFormat;
import static eo.test.fixture.Library.BOOKS;
import static eo.test.fixture.Library.author;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.newAuthor;
import static eo.test.fixture.Library.newBook;
import static eo.test.fixture.Library.titles;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import eo.control.EOEditingContext;
import eo.control.EOException;
import eo.control.EOFetchSpecification;
import eo.control.EOOrQualifier;
import eo.control.EOQualifier;
import eo.control.EOSortOrdering;
import eo.control.EOUnknownKeyException;
import eo.test.fixture.Author;
import eo.test.fixture.Book;
import eo.test.fixture.Database;
import eo.test.fixture.OnEveryDatabase;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class QueryTest extends OnEveryDatabase {
    private static void assertFinds(EOEditingContext ec, EOQualifier qualifier, String... expected) {
        assertThat(titles(ec.objectsWithFetchSpecification(BOOKS.where(qualifier))))
                .as("SQL")
                .containsExactly(expected);
        assertThat(titles(qualifier.filter(ec.objectsWithFetchSpecification(BOOKS))))
                .as("memory")
                .containsExactly(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            pages >= 400                                        | Emma Villette
            NOT pages >= 400                                    | Persuasion
            pages < 250.5                                       | Persuasion
            price = 0.99                                        | Emma
            price <> 5 And price == 2.5 OR pages = 600          | Beowulf Villette
            price != 5 and (price = 2.5 or pages = 600)         | Beowulf
            price = nil                                         | Villette
            author = null                                       | Beowulf
            author.mentor.name = "Austen"                       | Villette
            author.name = nil or author.mentor != nil           | Beowulf Villette
            title like '?mm*'                                   | Emma
            title like 'e*'                                     |
            title caseInsensitiveLike 'e*'                      | Emma
            reviews.stars > 1                                   | Emma Villette
            reviews.stars between 3 and 4                       | Villette
            reviews = nil                                       | Beowulf Persuasion
            not tags.code = 'classic'                           | Persuasion Villette
            tags != nil                                         | Beowulf Emma
            author.books.tags = nil                             | Emma Persuasion Villette
            pages in (250, 600, 7)                              | Persuasion Villette
            not pages in (250, nil)                             |
            reviews.stars > price                               | Emma
            """)
    void formatsMeanTheSameInSQLAndInMemory(String format, String expected, EOEditingContext ec) {
        assertFinds(
                ec, qualifierWithQualifierFormat(format), expected == null ? new String[0] : expected.split(" ", -1));
    }

    @Test
    void typedKeysBuildQualifiers(EOEditingContext ec) {
        assertFinds(ec, Book.AUTHOR.dot(Author.NAME).eq("Austen").and(Book.PAGES.gt(300)), "Emma");
        assertFinds(ec, Book.AUTHOR.in(List.of(author(ec, 2), author(ec, 3))), "Villette");
        assertFinds(ec, Book.PAGES.between(250, 400).or(Book.PAGES.isNull()), "Beowulf", "Emma", "Persuasion");
        assertFinds(ec, Book.TAGS.contains(find(ec, "Tag", "poem")), "Beowulf");
        assertFinds(ec, Book.AUTHOR.dot(Author.BOOKS).dot(Book.TITLE).like("Em*"), "Emma", "Persuasion");
        assertFinds(ec, Book.PAGES.in(List.of()));
        assertFinds(ec, Book.AUTHOR.ne(newAuthor(ec, "unsaved")), "Emma", "Persuasion", "Villette");
    }

    @Test
    void argumentsAndBindingsAreValues(EOEditingContext ec) {
        assertFinds(
                ec,
                qualifierWithQualifierFormat("%K = %s and pages = %d and price = %f", "title", "Emma", 400, 0.99),
                "Emma");
        assertFinds(ec, qualifierWithQualifierFormat("title = %@", "x' or title != 'x"));
        assertFinds(ec, qualifierWithQualifierFormat("author = %@", (Object) null), "Beowulf");
        EOQualifier search = qualifierWithQualifierFormat("pages > $least and not (title = $title)");
        assertFinds(ec, search.qualifierWithBindings(Map.of("least", 500), false), "Villette");
        assertThatThrownBy(() -> search.qualifierWithBindings(Map.of("least", 500), true))
                .hasMessageContaining("$title");
        assertThatThrownBy(() -> ec.objectsWithFetchSpecification(BOOKS.where(search)))
                .hasMessageContaining("$least");
    }

    @ParameterizedTest
    @ValueSource(strings = {"%", "_", "\\", "'", "\"", "!", "\\%", "[a]", ".", "\n"})
    void onlyStarAndQuestionMarkAreWildcards(String special, EOEditingContext ec) {
        newBook(ec, "a" + special + "z", null);
        newBook(ec, "abz", null);
        ec.saveChanges();
        assertFinds(ec, Book.TITLE.like("a" + special + "?"), "a" + special + "z");
        assertFinds(ec, Book.TITLE.caseInsensitiveLike("*" + special + "Z"), "a" + special + "z");
    }

    @Test
    void aCachedStatementDoesNotDependOnItsFirstValue(EOEditingContext ec) {
        List<String> statements = eo.statementsDuring(() -> {
            assertThat(ec.objectsWithFetchSpecification(BOOKS.where(Book.PRICE.eq(BigDecimal.ZERO))))
                    .isEmpty();
            assertThat(ec.objectsWithFetchSpecification(BOOKS.where(Book.PRICE.eq(new BigDecimal("0.99")))))
                    .hasSize(1);
        });
        assertThat(Set.copyOf(statements))
                .singleElement()
                .asString()
                .contains("= ?")
                .doesNotContain("cast");
    }

    @Test
    void orderLimitAndOffsetCountParents(EOEditingContext ec) {
        EOSortOrdering[] order = {Book.AUTHOR.dot(Author.NAME).descending(), Book.PRICE.ascending()};
        EOFetchSpecification<Book> all = BOOKS.orderBy(order);
        assertThat(titles(ec.objectsWithFetchSpecification(all.offset(1).limit(2))))
                .containsExactly("Emma", "Persuasion");
        assertThat(titles(ec.objectsWithFetchSpecification(all.offset(3)))).containsExactly("Beowulf");
        assertThat(ec.objectsWithFetchSpecification(all.limit(0))).isEmpty();
        assertThat(ec.objectsWithFetchSpecification(all))
                .isEqualTo(EOSortOrdering.sorted(ec.objectsWithFetchSpecification(BOOKS), order));
        assertThat(titles(
                        ec.objectsWithFetchSpecification(BOOKS.where(qualifierWithQualifierFormat("reviews.stars > 0"))
                                .limit(2))))
                .containsExactly("Emma", "Villette");
    }

    @Test
    void prefetchingLoadsEachRelationshipOnce(EOEditingContext ec) {
        eo.assertStatementCount(5, () -> {
            for (Book book : ec.objectsWithFetchSpecification(BOOKS.prefetch("author", "reviews", "tags"))) {
                List.of("author.name", "reviews.stars", "tags.code").forEach(book::valueForKeyPath);
            }
        });
    }

    @Test
    void anUnknownKeyGetsItsPositionAndTheNearestKey(EOEditingContext ec) {
        EOFetchSpecification<Book> typo = BOOKS.where(qualifierWithQualifierFormat("pages > 1 and author.nmae = 'x'"));
        EOUnknownKeyException error =
                catchThrowableOfType(EOUnknownKeyException.class, () -> ec.objectsWithFetchSpecification(typo));
        assertThat(error.position()).isEqualTo(21);
        assertThat(error.nearestKey()).contains("name");
        assertThat(error).hasMessageContainingAll("Author has no key 'nmae'", "'name'?", "position 21");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            pages = 'many'      | cannot be compared
            title = 5           | cannot be compared
            pages like '1*'     | does not apply
            author > nil        | does not apply
            title = pages       | cannot be compared
            title.length = 1    | is an attribute
            title = Emma        | no key 'Emma'
            """)
    void aQualifierThatDoesNotFitSaysWhy(String format, String reason, EOEditingContext ec) {
        assertThatThrownBy(() -> ec.objectsWithFetchSpecification(BOOKS.where(qualifierWithQualifierFormat(format))))
                .isInstanceOf(EOException.class)
                .hasMessageContainingAll(reason, "position");
    }

    @Test
    void theLongestAndDeepestQualifiersRun(EOEditingContext ec) {
        assertFinds(ec, qualifierWithQualifierFormat("not ".repeat(200) + "pages = 400"), "Emma");
        assertFinds(ec, qualifierWithQualifierFormat("pages = 1 or ".repeat(5000) + "pages = 400"), "Emma");
        assertFinds(ec, Book.PAGES.in(IntStream.range(500, 20_000).boxed().toList()), "Villette");
        // MariaDB takes half a minute to plan 31 joins.
        assertFinds(
                ec,
                qualifierWithQualifierFormat(
                        "author." + "mentor.".repeat(database.isMySQLFamily() ? 8 : 30) + "name != nil"));
    }

    @Tag("long")
    @Test
    void aQueryHasAsManyValuesAsItsDatabaseTakes(EOEditingContext ec) {
        assumeTrue(!database.isMySQLFamily());
        int limit = database == Database.H2 ? 100_000 : 32_767;
        // Lists of up to 128 go as single values.
        IntFunction<EOQualifier> withValues = count -> new EOOrQualifier(Stream.concat(
                        Collections.nCopies(count / 128, Book.PAGES.in(Collections.nCopies(128, 400))).stream(),
                        Collections.nCopies(count % 128, Book.PAGES.eq(400)).stream())
                .toList());
        assertFinds(ec, withValues.apply(limit), "Emma");
        assertThatThrownBy(() -> assertFinds(ec, withValues.apply(limit + 1))).hasMessageContaining(limit + " values");
    }
}
