package eo.test.save;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.access.EOEntity;
import eo.access.EOInheritance;
import eo.access.EOModel;
import eo.access.EOStack;
import eo.control.EOConstraintException;
import eo.control.EODeleteRule;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.test.fixture.Library;
import eo.test.fixture.OnEveryDatabase;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Delete rules reach the rows that a restriction hides. */
class HiddenRowsTest extends OnEveryDatabase {
    private enum State {
        OPEN
    }

    private static EOModel.Builder folders(EOModel.Builder model, EODeleteRule pages, EODeleteRule notes) {
        return model.entity("Folder", e -> {
                    e.primaryKey("id", Integer.class);
                    e.toMany("pages", "Page", "folder").deleteRule(pages);
                })
                .entity("Page", e -> {
                    e.restrictedTo("state = 'OPEN'").primaryKey("id", Integer.class);
                    e.attribute("state", State.class).width(9);
                    e.version("version");
                    e.toOne("folder", "Folder");
                    e.toMany("notes", "Remark", "page").deleteRule(notes);
                    e.manyToMany("labels", "Label", "page_label");
                })
                .entity("Remark", e -> {
                    e.primaryKey("id", Integer.class);
                    e.toOne("page", "Page");
                })
                .entity("Label", e -> {
                    e.primaryKey("id", Integer.class);
                    e.manyToMany("pages", "Page", "page_label");
                });
    }

    private static void twin(EOEntity.Builder e) {
        e.table("page").primaryKey("id", Integer.class);
        e.attribute("state", String.class).width(9);
    }

    private EOStack filled(UnaryOperator<EOModel.Builder> entities) {
        EOStack stack = closedLater(EOStack.builder()
                .model(entities.apply(EOModel.builder("Own")).build())
                .dataSource(eo.dataSource())
                .snapshotMaxAge(Duration.ofHours(1)));
        stack.createSchema();
        eo.sql("insert into folder(id) values (1), (2)");
        eo.sql(
                "insert into page(id, state, version, folder_id) values (1, 'OPEN', 1, 1), (2, 'OLD', 1, 1), (3, 'OLD', 1, 2)");
        eo.sql("insert into remark(id, page_id) values (1, 1), (2, 2), (3, 3)");
        eo.sql("insert into label(id) values (1)");
        eo.sql("insert into page_label(page_id, label_id) values (1, 1), (2, 1), (3, 1)");
        return stack;
    }

    private static EOEnterpriseObject get(EOEditingContext ec, String entity, int id) {
        return ec.objectWithPrimaryKeyValue(entity, id).orElseThrow();
    }

    private static void deleteFolder(EOStack stack) {
        Library.asPeer(stack, ec -> ec.deleteObject(get(ec, "Folder", 1)));
    }

    @Test
    void aCascadeTakesHiddenRowsAndWhatTheyOwn() {
        deleteFolder(filled(model -> folders(model, EODeleteRule.CASCADE, EODeleteRule.CASCADE)));
        assertThat(column("select id from page")).containsExactly("3");
        assertThat(column("select id from remark")).containsExactly("3");
        assertThat(column("select page_id from page_label")).containsExactly("3");
    }

    @Test
    void nullifyClearsTheirLinksAndAdvancesTheirVersions() {
        deleteFolder(filled(model -> folders(model, EODeleteRule.NULLIFY, EODeleteRule.CASCADE)));
        assertThat(column("select version from page where folder_id is null")).containsExactly("2", "2");
    }

    @Test
    void denyNamesTheHiddenRow() {
        EOStack stack = filled(model -> folders(model, EODeleteRule.DENY, EODeleteRule.CASCADE));
        assertThatThrownBy(() -> Library.asPeer(stack, ec -> ec.deleteObject(get(ec, "Folder", 2))))
                .isInstanceOf(EOConstraintException.class)
                .hasMessageContainingAll("Folder[2]", "Folder.pages", "Page[3]", "restriction");
    }

    @Test
    void aHiddenRowCanDenyToo() {
        EOStack stack = filled(model -> folders(model, EODeleteRule.CASCADE, EODeleteRule.DENY));
        assertThatThrownBy(() -> Library.asPeer(stack, ec -> ec.deleteObject(get(ec, "Folder", 2))))
                .hasMessageContainingAll("Page[3]", "Page.notes", "Remark[3]");
        assertThat(column("select id from page")).hasSize(3);
    }

    @Test
    void aVisibleRowThatAPeerHasAddedStillStopsTheDelete() {
        EOStack stack = filled(model -> folders(model, EODeleteRule.CASCADE, EODeleteRule.CASCADE));
        assertThatThrownBy(() -> Library.asPeer(stack, ec -> {
                    assertThat((List<?>) get(ec, "Folder", 1).valueForKey("pages"))
                            .hasSize(1);
                    eo.sql("insert into page(id, state, version, folder_id) values (4, 'OPEN', 1, 1)");
                    ec.deleteObject(get(ec, "Folder", 1));
                }))
                .isInstanceOf(EOConstraintException.class);
        assertThat(column("select id from page")).hasSize(4);
    }

