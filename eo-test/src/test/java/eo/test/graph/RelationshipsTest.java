package eo.test.graph;

import static eo.control.EOQualifier.qualifierWithQualifierFormat;
import static eo.test.fixture.Library.find;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.access.EOModel;
import eo.access.EOModelGroup;
import eo.access.EOStack;
import eo.control.EOConstraintException;
import eo.control.EODeleteRule;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOQualifier;
import eo.control.EOSortOrdering;
import eo.control.EOUsageException;
import eo.test.fixture.Library;
import eo.test.fixture.OnEveryDatabase;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RelationshipsTest extends OnEveryDatabase {
    private EOEditingContext ec;

    @BeforeEach
    void makeModel() {
        ec = contextOf(model -> model.entity("Person", e -> {
                    e.primaryKey("id", Integer.class);
                    e.attribute("name", String.class);
                    e.oneToOne("desk", "Desk", "person");
                    e.oneToOne("photo", "Photo", "person").propagatesPrimaryKey();
                    e.toOne("address", "Address").ownsDestination();
                    e.toMany("bills", "Bill", "person").deleteRule(EODeleteRule.NO_ACTION);
                    e.flattened("city", "address.city");
                    e.flattened("items", "bills.items");
                })
                .entity("Desk", e -> {
                    e.primaryKey("id", Integer.class);
                    e.attribute("room", Integer.class);
                    e.toOne("person", "Person");
                })
                .entity("Photo", e -> e.toOne("person", "Person"))
                .entity("Address", e -> {
                    e.primaryKey("id", Integer.class);
                    e.attribute("city", String.class);
                })
                .entity("Bill", e -> {
                    e.primaryKey("id", Integer.class);
                    e.toOne("person", "Person");
                    e.toMany("items", "Item", "bill").ownsDestination().required();
                })
                .entity("Item", e -> {
                    e.primaryKey("id", Integer.class);
                    e.attribute("name", String.class);
                    e.toOne("bill", "Bill").required();
                }));
    }

    private EOEnterpriseObject bill(EOEnterpriseObject person, String... items) {
        return insert(
                ec,
                "Bill",
                "person",
                person,
                "items",
                Stream.of(items).map(name -> insert(ec, "Item", "name", name)).toList());
    }

    private void assertMatches(String format, EOEnterpriseObject... expected) {
        EOQualifier qualifier = qualifierWithQualifierFormat(format);
        assertThat(ec.objectsWithFetchSpecification(
                        EOFetchSpecification.of("Person").where(qualifier)))
                .as(format)
                .containsExactlyInAnyOrder(expected);
        assertThat(qualifier.filter(all(ec, "Person"))).as(format).containsExactlyInAnyOrder(expected);
    }

    @Test
    void aOneToOneHasRoomForOneAndCanBeSwapped() {
        EOEnterpriseObject first = insert(ec, "Desk", "room", 1);
        EOEnterpriseObject second = insert(ec, "Desk", "room", 2);
        EOEnterpriseObject ann = insert(ec, "Person", "desk", first);
        EOEnterpriseObject bob = insert(ec, "Person", "desk", second);
        EOEnterpriseObject nomad = insert(ec, "Person");
        ec.saveChanges();

        second.takeValueForKey(ann, "person");
        assertThat(Arrays.asList(first.valueForKey("person"), bob.valueForKey("desk")))
                .containsOnlyNulls();
        bob.takeValueForKey(first, "desk");
        ec.saveChanges();

        assertThat(ec.objectsWithFetchSpecification(
                        EOFetchSpecification.of("Person").orderBy(EOSortOrdering.ascending("desk.room"))))
                .containsExactly(nomad, bob, ann);
        assertMatches("desk = nil", nomad);
        assertMatches("not desk.room = 1", ann);
    }

    @Test
    void aPropagatedKeyIsTheOwners() {
        EOEnterpriseObject photo = insert(ec, "Photo");
        insert(ec, "Person");
        EOEnterpriseObject person = insert(ec, "Person", "photo", photo);
        ec.saveChanges();
        assertThat(photo.globalID().keyValues()).isEqualTo(person.globalID().keyValues());
        person.takeValueForKey(insert(ec, "Photo"), "photo");
        ec.saveChanges();
        assertThat(photo.editingContext()).isNull();
        ec.deleteObject(person);
        ec.saveChanges();
        assertThat(stored("select count(*) from photo")).isEqualTo(0L);
    }

    @Test
    void anOwnedObjectGoesUnlessAnotherOwnerTakesIt() {
        EOEnterpriseObject ann = insert(ec, "Person", "address", insert(ec, "Address", "city", "dropped"));
        EOEnterpriseObject bob = insert(ec, "Person", "address", insert(ec, "Address", "city", "moved"));
        EOEnterpriseObject from = bill(ann, "dropped", "moved", "kept");
        EOEnterpriseObject to = bill(ann, "other");
        ec.saveChanges();
        List<?> items = List.copyOf((List<?>) from.valueForKey("items"));

        from.takeValueForKey(List.of(items.get(2), insert(ec, "Item", "name", "never stored")), "items");
        from.takeValueForKey(List.of(items.get(2)), "items");
        to.addObjectToBothSidesOfRelationshipWithKey((EOEnterpriseObject) items.get(1), "items");
        ann.takeValueForKey(bob.valueForKey("address"), "address");
        bob.takeValueForKey(null, "address");
        ec.saveChanges();

        assertThat(column("select name from item order by 1")).containsExactly("kept", "moved", "other");
        assertThat(column("select city from address")).containsExactly("moved");
    }

    @Test
    void aMandatoryToManyNeedsAMember() {
        EOEnterpriseObject bill = bill(null);
        assertThatThrownBy(ec::saveChanges).hasMessageContaining("items needs an object");
        EOEnterpriseObject item = insert(ec, "Item", "bill", bill);
        ec.saveChanges();
        ec.deleteObject(item);
        assertThatThrownBy(ec::saveChanges).hasMessageContaining("items needs an object");
    }

    @Test
    void noActionLeavesTheDecisionToTheDatabase() {
        EOEnterpriseObject ann = insert(ec, "Person");
        bill(ann, "x");
        ec.saveChanges();
        ec.deleteObject(ann);
        assertThatThrownBy(ec::saveChanges)
                .isInstanceOf(EOConstraintException.class)
                .hasMessageContaining("foreign key");
    }

    @Test
    void flattenedKeysReadWriteAndQualify() {
        EOEnterpriseObject ann = insert(ec, "Person", "address", insert(ec, "Address"));
        EOEnterpriseObject bob = insert(ec, "Person");
        bill(ann, "tea");
        bill(ann, "jam");
        ann.takeValueForKey("Leeds", "city");
        ec.saveChanges();
        assertThat(ann.valueForKey("city")).isEqualTo("Leeds");
        assertThat(ann.valueForKeyPath("items.name")).isEqualTo(List.of("tea", "jam"));
        assertThat(bob.valueForKey("items")).isEqualTo(List.of());
        assertMatches("city like 'L*' and items.name = 'jam'", ann);
        assertMatches("items = nil", bob);
        assertThatThrownBy(() -> ann.takeValueForKey(List.of(), "items")).isInstanceOf(EOUsageException.class);
    }

    @Test
    void oneCoordinatorServesTwoDatabases() {
        EOModelGroup group = EOModelGroup.build(
                EOModel.builder("Orders").entity("Purchase", e -> {
                    e.primaryKey("id", Integer.class);
                    e.toOne("client", "Client");
                }),
                EOModel.builder("Clients").entity("Client", e -> {
                    e.primaryKey("id", Integer.class).identity();
                    e.attribute("name", String.class);
                    e.toMany("purchases", "Purchase", "client").deleteRule(EODeleteRule.CASCADE);
                }));
        EOStack stack = closedLater(EOStack.builder().models(group).dataSource("Orders", eo.dataSource()));
        stack.createSchema();
        Library.asPeer(stack, two -> insert(two, "Purchase", "client", insert(two, "Client", "name", "Ann")));
        assertThat(column("select client_id from purchase")).containsExactly("1");

        Library.asPeer(stack, two -> {
            assertThat(two.rootObjectStore().cooperatingObjectStores()).hasSize(2);
            assertThat(all(two, "Purchase").get(0).valueForKeyPath("client.name"))
                    .isEqualTo("Ann");
            assertThatThrownBy(() -> two.objectsWithFetchSpecification(EOFetchSpecification.of("Purchase")
                            .where(qualifierWithQualifierFormat("client.name = 'Ann'"))))
                    .hasMessageContaining("another database");
            two.deleteObject(find(two, "Client", 1));
        });
        assertThat(stored("select count(*) from purchase")).isEqualTo(0L);
    }

    @Test
    void anUndoneRemovalMakesNoOrphan() {
        EOEditingContext ec = contextOf(model -> model.entity("Keeper", e -> {
                    e.primaryKey("id", Integer.class);
                    e.toMany("items", "Belonging", "person").ownsDestination();
                })
                .entity("Belonging", e -> {
                    e.primaryKey("id", Integer.class);
                    e.attribute("name", String.class);
                    e.toOne("person", "Keeper");
                }));
        EOEnterpriseObject item = insert(ec, "Belonging");
        ec.saveChanges();
        ec.setLevelsOfUndo(5);
        item.takeValueForKey(insert(ec, "Keeper"), "person");
        item.takeValueForKey(null, "person");
        assertThat(List.of(ec.undo(), ec.undo())).containsOnly(true);
        item.takeValueForKey("kept", "name");
        ec.saveChanges();
        assertThat(column("select name from belonging")).containsExactly("kept");
    }

    @Test
    void aManyToManyCanBeMandatory() {
        EOEditingContext ec = contextOf(model -> model.entity("Keeper", e -> {
            e.primaryKey("id", Integer.class);
            e.manyToMany("friends", "Keeper", "friendship")
                    .columns("a_id", "b_id")
                    .required();
        }));
        EOEnterpriseObject person = insert(ec, "Keeper");
        assertThatThrownBy(ec::saveChanges).hasMessageContaining("friends needs an object");
        person.addObjectToBothSidesOfRelationshipWithKey(person, "friends");
        ec.saveChanges();
        person.takeValueForKey(List.of(), "friends");
        assertThatThrownBy(ec::saveChanges).hasMessageContaining("friends needs an object");
    }
}
