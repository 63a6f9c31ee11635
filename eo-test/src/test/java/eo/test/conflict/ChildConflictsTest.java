package eo.test.conflict;

import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.relock;
import static eo.test.fixture.OnEveryDatabase.insert;
import static org.assertj.core.api.Assertions.assertThat;

import eo.access.EOInheritance;
import eo.access.EOModel;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOMergePolicy;
import eo.test.fixture.ModelCase;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A child follows its parent, and conflicts only with what somebody has edited. */
class ChildConflictsTest extends ModelCase {
    private static final EOModel MODEL = EOModel.builder("Plan")
            .entity("Project", e -> {
                e.primaryKey("id", Integer.class).visible();
                e.toMany("tasks", "Task", "project");
                e.manyToMany("tags", "Tag", "project_tag");
            })
            .entity("Task", e -> {
                e.primaryKey("id", Integer.class);
                e.attribute("cost", BigDecimal.class).precision(5, 2);
                e.attribute("name", String.class);
                e.toOne("project", "Project");
                e.version("version");
            })
            .entity("Tag", ModelCase::keyed)
            .entity("Pet", e -> {
                keyed(e).abstractEntity().attribute("name", String.class);
                e.attribute("kind", String.class);
            })
            .entity("Cat", e -> e.inherits("Pet", EOInheritance.SINGLE_TABLE).restrictedTo("kind = 'cat'"))
            .entity("Dog", e -> e.inherits("Pet", EOInheritance.SINGLE_TABLE).restrictedTo("kind = 'dog'"))
            .build();

    ChildConflictsTest() {
        super(MODEL);
    }

    @BeforeEach
    void fill() {
        sql(
                "insert into project (id) values (1)",
                "insert into tag (id) values (7), (8)",
                "insert into project_tag (project_id, tag_id) values (1, 7), (1, 8)");
    }

    @Test
    void aManyToManyFollowsAnAncestorsDeleteAndItsUndoing(EOEditingContext ec) {
        EOEnterpriseObject project = find(new EOEditingContext(new EOEditingContext(ec)), "Project", 1);
        assertThat(ids(project, "tags")).containsExactly(7, 8);
        ec.deleteObject(find(ec, "Tag", 7));
        relock(ec);
        assertThat(ids(project, "tags")).containsExactly(8);
        ec.revert();
        relock(ec);
        assertThat(ids(project, "tags")).containsExactly(7, 8);
    }

    @ParameterizedTest
    @EnumSource(names = {"DIRECT", "ASYNCHRONOUS"})
    void whatAnAncestorsSaveFillsInOrRoundsIsNoConflict(Route route, EOEditingContext ec) {
        EOEnterpriseObject task = insert(ec, "Task", "cost", new BigDecimal("1.005"), "project", insert(ec, "Project"));
        EOEditingContext child = new EOEditingContext(ec);
        EOEditingContext grandchild = new EOEditingContext(child);
        grandchild.localInstanceOfObject(task).takeValueForKey(find(grandchild, "Project", 1), "project");
        route.save(ec, root -> {});
        grandchild.saveChanges();
        child.saveChanges();
        ec.saveChanges();
        assertThat(rows("select project_id, cost from task")).isEqualTo("1,1.01");
    }

    @Test
    void whatTheParentEditedBeforeItSavedStillIs(EOEditingContext ec) {
        EOEnterpriseObject task = insert(ec, "Task", "cost", 1);
        EOEditingContext child = new EOEditingContext(ec);
        child.localInstanceOfObject(task).takeValueForKey("ours", "name");
        task.takeValueForKey(new BigDecimal("2.005"), "cost");
        ec.saveChanges();
        assertConflict(child::saveChanges);
    }

    @Test
    void twoKeysForOneNewObjectConflict(EOEditingContext ec) {
        EOEnterpriseObject project = insert(ec, "Project");
        EOEditingContext child = new EOEditingContext(ec);
        child.localInstanceOfObject(project).takeValueForKey(5, "id");
        project.takeValueForKey(6, "id");
        assertConflict(child::saveChanges);
    }

    @Test
    void aChildShowsItsParentsBulkChangeAtOnce(EOEditingContext ec) {
        sql("insert into task (id, version) values (1, 1)");
        Route.GRANDCHILD.save(ec, child -> {
            EOEnterpriseObject task = find(child, "Task", 1);
            ec.bulkChanges().update(where("Task", "id = 1"), Map.of("name", "bulk"));
            task.takeValueForKey(1, "cost");
        });
        assertThat(rows("select name, cost from task")).isEqualTo("bulk,1.00");
    }

    @Test
    void aChildsMergeBringsBackARowThatItsParentLookedForInVain(EOEditingContext ec) {
        sql("insert into pet (id, kind) values (1, 'cat'), (2, 'dog')");
        ec.setMergePolicy(EOMergePolicy.OVERWRITE);
        for (int id : List.of(1, 2)) {
            Route.CHILD.save(ec, child -> {
                find(child, "Pet", id).takeValueForKey("back", "name");
                ec.deleteObject(find(ec, "Pet", id));
                ec.saveChanges();
                assertThat(ec.objectWithPrimaryKeyValue("Pet", id)).isEmpty();
            });
        }
        assertThat(rows("select kind, name from pet")).isEqualTo("cat,back dog,back");
        assertThat(find(ec, "Pet", 2).entityName()).isEqualTo("Dog");
    }
}