    @ParameterizedTest
    @ValueSource(strings = {"plain", "locked", "asynchronous"})
    void noContextGoesOnShowingTheRows(String how) {
        EOStack stack = filled(model ->
                folders(model, EODeleteRule.CASCADE, EODeleteRule.NULLIFY).entity("AnyPage", HiddenRowsTest::twin));
        List<EOEditingContext> contexts = List.of(stack.newEditingContext(), stack.newEditingContext());
        List<EOEnterpriseObject> held = contexts.stream()
                .flatMap(ec -> ec.withLock(() -> List.of(get(ec, "AnyPage", 2), get(ec, "Remark", 2))).stream())
                .toList();
        EOEditingContext author = contexts.get(0);
        author.withLock(() -> {
            if (how.equals("locked")) {
                author.lockObject(get(author, "Folder", 1));
            }
            author.deleteObject(get(author, "Folder", 1));
            if (how.equals("asynchronous")) {
                author.saveChangesAsync().join();
            } else {
                author.saveChanges();
            }
        });
        for (EOEditingContext ec : contexts) {
            ec.withLock(() -> {
                assertThat(ec.objectWithPrimaryKeyValue("AnyPage", 2)).isEmpty();
                assertThat(get(ec, "Remark", 2)).isIn(held);
                assertThat(get(ec, "Remark", 2).valueForKey("page")).isNull();
            });
        }
    }

    @Test
    void theRowsOfAnotherRelationshipFollowItsRule() {
        EOStack stack = filled(model -> folders(model, EODeleteRule.CASCADE, EODeleteRule.CASCADE)
                .entity("OldPage", e -> {
                    twin(e.restrictedTo("state = 'OLD'"));
                    e.toOne("folder", "Folder");
                }));
        assertThatThrownBy(() -> deleteFolder(stack)).hasMessageContaining("foreign key");
        assertThat(column("select id from page")).hasSize(3);
    }

    @Test
    void siblingsOverOneForeignKeyKeepTheirOwnRules() {
        EOEditingContext ec = contextOf(model -> model.entity("Depot", e -> {
                    e.primaryKey("id", Integer.class);
                    e.toMany("cars", "Car", "depot").deleteRule(EODeleteRule.CASCADE);
                    e.toMany("vans", "Van", "depot");
                })
                .entity("Vehicle", e -> {
                    e.abstractEntity().primaryKey("id", Integer.class);
                    e.attribute("kind", String.class).width(9);
                })
                .entity(
                        "Car",
                        e -> e.inherits("Vehicle", EOInheritance.SINGLE_TABLE)
                                .restrictedTo("kind = 'car'")
                                .toOne("depot", "Depot"))
                .entity(
                        "Van",
                        e -> e.inherits("Vehicle", EOInheritance.SINGLE_TABLE)
                                .restrictedTo("kind = 'van'")
                                .toOne("depot", "Depot")));
        eo.sql("insert into depot(id) values (1)");
        eo.sql("insert into vehicle(id, kind, depot_id) values (1, 'car', 1), (2, 'van', 1), (3, 'wreck', 1)");
        assertThat((List<?>) get(ec, "Depot", 1).valueForKey("vans")).hasSize(1);
        eo.sql("insert into vehicle(id, kind, depot_id) values (4, 'van', 1)");
        ec.deleteObject(get(ec, "Depot", 1));
        assertThatThrownBy(ec::saveChanges).hasMessageContaining("foreign key");

        Library.relock(ec);
        ec.saveChanges();

        assertThat(column("select id from vehicle order by id")).containsExactly("2", "4");
    }

    @Test
    void aColumnThatMayPointElsewhereIsLeftAlone() {
        eo.sql("create table page(id int primary key, state varchar(9), version bigint, folder_id int)");
        deleteFolder(filled(model -> folders(model, EODeleteRule.CASCADE, EODeleteRule.CASCADE)));
        assertThat(column("select id from page order by id")).containsExactly("2", "3");
    }

    @ParameterizedTest
    @EnumSource(EOInheritance.class)
    void aHiddenTreeGoesFromAllItsTables(EOInheritance kind) {
        EOEditingContext ec = contextOf(model -> model.entity("Item", e -> {
                    e.abstractEntity().primaryKey("id", Integer.class).assigned();
                    e.attribute("gone", Boolean.class);
                })
                .entity("Box", e -> {
                    e.inherits("Item", kind).restrictedTo("gone = 'false'");
                    e.toOne("outer", "Box");
                    e.toOne("lid", "Lid").ownsDestination();
                    e.toMany("inner", "Box", "outer").deleteRule(EODeleteRule.CASCADE);
                })
                .entity("Lid", e -> {
                    e.restrictedTo("gone = 'false'").primaryKey("id", Integer.class);
                    e.attribute("gone", Boolean.class);
                }));
        EOEnterpriseObject outer = null;
        for (int id = 1; id <= 4; id++) {
            outer = insert(ec, "Box", "id", id, "outer", outer, "lid", insert(ec, "Lid"));
        }
        ec.saveChanges();
        String table = kind == EOInheritance.HORIZONTAL ? "box" : "item";
        eo.sql("update " + table + " set gone = true where id in (2, 4)");
        eo.sql("update lid set gone = true");
        ec.invalidateAllObjects();

        ec.deleteObject(get(ec, "Box", 1));
        ec.saveChanges();

        assertThat(column("select id from " + table + " union select id from lid"))
                .isEmpty();
    }

    @Test
    void theHoldThatSavesShowsWhatTheRulesDidBeyondThem() {
        EOStack stack = filled(model ->
                folders(model, EODeleteRule.CASCADE, EODeleteRule.NULLIFY).entity("AnyPage", HiddenRowsTest::twin));
        Library.asPeer(stack, ec -> {
            EOEnterpriseObject remark = get(ec, "Remark", 2);
            get(ec, "AnyPage", 2);
            ec.deleteObject(get(ec, "Folder", 1));
            ec.saveChanges();
            assertThat(remark.valueForKey("page")).isNull();
            assertThat(ec.objectWithPrimaryKeyValue("AnyPage", 2)).isEmpty();
        });
    }
}
