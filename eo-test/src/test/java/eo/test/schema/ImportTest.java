package eo.test.schema;

import static eo.test.fixture.Database.H2;
import static eo.test.fixture.Database.MARIADB;
import static eo.test.fixture.Database.MYSQL;
import static eo.test.fixture.Database.POSTGRESQL;
import static eo.test.fixture.OnEveryDatabase.all;
import static eo.test.fixture.OnEveryDatabase.insert;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.access.EOEntity;
import eo.access.EOModel;
import eo.access.EOModelImporter;
import eo.access.EORelationship;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOModelException;
import eo.control.EOValidationException;
import eo.test.fixture.Library;
import eo.test.fixture.SchemaCase;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What an import makes of tables, and where their keys then come from. */
class ImportTest extends SchemaCase {
    private static List<String> namesIn(EOModel model) {
        return model.entities().stream().map(EOEntity::name).toList();
    }

    @Test
    void keysComeFromTheSequencesOfOtherWriters() {
        onlyOn(H2, POSTGRESQL, MARIADB);
        sql(
                "create sequence shared_seq start with 50",
                "create sequence named_seq start with 70",
                "create table by_default(id int default "
                        + database.pick(
                                "next value for shared_seq", "nextval('shared_seq')", "(next value for shared_seq)")
                        + " primary key, n int)",
                "create table named(id int primary key, n int)");
        EOEditingContext ec = lockedOn(imported());
        List<EOEnterpriseObject> objects = List.of(insert(ec, "ByDefault"), insert(ec, "Named"));
        ec.saveChanges();

        assertThat(objects)
                .extracting(object -> object.globalID().keyValues())
                .containsExactly(List.of(50L), List.of(70L));
        sql("insert into by_default(n) values (1)");
    }

    @Test
    void keysComeFromWhereOtherWritersGetTheirs() {
        sql(
                "create table by_function(id "
                        + database.pick(
                                "uuid default random_uuid()",
                                "uuid default gen_random_uuid()",
                                "char(36) default (uuid())")
                        + " primary key, n int)",
                "create table part(id int " + counter() + ", tenant int, primary key (id, tenant))",
                "create table plain(id int primary key)");
        EOEditingContext ec = lockedOn(imported());
        List<EOEnterpriseObject> objects = List.of(insert(ec, "Part", "tenant", 9), insert(ec, "Plain", "id", 5));
        EOEnterpriseObject byFunction = insert(ec, "ByFunction");
        ec.saveChanges();
        assertThat(objects)
                .extracting(object -> object.globalID().keyValues())
                .containsExactly(List.of(1L, 9L), List.of(5L));
        assertThat(rows("select id from by_function")).containsExactly(String.valueOf(byFunction.valueForKey("id")));
        sql("insert into part(tenant) values (9)");
        insert(ec, "Plain");
        assertThatThrownBy(ec::saveChanges)
                .isInstanceOf(EOValidationException.class)
                .hasMessageContaining("id");
    }

    @Test
    void ourOwnTablesKeepTheirKeyTable() {
        EOStack first = stackOf(Library.MODEL);
        first.createSchema();
        Library.asPeer(first, ec -> insert(ec, "Author", "name", "a"));
        Library.asPeer(imported(), ec -> insert(ec, "Author", "name", "b"));
        Library.asPeer(first, ec -> insert(ec, "Author", "name", "c"));
        assertThat(rows("select count(*) from author")).containsExactly("3");
    }

    @Test
    void aUniqueKeyStandsInAndAJoinTableNeedsNone() {
        sql(
                "create table post(slug varchar(9) not null unique)",
                "create table tag(id int primary key)",
                "create table post_tag(post_slug varchar(9) not null, tag_id int not null, foreign key (post_slug) references post(slug), foreign key (tag_id) references tag(id))");
        EOEditingContext ec = lockedOn(imported());
        EOEnterpriseObject post = insert(ec, "Post", "slug", "a", "tags", List.of(insert(ec, "Tag", "id", 1)));
        ec.saveChanges();
        assertThat(rows("select * from post_tag")).containsExactly("a 1");
        sql("insert into post_tag values ('a', 1)");
        ec.deleteObject(post);
        ec.saveChanges();
        assertThat(rows("select * from post_tag")).isEmpty();
    }

