package eo.test.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.access.EODatabaseContext;
import eo.access.EOSql;
import eo.control.EOCondition;
import eo.control.EOEditingContext;
import eo.control.EOFetchSpecification;
import eo.control.EOQualifier;
import eo.test.fixture.Book;
import eo.test.fixture.Library;
import eo.test.fixture.Parties;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.LocalTime;
import java.util.Map;
import org.jooq.Condition;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.impl.DSL;
import org.junit.jupiter.api.Test;

/** Fetches that a jOOQ condition narrows. */
class SqlConditionsTest extends QueryCase {
    private static final Field<Integer> LENGTH = EOSql.field("book", "pages", Integer.class);
    private static final EOQualifier LONG_ONES = EOSql.qualifier(LENGTH.gt(300));

    @Test
    void itCombinesWithJoinsOrdersLocksAndOtherValues(EOEditingContext ec) {
        EOFetchSpecification<Book> query =
                BOOKS.where(AUTHOR.dot(NAME).ne("x")).where(LONG_ONES).where(PAGES.lt(1000));

        assertThat(namesOf(ec.objectsWithFetchSpecification(query))).containsExactly("Emma", "Villette");
        assertThat(namesOf(ec.objectsWithFetchSpecification(
                        query.skippingLockedRows().limit(1))))
                .containsExactly("Emma");
        assertThat(namesOf(ec.objectsWithFetchSpecification(
                        BOOKS.where(EOSql.qualifier(LENGTH.gt(500))).lockingRows(Duration.ofSeconds(5)))))
                .containsExactly("Villette");
        assertThat(ec.countWithFetchSpecification(BOOKS.where(LONG_ONES.not()))).isOne();
        assertThat(ec.countWithFetchSpecification(BOOKS.where(EOSql.qualifier(DSL.noCondition()))))
                .isEqualTo(4);
        assertThat(namesOf(ec.objectsWithFetchSpecification(AUTHORS.where(WORKS.all(EOCondition.of(LONG_ONES))))))
                .containsExactly("Bronte", "Cather");
    }

    @Test
    void whatIsUnknownStaysSoInsideAnotherCondition(EOEditingContext ec) {
        eo.sql("update book set author_id = 3 where id = 4");
        assertThat(namesOf(ec.objectsWithFetchSpecification(AUTHORS.where(WORKS.any(EOCondition.of(LONG_ONES.not()))))))
                .containsExactly("Austen");
    }

    @Test
    void aTimeKeepsItsFraction() {
        EOEditingContext ec = contextOf(model -> model.entity("Bell", e -> {
            e.primaryKey("id", Integer.class);
            e.attribute("rings", LocalTime.class);
        }));
        LocalTime late = LocalTime.parse("23:59:59.999999");
        insert(ec, "Bell", "rings", late);
        ec.saveChanges();
        assertThat(ec.countWithFetchSpecification(EOFetchSpecification.of("Bell")
                        .where(EOSql.qualifier(
                                EOSql.field("bell", "rings", LocalTime.class).eq(late)))))
                .isOne();
    }

    @Test
    void aSubqueryOnTheSameTableHasItsOwnRows(EOEditingContext ec) {
        Condition longest = LENGTH.eq(DSL.select(DSL.max(LENGTH)).from(EOSql.table("book")));
        assertThat(namesOf(ec.objectsWithFetchSpecification(BOOKS.where(EOSql.qualifier(longest)))))
                .containsExactly("Villette");
    }

    @Test
    void itsValuesAreBoundAndItsLiteralsStayText(EOEditingContext ec) {
        Field<String> title = EOSql.field("book", "title", String.class);
        Library.book(ec, 1).setTitle("?{0}'");
        Library.book(ec, 2).setTitle("x' or '1' = '1");
        ec.saveChanges();
        EOQualifier odd = EOSql.qualifier(title.eq(DSL.inline("?{0}'"))
                .or(title.eq("x' or '1' = '1"))
                .or(EOSql.field("book", "price", BigDecimal.class).eq(new BigDecimal("2.5")))
                .or(title.eq(DSL.val((String) null))));

        assertThat(eo.statementsDuring(() -> assertThat(ec.objectsWithFetchSpecification(BOOKS.where(odd)))
                        .hasSize(3)))
                .singleElement()
                .asString()
                .doesNotContain("x'");
        assertThat(odd.toString()).doesNotContain("x'");
    }

    @Test
    void itNarrowsBulkChanges(EOEditingContext ec) {
        Book emma = Library.book(ec, 1);
        assertThat(ec.bulkChanges().update(BOOKS.where(LONG_ONES), Map.of("title", "Long")))
                .isEqualTo(2);
        assertThat(emma.title()).isEqualTo("Long");
        assertThat(ec.bulkChanges().delete(BOOKS.where(EOSql.qualifier(LENGTH.isNull()))))
                .isOne();
    }

    @Test
    void itNarrowsAnEntityOfAHierarchyWhoseRowsShareATable() {
        EOEditingContext ec = contextOf(Parties::addTo);
        insert(ec, "Clerk", "name", "Ann", "grade", 2);
        insert(ec, "Chief", "name", "Bea");
        insert(ec, "Chief", "name", "Cy");
        ec.saveChanges();
        EOQualifier both = EOSql.qualifier(EOSql.field("clerk", "grade", Integer.class)
                .gt(5)
                .and(EOSql.field("party", "name", String.class).ne("Cy")));

        assertThat(namesOf(ec.objectsWithFetchSpecification(
                        EOFetchSpecification.of("Clerk").where(both))))
                .containsExactly("Bea");
        assertThatThrownBy(() -> ec.objectsWithFetchSpecification(
                        EOFetchSpecification.of("Party").where(both)))
                .hasMessageContaining("Fetch each sub-entity");
    }

    @Test
    void itRefusesToBeEvaluatedInMemory(EOEditingContext ec) {
        EOQualifier either = EOQualifier.all().or(LONG_ONES);
        assertThatThrownBy(() -> either.evaluateWithObject(Library.book(ec, 1)))
                .hasMessageContaining("cannot be evaluated in memory");
        assertThatThrownBy(() ->
                        ec.objectsWithFetchSpecification(BOOKS.where(either).includingUnsavedChanges()))
                .hasMessageContaining("cannot be evaluated in memory");
        assertThatThrownBy(() -> eo.stack()
                        .sharedEditingContext()
                        .bindObjectsWithFetchSpecification(BOOKS.where(either), "long"))
                .hasMessageContaining("a condition in SQL");
    }

    @Test
    void theTableAndItsColumnsServeAnyJooqStatement(EOEditingContext ec) throws SQLException {
        DSLContext ours = EODatabaseContext.registeredDatabaseContextForModel("Library", ec)
                .dsl(ec);
        ours.insertInto(EOSql.table("book"), EOSql.field("book", "id", Long.class), LENGTH)
                .values(9L, 1)
                .execute();
        ours.update(EOSql.table("book"))
                .set(LENGTH, LENGTH.plus(1))
                .where(LENGTH.eq(1))
                .execute();
        ec.saveChanges();
        try (Connection connection = eo.dataSource().getConnection()) {
            assertThat(DSL.using(connection)
                            .select(LENGTH)
                            .from(EOSql.table("book"))
                            .where(LENGTH.lt(300))
                            .orderBy(LENGTH)
                            .fetch(LENGTH))
                    .containsExactly(2, 250);
        }
    }
}
