package eo.test.save;

import static eo.test.fixture.Library.MODEL;
import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.newAuthor;
import static eo.test.fixture.Library.newBook;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import eo.access.EOAttribute;
import eo.access.EORelationship;
import eo.access.EOStack;
import eo.control.EOConflict;
import eo.control.EOConstraintException;
import eo.control.EODeleteRule;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOGlobalID;
import eo.control.EOOptimisticLockException;
import eo.test.fixture.Author;
import eo.test.fixture.Library;
import eo.test.fixture.OnEveryDatabase;
import eo.test.fixture.Threads;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SaveOrderTest extends OnEveryDatabase {
    private EOEditingContext seats(boolean required) {
        EOEditingContext ec = contextOf(model -> model.entity("Seat", e -> {
            e.primaryKey("id", Integer.class).assigned();
            e.attribute("hall", String.class).required();
            EOAttribute.Builder number = e.attribute("place", Integer.class);
            if (required) {
                number.required();
            }
            e.version("version");
            e.unique("hall", "place");
        }));
        IntStream.rangeClosed(1, 3).forEach(i -> insert(ec, "Seat", "id", i, "hall", "A", "place", i));
        ec.saveChanges();
        return ec;
    }

    private static void place(EOEditingContext ec, int... places) {
        IntStream.range(0, places.length).forEach(i -> find(ec, "Seat", i + 1).takeValueForKey(places[i], "place"));
    }

    @Test
    void aUniqueValueIsFreedBeforeItIsTaken() {
        EOEditingContext ec = seats(true);
        insert(ec, "Seat", "id", 0, "hall", "A", "place", 1);
        place(ec, 2, 3);
        ec.deleteObject(find(ec, "Seat", 3));
        ec.saveChanges();
        assertThat(column("select place from seat order by id")).containsExactly("1", "2", "3");
    }

    @Test
    void uniqueValuesRotateThroughNull() {
        EOEditingContext ec = seats(false);
        place(ec, 2, 3, 1);
        ec.saveChanges();
        assertThat(column("select concat(place, 'v', version) from seat order by id"))
                .containsExactly("2v2", "3v2", "1v2");
        place(ec, 3, 2);
        eo.sql("update seat set version = 9 where id = 2");
        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOOptimisticLockException.class);
    }

    @Test
    void aSwapThatCannotPassThroughNullFailsBeforeAnySQL() {
        EOEditingContext ec = seats(true);
        place(ec, 2, 1);
        eo.assertStatementCount(
                0,
                () -> assertThatThrownBy(ec::saveChanges)
                        .isInstanceOf(EOConstraintException.class)
                        .hasMessageContainingAll("Seat[1]", "Seat[2]", "optional"));
    }

    @Test
    void aDuplicateNamesItsConstraintAndCanBeMended() {
        EOEditingContext ec = seats(true);
        insert(ec, "Seat", "id", 4, "hall", "A", "place", 4);
        EOEnterpriseObject duplicate = insert(ec, "Seat", "id", 5, "hall", "A", "place", 1);

        EOConstraintException error = catchThrowableOfType(EOConstraintException.class, ec::saveChanges);

        assertThat(error.constraintName().orElseThrow()).isEqualToIgnoringCase("seat_hall_place_key");
        assertThat(error.getMessage()).containsIgnoringCase("seat_hall_place_key");
        assertThat(error.isRetrySafe()).isFalse();
        duplicate.takeValueForKey(5, "place");
        ec.saveChanges();
        assertThat(stored("select count(*) from seat")).isEqualTo(5L);
    }

    @Test
    void aBrokenForeignKeyNamesItsConstraint(EOEditingContext ec) {
        newBook(ec, "orphan", (Author) ec.faultForGlobalID(EOGlobalID.of("Author", 99)));
        assertThat(catchThrowableOfType(EOConstraintException.class, ec::saveChanges)
                        .constraintName()
                        .orElseThrow())
                .isEqualToIgnoringCase("book_author_fkey");
    }

    private EOEditingContext teams(boolean captainRequired) {
        return contextOf(model -> model.entity("Team", e -> {
                    e.primaryKey("id", Integer.class).assigned();
                    EORelationship.ToOne captain = e.toOne("captain", "Player");
                    if (captainRequired) {
                        captain.required();
                    }
                })
                .entity("Player", e -> {
                    e.primaryKey("id", Integer.class).assigned();
                    e.toOne("team", "Team").required();
                }));
    }

    private static void insertTeam(EOEditingContext ec, int id) {
        EOEnterpriseObject team = insert(ec, "Team", "id", id);
        team.takeValueForKey(insert(ec, "Player", "id", id, "team", team), "captain");
    }

    @Test
    void rowsThatPointAtEachOtherAreInsertedAndDeletedInBatches() {
        EOEditingContext ec = teams(false);
        IntStream.range(0, 100).forEach(id -> insertTeam(ec, id));
        eo.assertStatementCount(3, ec::saveChanges);
        assertThat(stored("select count(*) from team where captain_id = id")).isEqualTo(100L);
        Stream.of("Team", "Player").forEach(entity -> all(ec, entity).forEach(ec::deleteObject));
        // Two more lock the rows first, since the cycle takes them out of their usual order.
        eo.assertStatementCount(5, ec::saveChanges);
        assertThat(stored("select count(*) from team")).isEqualTo(0L);
    }

    @Test
    void aCycleOfMandatoryLinksFailsBeforeAnySQL() {
        EOEditingContext ec = teams(true);
        insertTeam(ec, 1);
        eo.assertStatementCount(
                0, () -> assertThatThrownBy(ec::saveChanges).hasMessageContainingAll("Team[1]", "Player[1]"));
    }

    @Test
    @Timeout(120)
    @Tag("long")
    void aChainAHundredThousandDeepIsInsertedAndDeleted() {
        EOEditingContext ec = contextOf(model -> model.entity("Link", e -> {
            e.primaryKey("id", Integer.class);
            e.toOne("parent", "Link");
            e.toMany("children", "Link", "parent").deleteRule(EODeleteRule.CASCADE);
        }));
        List<EOEnterpriseObject> chain =
                Stream.generate(() -> insert(ec, "Link")).limit(100_000).collect(Collectors.toList());
        Collections.shuffle(chain, new Random(4));
        IntStream.range(1, chain.size()).forEach(i -> chain.get(i).takeValueForKey(chain.get(i - 1), "parent"));
        eo.assertAtMostStatements(110, ec::saveChanges);
        ec.deleteObject(chain.get(0));
        eo.assertAtMostStatements(110, ec::saveChanges);
        assertThat(stored("select count(*) from link")).isEqualTo(0L);
    }

    @Test
    void savesOfOtherColumnsInOppositeOrdersDoNotDeadlock() {
        EOStack stack = stackOf(model -> model.entity("Pair", e -> {
            e.primaryKey("id", Integer.class).assigned();
            e.attribute("a0", Integer.class);
            e.attribute("a1", Integer.class);
            e.lockOn();
        }));
        eo.sql("insert into pair(id) values (1), (2)");
        Threads.together(
                2,
                thread -> IntStream.range(0, 200)
                        .forEach(i -> Library.asPeer(stack, ec -> {
                            find(ec, "Pair", 1 + thread).takeValueForKey(i, "a0");
                            find(ec, "Pair", 2 - thread).takeValueForKey(i, "a1");
                        })));
        assertThat(column("select a0 + a1 from pair")).containsExactly("398", "398");
    }

    @ParameterizedTest
    @ValueSource(strings = {"useBulkStmts=true", "useAffectedRows=true", "useServerPrepStmts=true"})
    void countsThatTheDriverDoesNotKnowPassNothing(String option) {
        assumeTrue(database.isMySQLFamily(), "these are MariaDB's options");
        EOEditingContext ec = closedLater(
                        EOStack.builder().model(MODEL).url(eo.url() + (eo.url().contains("?") ? "&" : "?") + option))
                .newEditingContext();
        ec.withLock(() -> {
            all(ec, "Counter").forEach(Library::increment);
            eo.sql("update counter set note = 'theirs' where id = 2");
            assertThat(catchThrowableOfType(EOOptimisticLockException.class, ec::saveChanges)
                            .conflicts())
                    .extracting(EOConflict::globalID)
                    .containsExactly(EOGlobalID.of("Counter", 2));
            ec.revert();
            all(ec, "Counter").forEach(Library::increment);
            book(ec, 1).takeValueForKey(new BigDecimal("0.991"), "price");
            ec.saveChanges();
        });
        assertThat(column("select hits from counter")).containsExactly("1", "1");
    }

    @Test
    void rowsThatCannotBeUpdatedInKeyOrderAreLockedInItFirst(EOEditingContext ec) {
        book(ec, 1).takeValueForKey(newAuthor(ec, "new"), "author");
        book(ec, 2).setTitle("other");
        assertThat(eo.statementsDuring(ec::saveChanges).stream()
                        .filter(sql -> sql.matches("(?i).*update.*") && sql.matches("(?i).*book.*")))
                .hasSize(3)
                .first()
                .asString()
                .startsWith("select");
    }
}