    @Test
    void awkwardForeignKeysWork() {
        sql(
                "create table land(id int primary key, code varchar(3) not null unique)",
                "insert into land values (1, 'at'), (2, 'be')",
                "create table rate(code varchar(3), yr int, n int, primary key (code, yr), foreign key (code) references land(code))",
                "create table town(id int primary key, land_id int default 2 not null, foreign key (land_id) references land(id))",
                "create table shop(id int primary key, n int, land_id int generated always as (n + 1)"
                        + database.pick("", " stored", " stored") + ", foreign key (land_id) references land(id))");
        EOEditingContext ec = lockedOn(imported());
        EOEnterpriseObject land = find(ec, "Land", 1);
        List<?> towns = (List<?>) find(ec, "Land", 2).valueForKey("towns");
        assertThat(towns).isEmpty();
        insert(ec, "Rate", "code", land, "yr", 2030);
        EOEnterpriseObject town = insert(ec, "Town", "id", 1);
        EOEnterpriseObject shop = insert(ec, "Shop", "id", 1, "n", 0);
        ec.saveChanges();
        assertThat(rows("select code, yr from rate")).containsExactly("at 2030");
        assertThat(List.of(town.valueForKeyPath("land.code"), shop.valueForKeyPath("land.code")))
                .containsExactly("be", "at");
        assertThat(towns).isEqualTo(List.of(town));
        assertThat(ec.hasChanges()).isFalse();
    }

    @Test
    void aUniqueKeyThatAllowsNullCanBePointedAt(@TempDir Path folder) {
        sql(
                "create table land(code varchar(3) unique, n int)",
                "create table town(id int primary key, land varchar(3), foreign key (land) references land(code))",
                "insert into land values ('at', 1), (null, 2)",
                "insert into town values (1, 'at')");
        EOStack stack = imported();
        EOEditingContext ec = lockedOn(stack);
        assertThat(find(ec, "Town", 1).valueForKeyPath("land.n")).isEqualTo(1);
        assertThat(all(ec, "LandRow")).hasSize(2);
        Path bundle = folder.resolve("Own.eomodeld");
        stack.models().models().get(0).writeTo(bundle);
        sql("drop table town", "drop table land");
        stackOf(EOModel.load(bundle)).createSchema();
        sql("insert into land(n) values (1)");
        assertThat(stack.schemaDifferences()).isEmpty();
    }

    @Test
    void patternsChooseAndEachTableLeftOutIsNamed() {
        sql(
                "create table shop_item(id int primary key, version int)",
                "create table shop_audit(id int primary key)",
                "create table other(id int primary key)");
        List<String> steps = new ArrayList<>();
        EOModel model = EOModelImporter.defaults()
                .including("SHOP_*", "none?")
                .excluding("*_audit")
                .withProgress(steps::add)
                .read(eo.dataSource(), "Shop");
        assertThat(namesIn(model)).containsExactly("ShopItem");
        assertThat(String.join("\n", model.warnings()))
                .contains("other, shop_audit are left out", "'none?' matches no table", "looks like a version");
        assertThat(steps).contains("Describing table 1 of 1");
    }

    @Test
    void partitionsAreLeftToTheirTable() {
        onlyOn(POSTGRESQL);
        sql(
                "create table sale(id int, yr int, primary key (id, yr)) partition by list (yr)",
                "create table sale_2030 partition of sale for values in (2030)");
        EOStack stack = imported();
        assertThat(namesIn(stack.models().models().get(0))).containsExactly("Sale");
        Library.asPeer(stack, ec -> insert(ec, "Sale", "id", 1, "yr", 2030));
        assertThat(rows("select id from sale_2030")).containsExactly("1");
    }

