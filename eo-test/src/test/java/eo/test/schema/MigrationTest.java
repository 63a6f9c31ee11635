package eo.test.schema;

import static eo.test.fixture.Database.H2;
import static eo.test.fixture.Database.MARIADB;
import static eo.test.fixture.Database.MYSQL;
import static eo.test.fixture.Database.POSTGRESQL;
import static eo.test.fixture.OnEveryDatabase.insert;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.access.EOEntity;
import eo.access.EOInheritance;
import eo.access.EOModel;
import eo.access.EOModelGroup;
import eo.access.EOSchemaDecision;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOUsageException;
import eo.test.EOLogCapture;
import eo.test.fixture.Library;
import eo.test.fixture.SchemaCase;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.slf4j.event.Level;

/** The changes that bring tables up to a model, and what they leave to a person. */
class MigrationTest extends SchemaCase {
    private EOStack thing(Consumer<EOEntity.Builder> more) {
        return stackOf(model -> model.entity("Thing", e -> {
            e.primaryKey("id", Integer.class).assigned();
            more.accept(e);
        }));
    }

    private EOStack thingInBox() {
        return stackOf(model -> model.entity(
                        "Box", e -> e.primaryKey("id", Integer.class).assigned())
                .entity("Thing", e -> {
                    e.primaryKey("id", Integer.class).assigned();
                    e.attribute("code", String.class).width(5);
                    e.attribute("n", Integer.class);
                    e.unique("code").index("n").toOne("box", "Box");
                }));
    }

    private void migrate(EOStack stack) {
        stack.schemaChanges().forEach(eo::sql);
        assertThat(stack.schemaChanges()).isEmpty();
        assertThat(stack.schemaDifferences()).isEmpty();
    }

    /** Does as a person would, and returns the problems. */
    private List<String> decide(EOStack stack, String value) {
        List<EOSchemaDecision> decisions = stack.schemaDecisions();
        try (EOLogCapture log = EOLogCapture.of("eo.access.schema", Level.WARN)) {
            stack.schemaChanges().forEach(eo::sql);
            assertThat(log.messages()).hasSameSizeAs(decisions);
            assertThat(stack.schemaChanges()).isEmpty();
        }
        decisions.forEach(decision -> decision.sql().forEach(sql -> eo.sql(sql.replace("<value>", value))));
        return decisions.stream()
                .map(decision -> decision.problem().toLowerCase(Locale.ROOT))
                .toList();
    }

    @Test
    void missingKeysAreDifferencesThatDoNotStopAStart() {
        sql(
                "create table box(id int not null)",
                "create table thing(id int primary key, code varchar(5), n int, box_id int)");
        EOStack stack = thingInBox();
        assertThat(stack.schemaDifferences())
                .containsExactly(
                        "Box: the primary key on box (id) is missing.",
                        "Thing: the unique key on thing (code) is missing.",
                        "Thing: the index on thing (n) is missing.",
                        "Thing: the foreign key on thing (box_id) to box is missing.");
        try (EOLogCapture log = EOLogCapture.of("eo.access.schema", Level.WARN)) {
            stack.checkSchema();
            assertThat(log.messages()).hasSize(4);
        }
        migrate(stack);
        assertThatThrownBy(() -> sql("insert into thing values (1, 'a', 1, 9)")).isNotNull();
    }

    @Test
    void keysUnderOtherNamesAndLongerIndexesServe() {
        sql(
                "create table box(id int not null unique)",
                "create table thing(id int primary key, code varchar(5) unique, n int, box_id int, foreign key (box_id) references box(id))",
                "create index other on thing(n, code)");
        assertThat(thingInBox().schemaChanges()).isEmpty();
    }

    @Test
    void rowsThatBreakAKeyAreLeftToAPersonWithAQueryThatFindsThem() {
        sql(
                "create table box(id int primary key)",
                "create table thing(id int primary key, code varchar(5), n int, box_id int)",
                "insert into thing values (1, 'a', 1, 9), (2, 'a', 1, null), (3, null, 1, null), (4, null, 1, null)");
        EOStack stack = thingInBox();
        List<EOSchemaDecision> decisions = stack.schemaDecisions();
        assertThat(decisions)
                .extracting(decision -> rows(decision.sql().get(0)))
                .containsExactly(List.of("a 2"), List.of("9"));
        sql("delete from thing where id = 1");
        decisions.forEach(decision -> sql(decision.sql().get(1)));
        migrate(stack);
    }

