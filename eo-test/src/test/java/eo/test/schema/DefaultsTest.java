package eo.test.schema;

import static eo.test.fixture.OnEveryDatabase.insert;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.access.EOInheritance;
import eo.access.EOModelGroup;
import eo.access.EOStack;
import eo.control.EOConstraintException;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOValidationException;
import eo.test.fixture.SchemaCase;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A value that was never set takes its default, a null that was set stays null, and the object shows what was stored. */
class DefaultsTest extends SchemaCase {
    private EOStack stack;
    private EOEditingContext ec;

    @BeforeEach
    void createTables() {
        stack = stackOf(model -> model.entity("Job", e -> {
                    e.primaryKey("id", Integer.class).assigned();
                    e.attribute("state", String.class).width(9).defaultValue("it's new");
                    e.attribute("tries", Integer.class).required().defaultValue(3);
                    e.attribute("at", Instant.class).defaultSql("current_timestamp");
                    e.attribute("note", String.class);
                })
                .entity(
                        "Urgent",
                        e -> e.inherits("Job", EOInheritance.VERTICAL)
                                .attribute("hours", Integer.class)
                                .required()
                                .defaultValue(24)));
        stack.createSchema();
        ec = lockedOn(stack);
    }

    @Test
    void eachRowOfOneSaveGetsItsOwnMix() {
        Instant before = Instant.now().minusSeconds(5);
        List<EOEnterpriseObject> jobs = List.of(
                insert(ec, "Job", "id", 1),
                insert(ec, "Job", "id", 2, "state", null),
                insert(ec, "Job", "id", 3, "state", "own", "tries", 0),
                insert(ec, "Urgent", "id", 4));
        ec.saveChanges();
        assertThat(rows("select state, tries from job order by id"))
                .containsExactly("it's new 3", "null 3", "own 0", "it's new 3");
        assertThat(jobs)
                .extracting(job -> job.valueForKey("state"))
                .containsExactly("it's new", null, "own", "it's new");
        assertThat(jobs.get(3).valueForKey("hours")).isEqualTo(24);
        assertThat((Instant) jobs.get(0).valueForKey("at")).isBetween(before, before.plusSeconds(70));
        jobs.forEach(job -> job.takeValueForKey("no conflict", "note"));
        ec.saveChanges();
    }

    @Test
    void aRequiredValueMayBeUnsetButNotNull() {
        insert(ec, "Job", "id", 1, "tries", null);
        assertThatThrownBy(ec::saveChanges)
                .isInstanceOf(EOValidationException.class)
                .hasMessageContaining("tries");
    }

    @Test
    void aChildHandsOverWhatIsUnset() {
        try (EOEditingContext child = new EOEditingContext(ec)) {
            insert(child, "Job", "id", 1);
            insert(child, "Job", "id", 2, "state", null);
            child.saveChanges();
        }
        EOEnterpriseObject third = insert(ec, "Job", "id", 3);
        try (EOEditingContext child = new EOEditingContext(ec)) {
            child.localInstanceOfObject(third).takeValueForKey(null, "state");
            child.saveChanges();
        }
        ec.saveChanges();
        assertThat(rows("select state from job order by id")).containsExactly("it's new", "null", "null");
    }

    @Test
    void anUndoneValueIsUnsetAgain() {
        ec.setLevelsOfUndo(5);
        EOEnterpriseObject job = insert(ec, "Job", "id", 1);
        ec.undoGroup(() -> job.takeValueForKey(null, "state"));
        ec.undo();
        ec.saveChanges();
        assertThat(job.valueForKey("state")).isEqualTo("it's new");
    }

    @Test
    void aFailedSaveLeavesItUnset() {
        sql("insert into job(id) values (2)");
        EOEnterpriseObject job = insert(ec, "Job", "id", 1);
        EOEnterpriseObject clash = insert(ec, "Job", "id", 2);
        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOConstraintException.class);
        assertThat(job.valueForKey("state")).isNull();
        ec.deleteObject(clash);
        ec.saveChanges();
        assertThat(job.valueForKey("state")).isEqualTo("it's new");
    }

    @Test
    void aWriteBehindFillsItInAndKeepsALaterEdit() {
        EOEnterpriseObject job = insert(ec, "Job", "id", 1);
        EOEnterpriseObject other = insert(ec, "Job", "id", 2, "state", null);
        var unused = ec.saveChangesAsync();
        job.takeValueForKey(9, "tries");
        ec.saveChanges();
        assertThat(rows("select state, tries from job order by id")).containsExactly("it's new 9", "null 3");
        assertThat(List.of(valuesOf(job, "state", "tries"), valuesOf(other, "tries")))
                .containsExactly(List.of("it's new", 9), List.of(3));
    }

    @Test
    void aFlushShowsIt() {
        EOEnterpriseObject job = insert(ec, "Job", "id", 1);
        ec.flushChanges();
        assertThat(job.valueForKey("tries")).isEqualTo(3);
        job.takeValueForKey(null, "state");
        ec.saveChanges();
        assertThat(rows("select state, tries from job")).containsExactly("null 3");
    }

    @Test
    void anUpsertLeavesOutWhatItIsNotGiven() {
        sql("insert into job(id, state) values (1, 'old')");
        ec.bulkChanges()
                .upsert("Job", List.of("id"), List.of(Map.of("id", 1, "note", "a"), Map.of("id", 2, "note", "b")));
        assertThat(rows("select state, tries, note from job order by id")).containsExactly("old 3 a", "it's new 3 b");
    }

    @Test
    void theModelsDefaultHoldsBeforeTheColumnHasOne() {
        sql("alter table job alter column tries drop default");
        insert(ec, "Job", "id", 1);
        ec.saveChanges();
        assertThat(rows("select tries from job")).containsExactly("3");
        assertThat(stack.schemaChanges()).singleElement().asString().endsWith(" default 3");
    }

    @Test
    void aBundleKeepsDefaults(@TempDir Path folder) {
        Path bundle = folder.resolve("Own.eomodeld");
        stack.models().models().get(0).writeTo(bundle);

        assertThat(EOModelGroup.load(bundle).ddlFor(database.product()))
                .containsExactlyInAnyOrderElementsOf(stack.models().ddlFor(database.product()));
    }
}