    @Test
    void severalSchemasAreLinked() {
        String own = rows(database.pick("select current_schema", "select current_schema()", "select database()"))
                .get(0);
        String far = "eo_test_" + UUID.randomUUID().toString().replace("-", "");
        sql("create schema " + far);
        try {
            sql(
                    "create table " + far + ".item(id int primary key)",
                    "insert into " + far + ".item values (4)",
                    "create table item(id int primary key, far_id int, foreign key (far_id) references " + far
                            + ".item(id))",
                    "insert into item values (1, 4)");
            EOStack stack =
                    stackOf(EOModelImporter.defaults().inSchemas(own, far).read(eo.dataSource(), "Both"));
            assertThat(stack.schemaDifferences()).isEmpty();
            assertThat(find(lockedOn(stack), "Item", 1).valueForKeyPath("far.id"))
                    .isEqualTo(4);
            assertThat(EOModel.fromDatabase(eo.dataSource()).warnings())
                    .singleElement()
                    .asString()
                    .contains("is not imported");
        } finally {
            sql("drop table if exists item", "drop schema " + far + database.pick(" cascade", " cascade", ""));
        }
        assertThatThrownBy(() -> EOModelImporter.defaults().inSchemas(far).read(eo.dataSource(), "None"))
                .isInstanceOf(EOModelException.class)
                .hasMessageContaining("no schema");
    }

    @Test
    void oddNamesStayText(@TempDir Path folder) {
        String quote = database.pick("\"", "\"", "`");
        sql("create table ^Order; {0} it's^(^1st?^ int primary key, ^select^ int default 4, ^größe /*^ int)"
                .replace("^", quote)
                // Connector/J takes that for the start of a comment.
                .replace("/*", eo.url().startsWith("jdbc:mysql:") ? "#" : "/*"));
        Path bundle = folder.resolve("Own.eomodeld");
        EOModelImporter.defaults().addTo(bundle, eo.stack().database("Empty"));
        EOStack stack = stackOf(EOModel.load(bundle));
        assertThat(stack.schemaDifferences()).isEmpty();
        EOEditingContext ec = lockedOn(stack);
        EOEnterpriseObject order = insert(ec, "Order0ItS", "_1st", 1, "größe", 2);
        ec.saveChanges();
        assertThat(order.valueForKey("select")).isEqualTo(4);
    }

    @Test
    void aTableWithoutRollbackPassesTheCheckAndSaysSo() {
        onlyOn(MARIADB, MYSQL);
        sql("create table hit(id int primary key) engine = MyISAM");
        assertThat(imported().models().models().get(0).warnings())
                .singleElement()
                .asString()
                .contains("MyISAM");
    }

    @Test
    void aJoinTableMayHoldNulls() {
        sql(
                "create table post(id int primary key)",
                "create table tag(id int primary key)",
                "create table post_tag(post_id int, tag_id int, foreign key (post_id) references post(id), foreign key (tag_id) references tag(id))");
        EOStack stack = imported();
        Library.asPeer(
                stack,
                ec -> insert(
                        ec, "Post", "id", 1, "tags", List.of(insert(ec, "Tag", "id", 1), insert(ec, "Tag", "id", 2))));
        sql("insert into post_tag values (1, null)");
        EOEditingContext ec = lockedOn(stack);
        assertThat(List.of(all(ec, "PostTag").size(), all(ec, "PostTagRow").size()))
                .containsExactly(2, 3);
        find(ec, "Post", 1).removeObjectFromBothSidesOfRelationshipWithKey(find(ec, "Tag", 1), "tags");
        ec.saveChanges();
        assertThat(find(lockedOn(stack), "Post", 1).valueForKeyPath("tags.id")).isEqualTo(List.of(2));
        ec.deleteObject(find(ec, "Tag", 2));
        ec.saveChanges();
        assertThat(rows("select * from post_tag")).containsExactly("1 null");
    }

    @Test
    void aDumpMayNameItsColumnsInAnyCase() {
        onlyOn(MARIADB);
        sql(
                "set statement foreign_key_checks = 0 for create table early(id int primary key, b bit(1) not null default b'0', late_id int, foreign key (late_id) references late(ID))",
                "create table late(id int primary key)");
        assertThat(imported().models().entityNamed("Early").toOneRelationships())
                .extracting(EORelationship::name)
                .containsExactly("late");
    }
}
