package eo.test.query;

import static eo.test.query.QueryCase.BOOKS;
import static eo.test.query.QueryCase.PAGES;
import static eo.test.query.QueryCase.TITLE;
import static eo.test.query.QueryCase.WORKS;
import static eo.test.query.QueryCase.format;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.access.EOEntity;
import eo.access.EOModel;
import eo.access.EOStack;
import eo.control.EOCondition;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOKeyPath;
import eo.control.EOObjectStoreCoordinator;
import eo.control.EOQualifier;
import eo.control.EOQualifierException;
import eo.control.EOSortOrdering;
import eo.control.EOUnknownKeyException;
import eo.test.fixture.Library;
import eo.test.fixture.LibraryCase;
import eo.test.fixture.MemoryStore;
import eo.test.fixture.OnEveryDatabase;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the new forms refuse, and what they leave as it was. No database differs in that. */
class WrongQueriesTest extends LibraryCase {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            any author (name = 'x')           | is no to-many of Book                   | 4
            any reviews (starz = 1)           | Did you mean 'stars'?                   | 13
            reviews.@total.stars > 1          | Expected @count, @sum                   | 8
            reviews.@sum > 1                  | @sum needs a key after it               | 8
            reviews.@count.stars > 1          | can have no key after it                | 8
            reviews.@sum.starz > 1            | Did you mean 'stars'?                   | 13
            tags.@sum.code > 1                | Only numbers have a sum                 | 0
            pages contains 'x'                | applies only to text                    | 0
            title contains 1                  | cannot take this BigDecimal             | 0
            pages = 1 or lower(pages) = 'x'   | pages holds numbers                     | 13
            trim(title) = 'x'                 | There is no function 'trim'             | 0
            coalesce(title) = 'x'             | takes two values or more                | 0
            coalesce(title, pages) = 'x'      | does not apply here                     | 0
            hour(author.born) = 1             | holds LocalDate values                  | 0
            length(title) = author.name       | cannot be compared                      | 16
            reviews.stars + pages > 1         | inside any reviews (...)                | 0
            sum(pages) > 1                    | An aggregate of rows can stand only     | 0
            pages * 1e40 > 1                  | 35 digits before the point              | 0
            title in name of 'x'              | a fetch specification                   | 17
            """)
    void aMistakeIsNamedWithItsPosition(String format, String message, int position, EOEditingContext ec) {
        assertThatThrownBy(() -> ec.objectsWithFetchSpecification(BOOKS.where(format(format))))
                .isInstanceOfAny(EOQualifierException.class, EOUnknownKeyException.class)
                .hasMessageContainingAll(message, "At position " + position + ":");
    }

    @Test
    void theLimitsOnNestingCoverEachNewForm(EOEditingContext ec) {
        List<ThrowingCallable> tooDeep = List.of(
                () -> format("any pupils (".repeat(5000) + "name = 'x'" + ")".repeat(5000)),
                () -> format("any pupils (".repeat(11) + "name = 'x'" + ")".repeat(11)),
                () -> format("lower(".repeat(5000) + "name" + ")".repeat(5000) + " = 'x'"),
                () -> format("(".repeat(5000) + "id" + ")".repeat(5000) + " = 1"),
                () -> format("id" + " + 1".repeat(20_000) + " = 1"),
                () -> format("id" + " * 1".repeat(20_000) + " = 1"),
                () -> format("id" + " / 1".repeat(51) + " = 1"),
                () -> ec.objectsWithFetchSpecification(
                        BOOKS.where(format("not ".repeat(150) + "id" + " / 1".repeat(20) + " = 1"))),
                () -> format("-".repeat(50_000) + "id = 1"),
                () -> Library.author(ec, 1).valueForKeyPath("pupils.@max.".repeat(5000) + "name"),
                () -> Stream.iterate(PAGES, key -> key.plus(1)).limit(5000).toList(),
                () -> Stream.iterate(PAGES, key -> key.plus(key)).limit(100).toList(),
                () -> WORKS.any(Stream.iterate(PAGES.gt(1), EOCondition::not)
                        .skip(50_000)
                        .findFirst()
                        .orElseThrow()),
                () -> Stream.iterate(BOOKS, inner -> BOOKS.where(TITLE.in(inner, TITLE)))
                        .limit(5000)
                        .toList());

        assertThat(tooDeep)
                .allSatisfy(each -> assertThatThrownBy(each)
                        .isInstanceOf(EOQualifierException.class)
                        .hasMessageContaining("at most"));
    }

    @Test
    void aModelMayHaveKeysNamedLikeTheNewWords() {
        List<String> words = List.of("any", "all", "none", "contains", "lower", "count", "of", "year");
        try (EOStack stack = EOStack.builder()
                        .model(EOModel.builder("Words")
                                .entity("Word", e -> {
                                    e.primaryKey("id", Integer.class);
                                    words.forEach(word -> e.attribute(word, Integer.class));
                                })
                                .build())
                        .build();
                EOEditingContext ec = stack.newEditingContext()) {
            stack.createSchema();
            ec.lock();
            EOEnterpriseObject object = ec.createAndInsertInstance("Word");
            words.forEach(word -> object.takeValueForKey(1, word));
            ec.saveChanges();

            for (String word : words) {
                EOQualifier qualifier =
                        format("W = 1 and W in (1, 2) and (W between 0 and 2) and not (W > W) and W + W = 2"
                                .replace("W", word));
                assertThat(ec.objectsWithFetchSpecification(EOFetchSpecification.of("Word")
                                .where(qualifier)
                                .orderBy(EOSortOrdering.ascending(word))))
                        .containsExactly(object);
            }
        }
    }

    @Test
    void anArgumentForAKeyIsNeverReadAsAFormat(EOEditingContext ec) {
        assertThatThrownBy(() -> ec.objectsWithFetchSpecification(BOOKS.where(format("%K = 4", "length(title)"))))
                .isInstanceOf(EOUnknownKeyException.class);
    }

    @Test
    void anAggregateDoesNotShowAHiddenKey(EOEditingContext ec) {
        assertThatThrownBy(() -> Library.author(ec, 1).valueForKeyPath("books.@max.authorId"))
                .hasMessageContaining("hidden");
    }

    @Test
    void aStoreOfAUsersOwnComputesInMemoryOrRefuses() {
        EOObjectStoreCoordinator coordinator = eo.stack().newCoordinator();
        coordinator.addCooperatingObjectStore(new MemoryStore());
        try (EOEditingContext ec = new EOEditingContext(coordinator)) {
            ec.lock();
            EOEnterpriseObject note = OnEveryDatabase.insert(ec, "Note", "text", "a*b");
            OnEveryDatabase.insert(ec, "Note", "text", "ab");
            ec.saveChanges();
            EOFetchSpecification<EOEnterpriseObject> notes = EOFetchSpecification.of("Note");

            assertThat(ec.objectsWithFetchSpecification(notes.where(format("upper(text) contains '*B'"))))
                    .containsExactly(note);
            assertThatThrownBy(() -> ec.rawRowsWithFetchSpecification(notes.distinct()))
                    .hasMessageContaining("offers no distinct rows");
            assertThatThrownBy(() -> ec.bulkChanges().update(notes, Map.of("text", EOKeyPath.of("lower(text)"))))
                    .hasMessageContaining("offers no computed values");
            assertThatThrownBy(
                            () -> ec.objectsWithFetchSpecification(BOOKS.where(format("title in text of %@", notes))))
                    .hasMessageContaining("Note is in another store");
        }
        assertThatThrownBy(() -> TITLE.lower().keyPath().propertiesFrom(Library.MODEL.entityNamed("Book")))
                .hasMessageContaining("This is computed");
    }

    @Test
    void aBundleKeepsTheNewFormsOrRefusesThem(@TempDir Path folder) {
        EOFetchSpecification<?> query = EOFetchSpecification.of("Part")
                .where(format(
                        "any parts (name contains $text or (id + 1) * -2.5 < id - (id - $least)) and coalesce(name, %@) != lower(name) and parts.@max(id * 2) > 1",
                        "it's 100%"))
                .having(format("count(*) > 1"))
                .distinct()
                .skippingLockedRows()
                .orderBy(EOSortOrdering.ascending("name").nullsLast(), EOSortOrdering.descending("parts.@count"));
        modelWith(query).writeTo(folder.resolve("Parts.eomodeld"));
        Map<String, Object> bindings = Map.of("text", "x", "least", 1);
        EOEntity entity = EOModel.load(folder.resolve("Parts.eomodeld")).entityNamed("Part");
        EOFetchSpecification<?> read =
                entity.fetchSpecificationNamed("odd").withBindings(bindings).resolvedFor(entity);
        EOFetchSpecification<?> given = query.withBindings(bindings, true).resolvedFor(entity);

        assertThat(List.of(
                        read.qualifier(),
                        read.groupQualifier(),
                        read.sortOrderings(),
                        read.isDistinct(),
                        read.skipsLockedRows()))
                .isEqualTo(List.of(given.qualifier(), given.groupQualifier(), given.sortOrderings(), true, true));
        assertThatThrownBy(() -> modelWith(query.where(format("whole in %@", EOFetchSpecification.of("Part"))))
                        .writeTo(folder.resolve("Other.eomodeld")))
                .hasMessageContaining("which a bundle cannot hold");
    }

    private static EOModel modelWith(EOFetchSpecification<?> query) {
        return EOModel.builder("Parts")
                .entity("Part", e -> {
                    e.primaryKey("id", Integer.class);
                    e.attribute("name", String.class);
                    e.toOne("whole", "Part");
                    e.toMany("parts", "Part", "whole");
                    e.fetchSpecification("odd", query);
                })
                .build();
    }
}
