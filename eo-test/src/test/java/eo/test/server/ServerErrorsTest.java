package eo.test.server;

import static eo.test.fixture.Library.find;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import eo.access.EOAdaptorChannel;
import eo.access.EODatabaseException;
import eo.access.EOModel;
import eo.access.EORowLockException;
import eo.access.EOStack;
import eo.control.EOConstraintException;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOException;
import eo.control.EOOptimisticLockException;
import eo.test.fixture.Database;
import eo.test.fixture.Library;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ServerErrorsTest extends ServerCase {
    private static final String SECRET = "it's \"private\" `too`";

    private EOStack notes(String url) {
        EOModel model = EOModel.builder("Desk")
                .entity("Note", e -> {
                    e.primaryKey("id", Integer.class).assigned();
                    e.attribute("body", String.class);
                    e.attribute("stars", Integer.class);
                })
                .build();
        return closing(EOStack.builder().model(model).url(url).poolSize(1).build());
    }

    /** Two rows, so that it is a batch, whose error a driver fills with values. */
    private static Throwable failureOfNotes(EOStack stack, Object body, int stars) {
        Throwable error = failureOf(
                stack,
                ec -> List.of(777001, 777002)
                        .forEach(id -> insert(ec, "Note", "id", id, "body", body, "stars", stars)));
        assertThat(error)
                .isInstanceOfSatisfying(
                        EOException.class,
                        ours -> assertThat(ours.isRetrySafe()).isFalse());
        StringWriter trace = new StringWriter();
        error.printStackTrace(new PrintWriter(trace));
        assertThat(trace.toString()).doesNotContain("private", "98765", "777001");
        return error;
    }

    private List<String> urlsInEachModeAndLanguage() {
        return !database.isMySQLFamily()
                ? List.of(eo.url())
                : Stream.of(
                                "",
                                "sql_mode='ANSI_QUOTES,STRICT_ALL_TABLES'",
                                "sql_quote_show_create=0",
                                "lc_messages='de_DE'",
                                "lc_messages='fr_FR'",
                                "lc_messages='ja_JP'",
                                "lc_messages='ru_RU'")
                        .map(setting -> eo.url() + (setting.isEmpty() ? "" : "&sessionVariables=" + setting))
                        .toList();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "body varchar(99), stars int, constraint one_body unique (body)                            | one_body",
                "body varchar(99), stars int, constraint few_stars check (stars < 6)                       | few_stars",
                "body varchar(99), stars int, constraint of_author foreign key (stars) references author(id) | of_author",
                "body varchar(99), stars int, region int not null                                          | region",
                "body varchar(5), stars int                                                                | body",
                "body varchar(99), stars smallint                                                          | stars",
                "body int, stars int                                                                       | body",
                "body varchar(99)                                                                          | stars"
            })
    void aRefusalNamesItsColumnOrConstraintAndNoValue(String columns, String name) {
        eo.sql("create table note(id int primary key, " + columns + ")");
        for (String url : urlsInEachModeAndLanguage()) {
            Throwable error = failureOfNotes(notes(url), SECRET, 98765);
            assertThat(error.getMessage().replaceAll("\n +insert .*", ""))
                    .as(url)
                    .contains("The database says: ")
                    .containsIgnoringCase(name);
            if (columns.contains("constraint")) {
                assertThat(((EOConstraintException) error).constraintName().orElseThrow())
                        .isEqualToIgnoringCase(name);
            }
        }
    }

    @Test
    void aTriggersOwnWordsAreKeptLessOurValues() {
        assumeTrue(database != Database.H2);
        eo.sql("create table note(id int primary key, body varchar(99), stars int)");
        if (database == Database.POSTGRESQL) {
            eo.sql(
                    "create function refuse() returns trigger language plpgsql as 'begin raise exception ''no % stars for %'', new.stars, new.body; end'");
            eo.sql("create trigger refuse before insert on note for each row execute function refuse()");
        } else {
            eo.sql(
                    "create trigger refuse before insert on note for each row begin declare words text default concat('no ', new.stars, ' stars for ', new.body);"
                            + " signal sqlstate '45000' set message_text = words; end");
        }
        assertThat(failureOfNotes(notes(eo.url()), SECRET, 98765)).hasMessageContaining("no ... stars for ...");
    }

    @Test
    void aMissingPartitionIsNamed() {
        assumeTrue(database != Database.H2);
        eo.sql("create table note(id int primary key, body varchar(99), stars int) partition by range (id)"
                + database.pick("", "", " (partition few values less than (10))"));
        assertThat(failureOfNotes(notes(eo.url()), SECRET, 1)).hasMessageContaining("no partition");
    }

    @Test
    void divisionByZeroAndTheServersOwnTimeoutAreSaidInWords(EOEditingContext ec) {
        assumeFalse(database.isPooled(), "a pooler takes no options");
        assertThatThrownBy(
                        () -> channel(ec).executeStatement("update counter set hits = 98765 / hits, note = 'private'"))
                .hasMessageFindingMatch("(?i)division by (zero|0)")
                .hasMessageNotContaining("private");
        EOStack hasty = stackAt(
                eo.url()
                        + database.pick(
                                ";QUERY_TIMEOUT=500",
                                "&options=-c%20statement_timeout=500",
                                "&sessionVariables=max_statement_time=0.5",
                                "&sessionVariables=max_execution_time=500"),
                builder -> builder.poolSize(1));
        assertThat(failureOf(
                        hasty,
                        slow -> channel(slow)
                                .rawRowsForSQL(
                                        "select sum(a.x * b.x) from (select x from " + database.series(1, 100_000)
                                                + ") a, (select x from " + database.series(1, 100_000) + ") b")))
                .isExactlyInstanceOf(EODatabaseException.class)
                .hasMessageContaining("its own statement timeout");
    }

    @Test
    void aSerializationFailureIsNotCalledADeadlock(EOEditingContext ec) {
        assumeTrue(database == Database.POSTGRESQL);
        EOAdaptorChannel channel = channel(ec);
        channel.beginTransaction();
        channel.executeStatement("set transaction isolation level repeatable read");
        channel.rawRowsForSQL("select * from counter");
        eo.sql("update counter set hits = 1");
        assertThatThrownBy(() -> channel.executeStatement("update counter set hits = 2"))
                .isInstanceOf(EORowLockException.class)
                .hasMessageContaining("serialize")
                .hasMessageNotContaining("deadlock");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 0xD83D, 0xDE00})
    void textThatCannotArriveAsItIsIsRefusedByName(int odd, EOEditingContext ec) {
        String text = "\uD83D\uDE00private" + (char) odd;
        find(ec, "Counter", 1).takeValueForKey(text, "note");
        if (database == Database.H2 || (database.isMySQLFamily() && odd == 0)) {
            ec.saveChanges();
            assertThat(stored("select note from counter where id = 1")).isEqualTo(text);
            return;
        }
        assertThatThrownBy(ec::saveChanges)
                .hasMessageContainingAll("the column note", odd == 0 ? "NUL" : "surrogate")
                .hasMessageNotContaining("private");
        assertThatThrownBy(
                        () -> ec.objectsWithFetchSpecification(counters("note in %@", Collections.nCopies(200, text))))
                .hasMessageContaining("not sent");
        find(ec, "Counter", 1).takeValueForKey(text.substring(0, 9), "note");
        ec.saveChanges();
    }

    @Test
    void thePacketLimitIsNamedAndWhatFitsCanBeReplaced() {
        assumeTrue(database.isMySQLFamily());
        int limit = ((Number) stored("select @@max_allowed_packet")).intValue();
        EOStack stack = ownStack(builder -> builder.poolSize(1));
        Function<String, Throwable> save =
                note -> failureOf(stack, ec -> find(ec, "Counter", 1).takeValueForKey(note, "note"));
        assertThat(save.apply("'".repeat(limit / 2 + 100)))
                .isExactlyInstanceOf(EODatabaseException.class)
                .hasMessageContaining("max_allowed_packet of " + limit);
        assertThat(Stream.of("a", "b").map(letter -> save.apply(letter.repeat(limit / 4 * 3))))
                .containsOnlyNulls();
        assertThat(stored("select left(note, 1) from counter where id = 1")).isEqualTo("b");
    }

    @Test
    void aBatchIsSentInPartsThatFit() {
        assumeTrue(database.isMySQLFamily());
        int limit = ((Number) stored("select @@max_allowed_packet")).intValue();
        eo.sql("create table note(id int primary key, body longtext, stars int)");
        EOStack stack = notes(eo.url());
        Function<IntStream, Throwable> save = lengths -> failureOf(stack, ec -> {
            int[] id = {0};
            lengths.forEach(length -> insert(ec, "Note", "id", ++id[0], "body", "x".repeat(length)));
        });
        assertThat(save.apply(IntStream.of(1, limit * 2, 1))).hasMessageContaining("max_allowed_packet of " + limit);
        assertThat(save.apply(IntStream.generate(() -> limit / 20).limit(25))).isNull();
        assertThat(column("select count(*) from note")).containsExactly("25");
    }

    @Test
    void aValueThatCannotBeReadNamesItsColumn() {
        eo.sql("create table note(id int primary key, body varchar(99), stars varchar(99))");
        eo.sql("insert into note values (1, '', 'private')");
        assertThat(failureOf(notes(eo.url()), ec -> all(ec, "Note")))
                .hasMessageFindingMatch("he column (is )?stars")
                .hasMessageNotContaining("private");
    }

    @Test
    void aNumberThatTheDatabaseLacksIsRefusedAsSuch(EOEditingContext ec) {
        assumeTrue(database.isMySQLFamily());
        assertThatThrownBy(() -> channel(ec).rawRowsForSQL("select ?", Double.NaN))
                .hasMessageContaining("NaN or infinite");
    }

    @Test
    void whereTheServerCutsValuesTheObjectShowsWhatIsStored() {
        assumeTrue(database.isMySQLFamily());
        eo.sql("create table note(id int primary key, body varchar(9) character set latin1, stars tinyint)");
        Library.asPeer(notes(eo.url() + "&sessionVariables=sql_mode=''&jdbcCompliantTruncation=false"), ec -> {
            EOEnterpriseObject note = insert(ec, "Note", "id", 1, "body", "\u0416", "stars", 300);
            ec.saveChanges();
            assertThat(List.of(note.valueForKey("body"), note.valueForKey("stars")))
                    .containsExactly("?", 127);
        });
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"point|(3,4)", "box|(2,2),(0,0)", "json[]|{1}", "xml|<a/>"})
    void aColumnThatSqlCannotCompareIsCheckedAllTheSame(String type, String value) {
        assumeTrue(database == Database.POSTGRESQL);
        eo.sql("create table note(id int primary key, body " + type + ", stars int)");
        eo.sql("insert into note values (1, '" + value + "', 0)");
        EOStack stack = notes(eo.url());
        Library.asPeer(stack, ec -> find(ec, "Note", 1).takeValueForKey(1, "stars"));
        assertThat(failureOf(stack, ec -> {
                    find(ec, "Note", 1).takeValueForKey(2, "stars");
                    eo.sql("update note set body = null");
                }))
                .isInstanceOf(EOOptimisticLockException.class);
    }
}