    @Test
    void aRequiredColumnWithoutADefaultIsAddedOnlyToAnEmptyTable() {
        sql("create table thing(id int primary key)");
        EOStack stack = thing(e -> {
            e.attribute("name", String.class).width(9).required();
            e.index("name");
        });
        assertThat(stack.schemaDecisions()).isEmpty();
        sql("insert into thing values (1)");
        assertThat(decide(stack, "'none'")).singleElement().asString().contains("thing.name", "no default", "has rows");
        migrate(stack);
        assertThat(rows("select * from thing")).containsExactly("1 none");
        assertThat(stack.schemaDecisions()).isEmpty();
    }

    @Test
    void aDefaultThatRowsWouldRepeatHoldsBackTheUniqueKey() {
        sql("create table thing(id int primary key)", "insert into thing values (1), (2)");
        EOStack stack = thing(e -> {
            e.attribute("same", Integer.class).required().defaultValue(1);
            e.attribute("token", UUID.class).required().defaultSql("gen_random_uuid()");
            e.unique("same").unique("token");
        });
        assertThat(stack.schemaDecisions()).singleElement().asString().contains("(same)", "repeat");
        sql("delete from thing where id = 2");
        migrate(stack);
    }

    @Test
    void nothingIsDroppedOrNarrowed() {
        sql(
                "create table thing(id bigint primary key, name varchar(50), n bigint, price numeric(10, 2), other int)",
                "create table leftover(id int)",
                "create index own on thing(other)",
                "insert into thing values (1, 'long enough', 5, 12345678.91, 3)");
        EOStack stack = thing(e -> {
            e.attribute("name", String.class).width(3);
            e.attribute("n", Short.class);
            e.attribute("price", BigDecimal.class).precision(6, 4);
        });
        assertThat(stack.schemaChanges()).singleElement().asString().containsPattern("12, ?4");
        migrate(stack);
        assertThat(rows("select * from thing")).containsExactly("1 long enough 5 12345678.9100 3");
    }

    @Test
    void whatCouldLoseValuesOrBreakOtherWritersIsLeftToAPerson() {
        sql(
                "create table thing(id int primary key, n varchar(5) default '3', code char(2), name varchar(5), old int not null)");
        EOStack stack = thing(e -> {
            e.attribute("n", Integer.class);
            e.attribute("code", String.class).width(4);
            e.attribute("name", String.class).required();
        });
        assertThat(stack.schemaDecisions())
                .satisfiesExactly(
                        decision -> assertThat(decision.problem()).contains("thing.n", "does not hold Integer"),
                        decision -> assertThat(decision.problem()).contains("thing.code", "pads"),
                        decision -> assertThat(decision.problem()).contains("thing.name", "allows null"),
                        decision -> assertThat(decision.problem()).containsIgnoringCase("thing.old needs a value"));
        decide(stack, "''");
        migrate(stack);
        assertThat(stack.schemaDecisions()).isEmpty();
    }

    @Test
    void aWiderColumnKeepsItsCollationDefaultAndCheck() {
        sql("create table thing(id int primary key, name varchar(5) "
                + database.pick("", "collate \"C\"", "collate latin1_bin comment 'it''s'")
                + " default 'a''b' not null check (name <> 'bad'))");
        migrate(thing(e -> e.attribute("name", String.class).width(20).required()));
        sql("insert into thing(id) values (1)", "insert into thing values (2, 'much longer')");
        assertThat(rows("select name from thing order by id")).containsExactly("a'b", "much longer");
        assertThatThrownBy(() -> sql("insert into thing values (3, 'bad')")).isNotNull();
        assertThatThrownBy(() -> sql("insert into thing values (3, null)")).isNotNull();
        if (database != H2) {
            assertThat(rows(database.pick(
                            "", "select pg_collation_for(name) from thing", "select collation(name) from thing")))
                    .containsOnly(database.pick("", "\"C\"", "latin1_bin"));
        }
    }

    @Test
    void aWiderCounterCountsOn() {
        sql(
                "create table thing(id " + database.pick("int " + counter(), "serial", "int " + counter())
                        + " primary key, n int)",
                "insert into thing(n) values (1)");
        EOStack stack = stackOf(model -> model.entity("Thing", e -> {
            e.primaryKey("id", Long.class).identity();
            e.attribute("n", Integer.class);
        }));
        migrate(stack);
        sql(
                database.pick(
                        "alter table thing alter column id restart with 3000000000",
                        "select setval('thing_id_seq', 2999999999)",
                        "alter table thing auto_increment = 3000000000"),
                "insert into thing(n) values (2)");
        assertThat(rows("select id from thing order by id")).containsExactly("1", "3000000000");
    }

