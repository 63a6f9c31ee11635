package eo.test.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOProjection;
import eo.control.EOQualifier;
import eo.control.EOSharedEditingContext;
import eo.test.fixture.Author;
import eo.test.fixture.Book;
import eo.test.fixture.Library;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Conditions on the members of a to-many, and their aggregates. */
class MembersTest extends QueryCase {
    @Test
    void oneMemberHasToMeetTheWholeCondition(EOEditingContext ec) {
        assertMatches(ec, AUTHORS, format("books.title = 'Emma' and books.pages = 250"), "Austen");
        assertMatches(ec, AUTHORS, format("any books (title = 'Emma' and pages = 250)"));
        assertMatches(
                ec, AUTHORS, WORKS.any(TITLE.eq("Emma").and(PAGES.eq(400))).qualifier(), "Austen");
        assertMatches(
                ec, AUTHORS, format("ANY books (all reviews (stars > 1) and any tags (code = 'classic'))"), "Austen");
    }

    @Test
    void allIsTrueOfNoMemberAndFalseOfAnUnknownOne(EOEditingContext ec) {
        assertMatches(ec, AUTHORS, WORKS.all(PRICE.gt(0)).qualifier(), "Austen", "Cather");
        assertMatches(ec, AUTHORS, WORKS.none(PRICE.gt(0)).qualifier(), "Bronte", "Cather");
        assertMatches(ec, AUTHORS, format("not all books (price > 0)"), "Bronte");
    }

    @Test
    void twoAggregatesDoNotMultiplyEachOther(EOEditingContext ec) {
        assertMatches(ec, BOOKS, format("reviews.@sum.stars = 7 and tags.@count = 1 and reviews.@count = 2"), "Emma");
        List<String> paths = List.of(
                "books.@count",
                "books.reviews.@count",
                "books.@sum.pages",
                "books.@avg.pages",
                "books.@min.price",
                "books.@max.title");
        List<Map<String, Object>> rows = ec.rawRowsWithFetchSpecification(
                AUTHORS, paths.stream().map(EOProjection::value).toArray(EOProjection[]::new));

        assertThat(rows.get(0).values())
                .containsExactly(2L, 2L, new BigDecimal(650), 325.0, new BigDecimal("0.99"), "Persuasion");
        assertThat(rows.get(2).values()).containsExactly(0L, 0L, BigDecimal.ZERO, null, null, null);
        for (int id = 1; id <= 3; id++) {
            assertThat(paths.stream().map(Library.author(ec, id)::valueForKeyPath))
                    .containsExactlyElementsOf(rows.get(id - 1).values());
        }
    }

    @Test
    void anObjectThatSeveralWaysLeadToCountsOnce(EOEditingContext ec) {
        assertMatches(ec, AUTHORS, format("books.author.@count = 1"), "Austen", "Bronte");
        assertMatches(ec, BOOKS, format("tags.books.@count = 2"), "Beowulf", "Emma");
    }

    @Test
    void theMeanOfEqualPricesIsThatPrice(EOEditingContext ec) {
        eo.sql("update book set price = 0.1, author_id = 3 where id < 4");
        assertMatches(ec, AUTHORS, format("books.@avg.price = 0.1"), "Cather");
    }

    @Test
    void unsavedChangesOfAChildAndItsParentCount(EOEditingContext ec) {
        Library.newBook(ec, "Lucy", Library.author(ec, 3));
        ec.deleteObject(Library.book(ec, 1));
        try (EOEditingContext child = new EOEditingContext(ec)) {
            Library.newBook(child, "Antonia", Library.author(child, 3));
            EOFetchSpecification<Author> byCount = AUTHORS.orderBy(WORKS.count().descending(), NAME.ascending());

            assertThat(namesOf(child.objectsWithFetchSpecification(byCount.includingUnsavedChanges())))
                    .containsExactly("Cather", "Austen", "Bronte");
            assertThat(namesOf(child.objectsWithFetchSpecification(byCount)))
                    .containsExactly("Austen", "Bronte", "Cather");
        }
    }

    @Test
    void anUnboundVariableDropsItsClauseAlsoInsideAnother(EOEditingContext ec) {
        EOQualifier search = format("any books (title contains $text and pages * $factor > 500)");

        assertMatches(ec, AUTHORS, search.qualifierWithBindings(Map.of(), false), "Austen", "Bronte", "Cather");
        assertMatches(ec, AUTHORS, search.qualifierWithBindings(Map.of("factor", 1), false), "Bronte");
        assertMatches(ec, AUTHORS, search.qualifierWithBindings(Map.of("factor", 2, "text", "mm"), true), "Austen");
        assertThatThrownBy(() -> search.qualifierWithBindings(Map.of("factor", 1), true))
                .hasMessageContaining("$text has no binding");
        assertThatThrownBy(() -> ec.objectsWithFetchSpecification(AUTHORS.where(search)))
                .hasMessageContaining("$text has no value");
    }

