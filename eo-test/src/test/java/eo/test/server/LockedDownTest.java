package eo.test.server;

import static eo.control.EOQualifier.qualifierWithQualifierFormat;
import static eo.test.fixture.Library.BOOKS;
import static eo.test.fixture.Library.MODEL;
import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.newAuthor;
import static eo.test.fixture.Library.newBook;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.zaxxer.hikari.HikariDataSource;
import eo.access.EOAttribute;
import eo.access.EOModel;
import eo.access.EOStack;
import eo.control.EOConstraintException;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOQualifier;
import eo.test.fixture.Database;
import eo.test.fixture.Library;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Servers, roles and drivers that are not set up as by default. */
class LockedDownTest extends ServerCase {
    private static EOModel things(Consumer<EOAttribute.Builder> key) {
        return EOModel.builder("Things")
                .entity("Thing", e -> {
                    key.accept(e.primaryKey("id", Integer.class));
                    e.attribute("owner", String.class).width(20);
                })
                .build();
    }

    private EOStack thingsAt(String url, Consumer<EOAttribute.Builder> key) {
        return closing(EOStack.builder().model(things(key)).url(url).poolSize(2).build());
    }

    private String userIn(String url) {
        String name = url.replaceFirst("(?i).*user=(\\w+).*", "$1");
        return database.isMySQLFamily() ? name + "@'%'" : name;
    }

    @Test
    void aRoleThatMayOnlyChangeRowsCanDoAllItsWork() {
        EOStack stack = stackAt(
                roleFor(
                        "author",
                        "book",
                        "review",
                        "tag",
                        "book_tag",
                        "counter",
                        "versioned_counter",
                        "loose_counter",
                        "EO_PK_TABLE"),
                builder -> builder.checkSchema(true));
        stack.createSchema();
        Library.asPeer(stack, ec -> newBook(ec, "new", newAuthor(ec, "new")));
        Stream.of(RowUse.values())
                .filter(use -> !use.name().contains("DELETE"))
                .forEach(use -> Library.asPeer(stack, ec -> use.on(ec, 1)));
        Library.asPeer(stack, ec -> ec.deleteObject(book(ec, 1)));
        assertThat(column("select title from book order by id"))
                .containsExactly("Persuasion", "Villette", "Beowulf", "new");
    }

    @Test
    void itNeedsNoMoreThanTheUseOfItsSequence() {
        assumeTrue(database != Database.MYSQL);
        Consumer<EOAttribute.Builder> key = id -> id.sequence("thing_seq");
        thingsAt(eo.url(), key).createSchema();
        String url = roleFor("thing");
        if (database != Database.H2) {
            EOStack without = thingsAt(url, key);
            assertThat(failureOf(without, ec -> insert(ec, "Thing"))).hasMessageContainingAll("thing_seq", "Grant");
            assertThat(without.schemaDifferences())
                    .singleElement()
                    .asString()
                    .contains("may not use the sequence thing_seq");
            eo.sql("grant " + database.pick("", "usage on sequence", "select, insert on") + " thing_seq to "
                    + userIn(url));
        }
        EOStack stack = thingsAt(url, key);
        assertThat(stack.schemaDifferences()).isEmpty();
        stack.createSchema();
        Library.asPeer(stack, ec -> IntStream.range(0, 1500).forEach(i -> insert(ec, "Thing")));
        assertThat(column("select max(id) from thing")).containsExactly("1500");
    }

    @Test
    void theCheckFindsASequenceOnAReadOnlyPool() {
        assumeTrue(database != Database.MYSQL);
        Consumer<EOAttribute.Builder> key = id -> id.sequence("thing_seq");
        thingsAt(eo.url(), key).createSchema();
        HikariDataSource pool = pool(eo.url(), 1);
        pool.setReadOnly(true);
        EOStack stack =
                closing(EOStack.builder().model(things(key)).dataSource(pool).build());
        assertThat(stack.schemaDifferences()).isEmpty();
        eo.sql("drop sequence thing_seq");
        assertThat(stack.schemaDifferences()).singleElement().asString().contains("thing_seq is missing");
    }