    @Test
    void aKeyBecomesACounterByADecision() {
        sql("create table thing(id int primary key, n int)", "insert into thing values (41, 0), (0, 0)");
        EOStack stack = stackOf(model -> model.entity("Thing", e -> {
            e.primaryKey("id", Integer.class).identity();
            e.attribute("n", Integer.class);
        }));
        assertThat(decide(stack, "")).singleElement().asString().contains("no identity");
        sql("insert into thing(n) values (1)");
        assertThat(rows("select id from thing order by id")).containsExactly("0", "41", "42");
    }

    @Test
    void aColumnThatSomethingDependsOnIsNotWidenedBehindItsBack() {
        onlyOn(POSTGRESQL, MARIADB, MYSQL);
        sql(
                "create table thing(id int primary key)",
                database.pick(
                        "",
                        "create view seen as select id from thing",
                        "create table part(thing_id int, foreign key (thing_id) references thing(id))"));
        assertThat(stackOf(model -> model.entity(
                                "Thing", e -> e.primaryKey("id", Long.class).assigned()))
                        .schemaDecisions())
                .singleElement()
                .asString()
                .contains("bigint", "depends");
    }

    @Test
    void aNewForeignKeyIsDeclaredAsItsKeyIs() {
        sql(
                "create table land(code varchar(3) " + database.pick("", "", "collate latin1_swedish_ci")
                        + " primary key)",
                "create table box(id " + database.pick("int", "int", "smallint unsigned") + " primary key)",
                "create table thing(id int primary key)");
        migrate(stackOf(model -> model.entity(
                        "Land", e -> e.primaryKey("code", String.class).width(3))
                .entity("Box", e -> e.primaryKey("id", Integer.class).assigned())
                .entity("Thing", e -> {
                    e.primaryKey("id", Integer.class).assigned();
                    e.toOne("land", "Land");
                    e.toOne("box", "Box");
                })
                .entity("Fresh", e -> {
                    e.primaryKey("id", Integer.class).assigned();
                    e.toOne("land", "Land");
                })));
    }

    @Test
    void aLinkToANewUniqueKeyComesAfterThatKey() {
        sql(
                "create table land(id int primary key, code varchar(3) not null)",
                "create table thing(id int primary key)",
                "insert into land values (1, 'a')",
                "insert into thing values (1)");
        EOStack stack = stackOf(model -> model.entity("Land", e -> {
                    e.primaryKey("id", Integer.class).assigned();
                    e.unique("code").attribute("code", String.class).width(3).required();
                })
                .entity("Thing", e -> {
                    e.primaryKey("id", Integer.class).assigned();
                    e.toOne("land", "Land").references("code");
                }));
        migrate(stack);
        EOEditingContext ec = lockedOn(stack);
        find(ec, "Thing", 1).takeValueForKey(find(ec, "Land", 1), "land");
        ec.saveChanges();
        assertThat(rows("select * from thing")).containsExactly("1 a");
    }

    @Test
    void aTextWithoutAWidthCanGetAnIndexLater() {
        Consumer<EOEntity.Builder> texts =
                e -> Stream.of("name", "code").forEach(key -> e.attribute(key, String.class));
        thing(texts).createSchema();
        migrate(thing(texts.andThen(e -> e.index("name").unique("code"))));
    }

    @Test
    void aMissingViewIsNotReplacedByAnEmptyTable() {
        EOStack stack =
                stackOf(model -> model.entity("Report", e -> e.readOnly().attribute("total", Integer.class)));
        assertThat(stack.schemaDecisions()).singleElement().asString().contains("report is missing", "view");
        sql("create view report as select 1 as other");
        assertThat(stack.schemaDecisions()).singleElement().asString().contains("Add it to the view");
    }

    @Test
    void eachDatabaseHasItsOwnChanges() {
        onlyOn(H2);
        Function<String, EOModel> one = name -> EOModel.builder(name)
                .entity(name, e -> e.table("far." + name).primaryKey("id", UUID.class))
                .build();
        try (EOStack stack = EOStack.builder()
                .models(EOModelGroup.of(one.apply("Here"), one.apply("There")))
                .dataSource(eo.dataSource())
                .url("There", "jdbc:h2:mem:" + UUID.randomUUID())
                .build()) {
            assertThatThrownBy(stack::schemaChanges)
                    .isInstanceOf(EOUsageException.class)
                    .hasMessageContaining("name of a model");
            stack.schemaChanges("Here").forEach(eo::sql);
            assertThat(stack.schemaDifferences()).containsExactly("There: the table far.There is missing.");
        }
    }