    @Test
    void aSharedBindingFollowsWhatItsAggregateAndItsSubqueryRead() {
        EOSharedEditingContext shared = eo.stack().sharedEditingContext();
        shared.bindObjectsWithFetchSpecification(
                AUTHORS.where(format(
                        "any books (reviews.@count > 1) or name in title of %@", EOFetchSpecification.of("Book"))),
                "known");
        assertThat(namesOf(shared.objectsByEntityName().get("Author"))).containsExactly("Austen");

        asPeer(peer -> insert(peer, "Review", "book", Library.book(peer, 3)));
        shared.awaitRefresh();
        assertThat(namesOf(shared.objectsByEntityName().get("Author"))).containsExactlyInAnyOrder("Austen", "Bronte");

        asPeer(peer -> Library.book(peer, 4).setTitle("Cather"));
        shared.awaitRefresh();
        assertThat(shared.pageWithFetchSpecification(AUTHORS.offset(2)).total()).isEqualTo(3);
        assertThat(shared.objectWithFetchSpecification(AUTHORS.where(NAME.beginsWith("Ca"))))
                .isPresent();
    }

    @Test
    void aSubqueryLeavesItsNullsOutAndSeesUnsavedChanges(EOEditingContext ec) {
        assertMatches(
                ec, BOOKS, PRICE.in(BOOKS.where(PAGES.gt(300)), PRICE).not().qualifier(), "Beowulf", "Persuasion");
        EOFetchSpecification<Book> byB = BOOKS.where(AUTHOR.in(AUTHORS.where(NAME.beginsWith("B"))));
        Library.newBook(ec, "New", Library.newAuthor(ec, "Blake"));
        Library.author(ec, 2).takeValueForKey("Currer", NAME);

        assertThat(namesOf(ec.objectsWithFetchSpecification(byB))).containsExactly("Villette");
        assertThat(namesOf(ec.objectsWithFetchSpecificationAsync(byB).join())).containsExactly("Villette");
        assertThat(namesOf(ec.objectsWithFetchSpecification(byB.includingUnsavedChanges())))
                .containsExactly("New");
    }

    @Test
    void theDeepestQueriesThatAreAllowedRun(EOEditingContext ec) {
        assertMatches(
                ec, AUTHORS, format("none pupils (".repeat(10) + "name = 'x'" + ")".repeat(10)), "Bronte", "Cather");
        assertMatches(ec, BOOKS, format("pages" + " / 1".repeat(49) + " = 400"), "Emma");
        assertMatches(ec, BOOKS, format("upper(".repeat(49) + "title" + ")".repeat(49) + " = 'EMMA'"), "Emma");
        assertMatches(
                ec,
                BOOKS,
                format("not ".repeat(100) + "upper(".repeat(24) + "title" + ")".repeat(24) + " = 'EMMA'"),
                "Emma");
        assertMatches(ec, AUTHORS, format("pupils.@avg.".repeat(5) + "id = nil"), "Austen", "Bronte", "Cather");
    }

    @Test
    void anObjectThatAnEditTakesOutOfItsRestrictionCountsAsItWillAfterTheSave() {
        EOEditingContext ec = contextOf(model -> model.entity("Desk", e -> {
                    e.primaryKey("id", Integer.class);
                    e.attribute("name", String.class);
                    e.toMany("files", "File", "desk");
                    e.toOne("top", "File");
                })
                .entity("File", e -> {
                    e.restrictedTo("age < 10").primaryKey("id", Integer.class);
                    e.attribute("name", String.class);
                    e.attribute("age", Integer.class);
                    e.toOne("desk", "Desk");
                }));
        EOEnterpriseObject desk = insert(ec, "Desk", "name", "oak");
        EOEnterpriseObject file = insert(ec, "File", "name", "tax", "age", 1, "desk", desk);
        desk.takeValueForKey(file, "top");
        ec.saveChanges();
        file.takeValueForKey(11, "age");

        try (EOEditingContext child = new EOEditingContext(ec)) {
            for (EOEditingContext each : List.of(ec, child)) {
                assertMatches(
                        each,
                        EOFetchSpecification.of("Desk").includingUnsavedChanges(),
                        format("files.@count = 0 and none files (age > 0) and top.age = nil"),
                        "oak");
                assertThat(each.objectsWithFetchSpecification(
                                EOFetchSpecification.of("File").includingUnsavedChanges()))
                        .isEmpty();
            }
        }
    }

    @Test
    void allCanNestInsideASubqueryWithALimit(EOEditingContext ec) {
        assertMatches(
                ec,
                BOOKS,
                AUTHOR.in(AUTHORS.where(format("all books (reviews.stars > 3)")).limit(1))
                        .qualifier(),
                "Villette");
    }
}