    @Test
    void aMissingKeyTableIsReportedOnlyToARoleThatCannotMakeIt() {
        thingsAt(eo.url(), id -> {}).createSchema();
        eo.sql("drop table EO_PK_TABLE");
        assertThat(thingsAt(eo.url(), id -> {}).schemaDifferences()).isEmpty();
        EOStack stack = thingsAt(roleFor(database.isMySQLFamily() ? "*" : "thing"), id -> {});
        assertThat(stack.schemaDifferences()).singleElement().asString().contains("EO_PK_TABLE", "may not create");
        assertThat(failureOf(stack, ec -> insert(ec, "Thing")))
                .hasMessageContainingAll("EO_PK_TABLE", "Run createSchema once");
    }

    @Test
    void aFailedSaveInAnOpenTransactionLeavesTheKeyTableFree() {
        EOStack other = ownStack(locks(settings -> settings.withTimeout(Duration.ofSeconds(2))));
        Library.asPeer(ownStack(builder -> builder.poolSize(2)), ec -> {
            dsl(ec).execute("insert into author(id, name) values (500, 'by hand')");
            newAuthor(ec, "ours");
            EOEnterpriseObject duplicate = insert(ec, "Tag", "code", "poem");
            assertThatThrownBy(ec::saveChanges).isInstanceOf(EOConstraintException.class);
            Library.asPeer(other, theirs -> newAuthor(theirs, "theirs"));
            ec.deleteObject(duplicate);
        });
        assertThat((Integer) stored("select id from author where name = 'ours'"))
                .isGreaterThan(500);
    }

    @Test
    void safeUpdatesAllowSavesAndExplainABulkChange() {
        assumeTrue(database.isMySQLFamily());
        EOStack stack = stackAt(eo.url() + "&sessionVariables=sql_safe_updates=1", builder -> builder);
        Library.asPeer(stack, ec -> {
            newAuthor(ec, "new");
            ec.deleteObject(book(ec, 1));
            count(ec, 1);
            assertThat(ec.bulkChanges().delete(BOOKS.where(qualifierWithQualifierFormat("id < 100000 and id > 3"))))
                    .isOne();
        });
        assertThat(failureOf(stack, ec -> ec.bulkChanges().delete(counters("hits = 1"))))
                .hasMessageContainingAll("sql_safe_updates=0", "indexed column");
    }

    @Test
    void aBulkUpdateCountsTheRowsThatMatchWhateverTheDriverCounts() {
        assumeTrue(database.isMySQLFamily());
        Library.asPeer(stackAt(eo.url() + "&useAffectedRows=true", builder -> builder), ec -> {
            count(ec, 1);
            assertThat(ec.bulkChanges().update(counters("id > 0"), Map.of("hits", 1)))
                    .isEqualTo(2);
        });
        assertThat(column("select hits from counter")).containsExactly("1", "1");
    }

    /** The suite's server has no binary log, so a trigger raises the server's code. */
    @Test
    void aBinaryLogOfStatementsIsExplained(EOEditingContext ec) {
        assumeTrue(database.isMySQLFamily());
        eo.sql(
                "create trigger refuse before update on counter for each row signal sqlstate 'HY000' set mysql_errno = 1665");
        assertThatThrownBy(() -> count(ec, 1)).hasMessageContainingAll("binlog_format=STATEMENT", "MIXED or ROW");
    }