    @Test
    void aWiderNumberStaysUnsignedAndKeepsTheCheckOfItsFormerName() {
        onlyOn(MARIADB, MYSQL);
        // MySQL renames no column that has a check.
        String former = database == MYSQL ? "b" : "a";
        sql(
                "create table thing(id int primary key, " + former + " smallint unsigned check (" + former
                        + " <> 7), big bigint unsigned)",
                "alter table thing rename column " + former + " to b");
        migrate(thing(e -> {
            e.attribute("b", Long.class);
            e.attribute("big", BigDecimal.class).precision(22, 2);
        }));
        sql("insert into thing values (1, 5000000000, 1.5)");
        assertThat(rows("select big from thing")).containsExactly("1.50");
        Stream.of(-1, 7)
                .forEach(refused -> assertThatThrownBy(() -> sql("update thing set b = " + refused))
                        .isNotNull());
    }

    @Test
    void aForeignKeyToAnotherTableIsReplacedByADecision() {
        sql(
                "create table box(id int primary key)",
                "create table bag(id int primary key)",
                "create table thing(id int primary key, code varchar(5) unique, n int, box_id int, foreign key (box_id) references bag(id))");
        EOStack stack = thingInBox();
        assertThat(decide(stack, "")).singleElement().asString().contains("to box is missing", "bag");
        migrate(stack);
    }

    private EOStack kinds(EOInheritance how, Consumer<EOEntity.Builder> ofDog) {
        return stackOf(model -> model.entity("Pet", e -> {
                    e.abstractEntity().primaryKey("id", Integer.class).assigned();
                    e.attribute("kind", String.class).width(3).required();
                })
                .entity(
                        "Cat",
                        e -> e.inherits("Pet", EOInheritance.SINGLE_TABLE)
                                .restrictedTo("kind = 'cat'")
                                .attribute("code", String.class)
                                .width(5))
                .entity("Dog", e -> ofDog.accept(e.inherits("Pet", how).restrictedTo("kind = 'dog'"))));
    }

    @Test
    void subEntitiesOfOneTableEachGetWhatTheyNeed() {
        kinds(EOInheritance.SINGLE_TABLE, e -> {}).createSchema();
        sql("insert into pet(id, kind) values (1, 'cat'), (2, 'dog')");
        assertThat(kinds(EOInheritance.VERTICAL, e -> {}).schemaDecisions())
                .singleElement()
                .asString()
                .contains("pet has rows of this entity");
        EOStack stack = kinds(EOInheritance.SINGLE_TABLE, e -> {
            e.attribute("code", String.class).width(9);
            e.attribute("legs", Integer.class).required();
        });
        assertThat(decide(stack, "4")).singleElement().asString().contains("pet.legs");
        sql("update pet set code = 'nine long'");
        assertThat(rows("select legs from pet order by id")).containsExactly("null", "4");
    }

    @Test
    void keysGetNamesThatAreFree() {
        Consumer<EOEntity.Builder> keys = e -> {
            Stream.of("userId", "type", "userIdType").forEach(key -> e.attribute(key, Integer.class));
            e.unique("userId", "type").unique("userIdType").toOne("other", "Thing");
        };
        thing(keys).createSchema();
        sql("alter table thing rename to former");
        migrate(thing(keys));
        assertThatThrownBy(() -> sql("insert into thing(id, user_id_type) values (1, 1), (2, 1)"))
                .isNotNull();
    }

    @Test
    void aForeignKeyFollowsTheTypeAndTheOrderOfItsKey() {
        sql(
                "create table slot(b " + database.pick("varchar(9)", "inet", "varchar(9)")
                        + ", a int, primary key (b, a))",
                "create table thing(id int primary key)");
        migrate(stackOf(model -> model.entity("Slot", e -> {
                    e.primaryKey("a", Integer.class);
                    e.primaryKey("b", String.class);
                })
                .entity("Thing", e -> {
                    e.primaryKey("id", Integer.class).assigned();
                    e.toOne("slot", "Slot");
                })));
    }

    @Test
    void aCounterCanBeTheSecondPartOfANewKey() {
        EOStack stack = stackOf(model -> model.entity("Part", e -> {
            e.primaryKey("tenant", Integer.class);
            e.primaryKey("id", Integer.class).identity();
        }));
        migrate(stack);
        Library.asPeer(stack, ec -> insert(ec, "Part", "tenant", 9));
        assertThat(rows("select tenant, id from part")).containsExactly("9 1");
    }

    @Test
    void anIndexThatWouldBeTooWideIsADecision() {
        onlyOn(MARIADB, MYSQL);
        IntFunction<EOStack> wide = width -> thing(e -> {
            Stream.of("a", "b").forEach(key -> e.attribute(key, String.class).width(width));
            e.index("a", "b");
        });
        wide.apply(100).createSchema();
        assertThat(wide.apply(500).schemaDecisions()).singleElement().asString().contains("thing.b", "too wide");
    }
}
