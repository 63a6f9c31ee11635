package eo.test.save;

import static eo.test.fixture.Threads.together;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.access.EOAttribute;
import eo.access.EOModel;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOKey;
import eo.control.EOQualifier;
import eo.test.fixture.Database;
import eo.test.fixture.Library;
import eo.test.fixture.OnEveryDatabase;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class KeysTest extends OnEveryDatabase {
    private static EOModel.Builder nodes(EOModel.Builder model, Consumer<EOAttribute.Builder> key) {
        return model.entity("Node", e -> {
                    key.accept(e.primaryKey("id", Integer.class).visible());
                    e.attribute("name", String.class);
                    e.toOne("parent", "Node");
                    e.manyToMany("labels", "Label", "node_label");
                })
                .entity("Label", e -> e.primaryKey("id", Long.class).identity());
    }

    @Test
    void identityKeysReachTheRowsThatPointAtThem() {
        EOEditingContext ec = contextOf(model -> nodes(model, EOAttribute.Builder::identity));
        EOEnterpriseObject leaf =
                insert(ec, "Node", "name", "leaf", "labels", List.of(insert(ec, "Label"), insert(ec, "Label")));
        EOEnterpriseObject root = insert(ec, "Node", "name", "root");
        leaf.takeValueForKey(insert(ec, "Node", "name", "middle", "parent", root), "parent");
        root.takeValueForKey(root, "parent");
        IntStream.range(0, 5).forEach(i -> insert(ec, "Node", "parent", leaf));
        assertThatThrownBy(() -> leaf.takeValueForKey(7, "id")).hasMessageContaining("identity");

        ec.saveChanges();

        assertThat(
                        column(
                                "select concat(c.name, '<', p.name) from node c join node p on p.id = c.parent_id where c.name is not null order by 1"))
                .containsExactly("leaf<middle", "middle<root", "root<root");
        assertThat(column("select node_id from node_label"))
                .containsExactly(
                        leaf.valueForKey("id").toString(),
                        leaf.valueForKey("id").toString());
        assertThat(leaf.valueForKeyPath("parent.parent.parent")).isSameAs(root);
        assertThat(all(ec, "Node")).hasSize(8).contains(leaf, root);
        all(ec, "Node").forEach(ec::deleteObject);
        ec.saveChanges();
        assertThat(stored("select count(*) from node_label")).isEqualTo(0L);
    }

    @Test
    void aSequenceIsReadInBlocksAndStartsAboveExistingRows() {
        eo.sql("create table node(id int primary key, name varchar(9), parent_id int)");
        eo.sql("insert into node(id) values (40)");
        EOStack stack = stackOf(model -> nodes(model, key -> key.sequence("node_seq")));
        List<String> statements = eo.statementsDuring(() ->
                IntStream.range(0, 50).forEach(i -> Library.asPeer(stack, ec -> insert(ec, "Node"))));
        // The key table, which stands in on MySQL, takes more for the one reservation.
        assertThat(statements).hasSize(database == Database.MYSQL ? 55 : 51);
        together(
                4, thread -> Library.asPeer(stack, ec -> IntStream.range(0, 150).forEach(i -> insert(ec, "Node"))));
        assertThat(column("select concat(count(*), ' from ', min(id)) from node"))
                .containsExactly("651 from 40");
    }

    @Test
    void anExistingKeyTableIsSharedWithItsOtherUsers() {
        eo.sql("drop table EO_PK_TABLE");
        eo.sql("create table EO_PK_TABLE(NAME char(40), PK int)");
        eo.sql("insert into EO_PK_TABLE values ('NODE', 700)");
        EOEditingContext ec = contextOf(model -> nodes(model, key -> {}));
        EOEnterpriseObject chosen = insert(ec, "Node", "id", 701);
        EOEnterpriseObject generated = insert(ec, "Node");
        ec.saveChanges();
        assertThat(List.of(chosen.valueForKey("id"), generated.valueForKey("id")))
                .containsExactly(701, 702);
        assertThat(column("select PK from EO_PK_TABLE")).containsExactly("801");
    }

    @Test
    @Timeout(180)
    @Tag("long")
    void aHundredThousandKeysSimpleOrCompoundGoInOneStatement() {
        EOEditingContext ec = contextOf(model -> model.entity("Cell", e -> {
                    e.primaryKey("line", Integer.class);
                    e.primaryKey("label", String.class).width(5);
                    e.toMany("marks", "Mark", "cell");
                })
                .entity("Mark", e -> {
                    e.primaryKey("id", Integer.class);
                    e.toOne("cell", "Cell");
                }));
        eo.sql("insert into cell(line, label) select x, 'a' from " + database.series(1, 100_000));
        eo.sql("insert into mark(id, cell_line, cell_label) select line, line, label from cell");
        EOQualifier byKeys =
                EOKey.of("id").in(IntStream.rangeClosed(1, 100_000).boxed().toList());
        eo.assertStatementCount(3, () -> {
            List<EOEnterpriseObject> marks = ec.objectsWithFetchSpecification(
                    EOFetchSpecification.of("Mark").where(byKeys).prefetch("cell.marks"));
            assertThat(marks.stream()
                            .filter(mark -> mark.valueForKeyPath("cell.marks").equals(List.of(mark)))
                            .count())
                    .isEqualTo(100_000);
        });
    }
}