    @Test
    void rowLevelSecurityIsNamedWhereItHidesKeysOrForbidsAChange() {
        assumeTrue(database == Database.POSTGRESQL);
        thingsAt(eo.url(), id -> {}).createSchema();
        eo.sql("insert into thing select x, case x when 1 then 'public' else 'other' end from "
                + database.series(1, 1000));
        eo.sql("alter table thing enable row level security");
        eo.sql("create policy sees on thing for select using (owner <> 'other')");
        eo.sql("create policy owns on thing using (owner = 'me')");
        EOStack stack = thingsAt(roleFor("thing", "EO_PK_TABLE"), id -> {});

        assertThat(failureOf(stack, ec -> insert(ec, "Thing", "owner", "me")))
                .hasMessageContainingAll("row-level security hides rows of thing", "EO_PK_TABLE");
        eo.sql("update eo_pk_table set pk = 1000");
        Library.asPeer(stack, ec -> insert(ec, "Thing", "owner", "me"));

        assertThat(failureOf(stack, ec -> find(ec, "Thing", 1).takeValueForKey("me", "owner")))
                .hasMessageContaining("Row-level security is on for thing");
        assertThat(failureOf(stack, ec -> ec.deleteObject(find(ec, "Thing", 1))))
                .hasMessageContaining("Row-level security is on for thing");
        assertThat(failureOf(stack, ec -> ec.lockObject(find(ec, "Thing", 1))))
                .hasMessageContaining("row-level security");
        assertThat(failureOf(stack, ec -> find(ec, "Thing", 1001).takeValueForKey("public", "owner")))
                .hasMessageContaining("violates row-level security policy");
    }

    @Test
    void theCheckFindsTablesAlongTheSearchPath() {
        assumeTrue(database == Database.POSTGRESQL);
        assertThat(stackAt(eo.url().replace("currentSchema=", "currentSchema=public,"), builder -> builder)
                        .schemaDifferences())
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"preferQueryMode=simple", "prepareThreshold=0"})
    void aFirstSaveReadsNoRowsAndLeavesNoNamedStatement(String setting) {
        assumeTrue(database == Database.POSTGRESQL);
        eo.sql("alter table counter rename to stored");
        eo.sql("create sequence reads");
        eo.sql("create view counter as select * from stored where nextval('reads') > 0");
        Library.asPeer(stackAt(eo.url() + "&" + setting, builder -> builder.poolSize(1)), ec -> {
            insert(ec, "Counter", "id", 3, "hits", 0);
            ec.saveChanges();
            assertThat(channel(ec).rawRowsForSQL("select * from pg_prepared_statements"))
                    .isEmpty();
        });
        assertThat(stored("select is_called from reads")).isEqualTo(false);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "DATABASE_TO_UPPER=FALSE",
                "MODE=PostgreSQL;DATABASE_TO_LOWER=TRUE;DEFAULT_NULL_ORDERING=HIGH",
                "AUTOCOMMIT=OFF"
            })
    void h2WorksWithItsOtherSettings(String settings, @TempDir Path folder) {
        assumeTrue(database == Database.H2);
        try (EOStack stack = EOStack.builder()
                .model(MODEL)
                .url("jdbc:h2:" + folder.resolve("db") + ";" + settings)
                .build()) {
            stack.createSchema();
            assertThat(stack.schemaDifferences()).isEmpty();
            Library.asPeer(stack, ec -> newBook(ec, "new", newAuthor(ec, "new")));
            EOQualifier listed = qualifierWithQualifierFormat(
                    "author.id in %@", IntStream.range(0, 300).boxed().toList());
            Library.asPeer(
                    stack,
                    ec -> assertThat(ec.objectsWithFetchSpecification(
                                    BOOKS.where(listed).prefetch("reviews")))
                            .hasSize(1));
        }
    }

    @Test
    void mariaDBIsKnownWhenItsDriverCallsItMySQL() {
        assumeTrue(database.isMySQLFamily());
        Library.asPeer(stackAt(eo.url() + "&useMysqlMetadata=true", builder -> builder), ec -> count(ec, 1));
        assertThat(stored("select hits from counter where id = 1")).isEqualTo(1);
    }
}
