package eo.test.save;

import static eo.test.fixture.JdbcCalls.onJdbcCall;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.OnEveryDatabase.insert;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import eo.access.EOModel;
import eo.control.EOConstraintException;
import eo.control.EODeleteRule;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOGenericRecord;
import eo.control.EOGlobalID;
import eo.control.EOMergePolicy;
import eo.test.fixture.ModelCase;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Delete rules and orphans follow from who owns an object at the save. */
class OwnershipTest extends ModelCase {
    /** Its delete is an edit, unless it is archived already. */
    public static class Folder extends EOGenericRecord {
        @Override
        public void willDelete() {
            if (valueForKey("archived") == null) {
                editingContext().insertObject(this);
                takeValueForKey(1, "archived");
            }
        }
    }

    /** Inserting one brings back the cart that it names, once the rules have run. */
    public static class Rescue extends EOGenericRecord {
        @Override
        public void willInsert() {
            editingContext().insertObject(editingContext().faultForGlobalID(EOGlobalID.of("Cart", valueForKey("id"))));
        }
    }

    private static final EOModel MODEL = EOModel.builder("Shop")
            .entity("Cart", e -> keyed(e).toMany("items", "Item", "cart").ownsDestination())
            .entity(
                    "Album",
                    e -> keyed(e).toMany("items", "Item", "album")
                            .ownsDestination()
                            .deleteRule(EODeleteRule.NULLIFY))
            .entity("Sale", e -> {
                keyed(e).toMany("items", "Item", "sale").ownsDestination();
                e.toMany("lines", "Line", "sale").ownsDestination();
                e.toOne("billing", "Address").ownsDestination();
                e.toOne("shipping", "Address").ownsDestination();
            })
            .entity("Item", e -> {
                keyed(e).attribute("units", Integer.class);
                e.toOne("cart", "Cart");
                e.toOne("sale", "Sale");
                e.toOne("album", "Album");
                e.toOne("folder", "Folder");
            })
            .entity("Line", e -> {
                e.toOne("sale", "Sale").inPrimaryKey();
                e.toOne("album", "Album").inPrimaryKey();
                e.attribute("units", Integer.class);
            })
            .entity("Address", e -> {
                keyed(e).attribute("street", String.class);
                e.oneToOne("guest", "Guest", "address");
            })
            .entity("Guest", e -> {
                keyed(e).toOne("address", "Address").ownsDestination();
                e.toOne("card", "Card").deleteRule(EODeleteRule.CASCADE);
            })
            .entity("Card", e -> keyed(e).oneToOne("guest", "Guest", "card"))
            .entity(Folder.class, Folder::new, e -> {
                keyed(e).attribute("archived", Integer.class);
                e.toOne("parent", "Folder");
                e.toMany("folders", "Folder", "parent").ownsDestination();
                e.toMany("items", "Item", "folder").deleteRule(EODeleteRule.CASCADE);
            })
            .entity("Node", e -> keyed(e).toOne("next", "Node").ownsDestination())
            .entity("Fork", e -> {
                keyed(e).toOne("next", "Fork").ownsDestination();
                e.toOne("side", "Fork").ownsDestination();
            })
            .entity("Box", e -> keyed(e).toMany("offers", "Offer", "box").ownsDestination())
            .entity("Offer", e -> {
                keyed(e).restrictedTo("stock > 0").attribute("stock", Integer.class);
                e.toOne("box", "Box");
                e.toOne("bin", "Bin");
                e.toOne("address", "Address").ownsDestination();
            })
            .entity("Bin", e -> keyed(e).toMany("offers", "Offer", "bin").ownsDestination())
            .entity("Person", e -> {
                keyed(e).oneToOne("passport", "Passport", "person")
                        .propagatesPrimaryKey()
                        .required();
            })
            .entity("Passport", e -> e.toOne("person", "Person"))
            .entity(Rescue.class, Rescue::new, ModelCase::keyed)
            .build();

    private static final String ITEMS = "select id, cart_id, sale_id from item where id < 10";
    private static final String ADDRESSES = "select id from address";

    OwnershipTest() {
        super(MODEL);
    }

    @BeforeEach
    void fill() {
        sql(
                "insert into cart (id) values (1), (2)",
                "insert into album (id) values (1)",
                "insert into address (id) values (1), (2), (3), (4)",
                "insert into card (id) values (1)",
                "insert into sale (id, billing_id, shipping_id) values (1, 1, 2), (2, 2, null)",
                "insert into guest (id, address_id, card_id) values (1, 3, 1), (2, null, null)",
                "insert into folder (id, parent_id, archived) values (1, null, null), (2, null, 1), (3, 2, null)",
                "insert into item (id, cart_id, sale_id) values (1, 1, null), (2, 1, 1), (3, null, null)",
                "insert into item (id, album_id, folder_id) values (10, 1, null), (11, null, 1), (12, null, 2), (13, null, 3)",
                "insert into line (sale_id, album_id, units) values (2, 1, 4)");
    }

    private static EOEnterpriseObject item(EOEditingContext ec, int id) {
        return find(ec, "Item", id);
    }

    @ParameterizedTest
    @EnumSource
    void aMemberGoesWithItsLastOwner(Route route, EOEditingContext ec) {
        route.save(ec, context -> find(context, "Cart", 1).takeValueForKey(List.of(), "items"));
        assertThat(rows(ITEMS)).isEqualTo("2,-,1 3,-,-");
        route.save(ec, context -> {
            item(context, 2).takeValueForKey(null, "sale");
            add(find(context, "Cart", 2), "items", item(context, 2));
        });
        assertThat(rows(ITEMS)).isEqualTo("2,2,- 3,-,-");
    }

    @ParameterizedTest
    @EnumSource
    void deletingOneOwnerLeavesWhatAnotherHas(Route route, EOEditingContext ec) {
        route.save(ec, context -> context.deleteObject(find(context, "Cart", 1)));
        assertThat(rows(ITEMS)).isEqualTo("2,-,1 3,-,-");
        route.save(ec, context -> context.deleteObject(find(context, "Sale", 1)));
        assertThat(rows(ITEMS) + " and " + rows(ADDRESSES)).isEqualTo("3,-,- and 2 3 4");
    }

    @ParameterizedTest
    @EnumSource
    void deletingAllOwnersDeletesIt(Route route, EOEditingContext ec) {
        route.save(
                ec,
                context -> List.of(find(context, "Sale", 1), find(context, "Cart", 1), find(context, "Sale", 2))
                        .forEach(context::deleteObject));
        assertThat(rows(ITEMS) + " and " + rows(ADDRESSES)).isEqualTo("3,-,- and 3 4");
    }

    @ParameterizedTest
    @EnumSource
    void anOwnedToOneStaysWhileAnyRowOfAnyEntityHasIt(Route route, EOEditingContext ec) {
        route.save(ec, context -> {
            EOEnterpriseObject sale = find(context, "Sale", 1);
            find(context, "Guest", 2).takeValueForKey(sale.valueForKey("billing"), "address");
            sale.takeValueForKey(null, "billing");
            sale.takeValueForKey(null, "shipping");
        });
        assertThat(rows(ADDRESSES)).isEqualTo("1 2 3 4");
        route.save(ec, context -> find(context, "Sale", 2).takeValueForKey(find(context, "Address", 4), "billing"));
        assertThat(rows(ADDRESSES)).isEqualTo("1 3 4");
    }

    @Test
    @SuppressWarnings("FutureReturnValueIgnored") // The plain save waits for them, and would repeat a failure.
    void anOwnerThatIsStillOnItsWayToTheDatabaseCounts(EOEditingContext ec) {
        EOEnterpriseObject address = find(ec, "Address", 1);
        CountDownLatch gate = new CountDownLatch(1);
        onJdbcCall(eo, (method, sql) -> {
            if (Thread.currentThread().getName().equals("eo-writer")) {
                gate.await();
            }
        });
        try {
            find(ec, "Sale", 2).takeValueForKey(address, "shipping");
            item(ec, 3).takeValueForKey(find(ec, "Cart", 2), "cart");
            ec.saveChangesAsync();
            find(ec, "Sale", 1).takeValueForKey(null, "billing");
            item(ec, 3).takeValueForKey(null, "cart");
            ec.saveChangesAsync();
        } finally {
            gate.countDown();
        }
        ec.saveChanges();
        assertThat(rows(ADDRESSES) + " and " + rows(ITEMS)).isEqualTo("1 2 3 4 and 1,1,- 2,1,1");
    }

    @ParameterizedTest
    @EnumSource
    void aOneToOneThatIsTakenFromADeletedOwnerStays(Route route, EOEditingContext ec) {
        route.save(ec, context -> {
            context.deleteObject(find(context, "Guest", 1));
            find(context, "Guest", 2).takeValueForKey(find(context, "Address", 3), "address");
            find(context, "Guest", 2).takeValueForKey(find(context, "Card", 1), "card");
        });
        assertThat(rows("select id, address_id, card_id from guest")).isEqualTo("2,3,1");
    }

    @ParameterizedTest
    @EnumSource
    void takingAndLettingGoDropsANewObjectAndLeavesAStoredOne(Route route, EOEditingContext ec) {
        route.save(ec, context -> {
            insert(context, "Address", "id", 5);
            for (EOEnterpriseObject address :
                    List.of(insert(context, "Address", "id", 6), find(context, "Address", 4))) {
                find(context, "Sale", 2).takeValueForKey(address, "shipping");
                find(context, "Sale", 2).takeValueForKey(null, "shipping");
            }
            for (EOEnterpriseObject item : List.of(insert(context, "Item", "id", 4), item(context, 3))) {
                add(find(context, "Cart", 2), "items", item);
                remove(find(context, "Cart", 2), "items", item);
                item.takeValueForKey(1, "units");
            }
        });
        assertThat(rows(ADDRESSES) + " and " + rows(ITEMS)).isEqualTo("1 2 3 4 5 and 1,1,- 2,1,1 3,-,-");
    }

    @Test
    void undoingTheTakeLeavesANewObjectAsItWas(EOEditingContext ec) {
        ec.setLevelsOfUndo(5);
        EOEnterpriseObject item = insert(ec, "Item", "id", 4, "cart", find(ec, "Cart", 2));
        item.takeValueForKey(null, "cart");
        ec.undo();
        ec.undo();
        ec.saveChanges();
        assertThat(rows(ITEMS)).endsWith("4,-,-");
    }

    @ParameterizedTest
    @EnumSource
    void nullifiedMembersAreNoOrphans(Route route, EOEditingContext ec) {
        sql("delete from line");
        route.save(ec, context -> {
            context.deleteObject(find(context, "Album", 1));
            find(context, "Folder", 1).takeValueForKey(2, "archived");
        });
        assertThat(rows("select id, album_id from item where id = 10")).isEqualTo("10,-");
    }

    @Test
    void aParentCanStillGiveAnOwnerToWhatItsChildLetGo(EOEditingContext ec) {
        EOEnterpriseObject item = item(ec, 1);
        EOEnterpriseObject address = find(ec, "Address", 1);
        for (Runnable rescue : List.<Runnable>of(
                () -> add(find(ec, "Cart", 2), "items", item),
                () -> find(ec, "Guest", 2).takeValueForKey(address, "address"))) {
            EOEditingContext child = new EOEditingContext(ec);
            boolean first = item.valueForKeyPath("cart.id").equals(1);
            (first ? item(child, 1) : find(child, "Sale", 1)).takeValueForKey(null, first ? "cart" : "billing");
            child.saveChanges();
            assertThat(ec.deletedObjects()).containsExactly(first ? item : address);
            rescue.run();
        }
        ec.saveChanges();
        assertThat(rows(ADDRESSES) + " and " + rows(ITEMS)).isEqualTo("1 2 3 4 and 1,2,- 2,1,1 3,-,-");
    }

    @Test
    void bringingBackAnOwnerGivesBackWhatAChildsRulesTook(EOEditingContext ec) {
        EOEnterpriseObject cart = find(ec, "Cart", 1);
        EOEditingContext child = new EOEditingContext(ec);
        child.deleteObject(child.localInstanceOfObject(cart));
        child.saveChanges();
        assertThat(many(cart, "items")).isEmpty();
        ec.insertObject(cart);
        assertThat(ids(cart, "items")).containsExactlyInAnyOrder(1, 2);
        assertThat(ec.hasChanges()).isFalse();
    }

    @ParameterizedTest
    @EnumSource
    void aMemberWithItsOwnersKeyCanLeaveAndComeBack(Route route, EOEditingContext ec) {
        route.save(ec, context -> {
            EOEnterpriseObject line = find(context, "Line", List.of(2, 1));
            find(context, "Sale", 2).takeValueForKey(List.of(), "lines");
            assertThatThrownBy(() -> add(find(context, "Sale", 1), "lines", line))
                    .hasMessageContaining("stored primary key");
            add(find(context, "Sale", 2), "lines", line);
        });
        assertThat(rows("select units from line")).isEqualTo("4");
        route.save(ec, context -> find(context, "Sale", 2).takeValueForKey(List.of(), "lines"));
        assertThat(rows("select units from line")).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void aHookThatTurnsADeleteIntoAnEditKeepsWhatTheRulesWouldTake(Route route, EOEditingContext ec) {
        route.save(ec, context -> {
            insert(context, "Item", "id", 14, "folder", find(context, "Folder", 1));
            context.deleteObject(find(context, "Folder", 1));
            context.deleteObject(find(context, "Folder", 2));
        });
        assertThat(rows("select id, archived, parent_id from folder")).isEqualTo("1,1,- 3,1,-");
        assertThat(rows("select id from item where folder_id is not null")).isEqualTo("11 13 14");
    }

    @ParameterizedTest
    @EnumSource
    void soDoesAnotherObjectsHook(Route route, EOEditingContext ec) {
        route.save(ec, context -> {
            context.deleteObject(find(context, "Cart", 1));
            insert(context, "Rescue", "id", 1);
        });
        assertThat(rows(ITEMS)).isEqualTo("1,1,- 2,1,1 3,-,-");
    }

    @ParameterizedTest
    @CsvSource({
        "DISJOINT, true, '1,12,1'",
        "STORE_TRUMP, false, '1,12,1'",
        "ROLLBACK, false, '1,12,1'",
        "OBJECT_TRUMP, false, ''",
        "OVERWRITE, false, ''"
    })
    void aPolicySeesTheDeleteOfAnOrphan(EOMergePolicy policy, boolean fails, String left, EOEditingContext ec) {
        ec.setMergePolicy(policy);
        for (Route route : Route.values()) {
            sql("delete from item where id = 1", "insert into item (id, cart_id) values (1, 1)");
            ec.invalidateAllObjects();
            Runnable save = () -> route.save(ec, context -> {
                item(context, 1).takeValueForKey(null, "cart");
                peerSets("Item", 1, "units", 12);
            });
            if (fails) {
                assertConflict(save);
            } else {
                save.run();
            }
            assertThat(rows("select id, units, cart_id from item where id = 1"))
                    .as("%s", route)
                    .isEqualTo(left);
        }
    }

    @Test
    void theirEditKeepsAnOwnedToOneIfTheirsWins(EOEditingContext ec) {
        ec.setMergePolicy(EOMergePolicy.STORE_TRUMP);
        find(ec, "Address", 1);
        find(ec, "Sale", 1).takeValueForKey(null, "billing");
        peerSets("Address", 1, "street", "theirs");
        ec.saveChanges();
        assertThat(rows("select street from address where id = 1")).isEqualTo("theirs");
    }

    @Test
    void anOwnerThatAPeerHasGivenCountsAfterAMerge(EOEditingContext ec) {
        ec.setMergePolicy(EOMergePolicy.OBJECT_TRUMP);
        item(ec, 1).takeValueForKey(null, "cart");
        sql("update item set sale_id = 2 where id = 1");
        ec.saveChanges();
        ec.setMergePolicy(EOMergePolicy.OVERWRITE);
        item(ec, 3).takeValueForKey(1, "units");
        sql("update item set sale_id = 2 where id = 3");
        ec.saveChanges();
        assertThat(rows(ITEMS)).isEqualTo("1,-,2 2,1,1 3,-,-");
    }

    @Test
    void aCascadeThatMeetsAPeersNewChildCanBeRetried(EOEditingContext ec) {
        EOEnterpriseObject cart = find(ec, "Cart", 2);
        assertThat(many(cart, "items")).isEmpty();
        sql("insert into item (id, cart_id) values (4, 2)");
        ec.saveWithRetries(2, () -> ec.deleteObject(cart));
        assertThat(rows("select id from cart") + " and " + rows(ITEMS)).isEqualTo("1 and 1,1,- 2,1,1 3,-,-");
    }

    @Test
    void soCanAnOrphanThatAPeerHasJustTaken(EOEditingContext ec) {
        find(ec, "Sale", 1).takeValueForKey(null, "billing");
        onJdbcCall(eo, (method, sql) -> {
            if (method.equals("prepareStatement") && sql.startsWith("delete")) {
                sql("update guest set address_id = 1 where id = 2");
            }
        });
        assertThat(catchThrowableOfType(EOConstraintException.class, ec::saveChanges)
                        .isRetrySafe())
                .isTrue();
    }

    @Test
    void aRowThatNoRuleWouldReachIsNoReasonToRetry(EOEditingContext ec) {
        ec.deleteObject(find(ec, "Album", 1));
        ec.deleteObject(find(ec, "Address", 2));
        assertThat(catchThrowableOfType(EOConstraintException.class, ec::saveChanges)
                        .isRetrySafe())
                .isFalse();
    }

    @Test
    void bringingBackAnOwnerRestoresALinkThatWasOnlyJustMade(EOEditingContext ec) {
        sql("delete from line");
        EOEnterpriseObject album = find(ec, "Album", 1);
        EOEditingContext child = new EOEditingContext(ec);
        item(child, 3).takeValueForKey(child.localInstanceOfObject(album), "album");
        child.deleteObject(child.localInstanceOfObject(album));
        child.saveChanges();
        ec.bulkChanges().update(where("Item", "id = 3"), Map.of("units", 1));
        ec.insertObject(album);
        ec.saveChanges();
        assertThat(rows("select id from item where album_id = 1")).isEqualTo("3 10");
    }

    @ParameterizedTest
    @EnumSource
    void objectsThatOnlyOwnOneAnotherGoTogether(Route route, EOEditingContext ec) {
        sql(
                "insert into node (id) values (1), (2), (3), (4), (5), (6), (7), (8)",
                "update node set next_id = case when id in (1, 3, 4) then 2 when id = 2 then 3 when id in (5, 6) then 7 when id = 8 then 8 end");
        route.save(
                ec,
                context -> List.of(find(context, "Node", 1), find(context, "Node", 5))
                        .forEach(context::deleteObject));
        assertThat(rows("select id from node")).isEqualTo("2 3 4 6 7 8");
        route.save(ec, context -> {
            find(context, "Node", 4).takeValueForKey(null, "next");
        });
        assertThat(rows("select id from node")).isEqualTo("4 6 7 8");
    }

    @Test
    void theOwnersOfALoadedChainAreAskedForOnce(EOEditingContext ec) {
        sql(
                "insert into node (id) select x from " + database.series(1, 50),
                "update node set next_id = id + 1 where id < 50");
        ec.objectsWithFetchSpecification(EOFetchSpecification.of("Node"));
        ec.deleteObject(find(ec, "Node", 1));
        eo.assertAtMostStatements(2, ec::saveChanges);
        assertThat(rows("select id from node")).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void aRowThatARestrictionHidesOwnsAndIsOwnedLikeAnyOther(Route route, EOEditingContext ec) {
        sql(
                "insert into box (id) values (1)",
                "insert into bin (id) values (1)",
                "insert into offer (id, stock, box_id, bin_id, address_id) values (1, 0, 1, 1, 1), (2, 0, 1, null, null)");
        route.save(ec, context -> {
            find(context, "Sale", 1).takeValueForKey(null, "billing");
            context.deleteObject(find(context, "Box", 1));
        });
        assertThat(rows("select id, box_id, bin_id from offer") + " and " + rows(ADDRESSES))
                .isEqualTo("1,-,1 and 1 2 3 4");
    }

    @Test
    void aNewObjectWhoseOwnersEditIsMergedAwayIsNotStored(EOEditingContext ec) {
        ec.setMergePolicy(EOMergePolicy.ROLLBACK);
        find(ec, "Sale", 2).takeValueForKey(insert(ec, "Address", "id", 5), "shipping");
        sql("update sale set shipping_id = 4 where id = 2");
        ec.saveChanges();
        assertThat(rows(ADDRESSES)).isEqualTo("1 2 3 4");
    }

    @ParameterizedTest
    @EnumSource
    void whatAPeerGaveAnOwnerGoesWhenOursReplacesIt(Route route, EOEditingContext ec) {
        ec.setMergePolicy(EOMergePolicy.OBJECT_TRUMP);
        route.save(ec, context -> {
            find(context, "Sale", 2).takeValueForKey(insert(context, "Address", "id", 5), "shipping");
            sql("update sale set shipping_id = 4 where id = 2");
        });
        assertThat(rows(ADDRESSES)).isEqualTo("1 2 3 5");
    }

    @Test
    void theWriterMergesAnOwnersLinkUnlessThatMayLeaveAnOrphan(EOEditingContext ec) {
        ec.setMergePolicy(EOMergePolicy.STORE_TRUMP);
        find(ec, "Sale", 2).takeValueForKey(insert(ec, "Address", "id", 5), "shipping");
        sql("update sale set billing_id = null where id = 2");
        ec.saveChangesAsync().join();
        find(ec, "Guest", 2).takeValueForKey(insert(ec, "Address", "id", 6), "address");
        sql("update guest set address_id = 4 where id = 2");
        assertThatThrownBy(ec.saveChangesAsync()::join).hasMessageContaining("Guest[2]");
        ec.saveChanges();
        assertThat(rows(ADDRESSES)).isEqualTo("1 2 3 4 5");
    }

    @Test
    void noHookRunsForWhatASoftDeleteWouldHaveTaken(EOEditingContext ec) {
        sql("insert into folder (id, parent_id) values (4, 1)");
        ec.deleteObject(find(ec, "Folder", 1));
        ec.saveChanges();
        assertThat(rows("select id, archived, parent_id from folder where id in (1, 4)"))
                .isEqualTo("1,1,- 4,-,1");
    }

    @Test
    void aRequiredObjectWithItsOwnersKeyComesAndGoesWithIt(EOEditingContext ec) {
        EOEnterpriseObject person = insert(ec, "Person", "id", 7);
        ec.saveChanges();
        assertThat(rows("select person_id from passport")).isEqualTo("7");
        ec.deleteObject(person);
        ec.saveChanges();
        assertThat(rows("select person_id from passport")).isEmpty();
    }

    @Test
    void whatTheUserDoesAfterAChildsRulesIsNotTakenBack(EOEditingContext ec) {
        sql("delete from line", "insert into item (id, album_id) values (14, 1)");
        EOEnterpriseObject cart = find(ec, "Cart", 1);
        EOEnterpriseObject album = find(ec, "Album", 1);
        EOEnterpriseObject cascaded = item(ec, 1);
        EOEditingContext child = new EOEditingContext(ec);
        List.of(cart, album).forEach(owner -> child.deleteObject(child.localInstanceOfObject(owner)));
        child.saveChanges();
        ec.deleteObject(cascaded);
        item(ec, 2).takeValueForKey(null, "cart");
        item(ec, 10).takeValueForKey(find(ec, "Cart", 2), "cart");
        item(ec, 10).takeValueForKey(insert(ec, "Album", "id", 2), "album");
        remove(item(ec, 10), "album", (EOEnterpriseObject) item(ec, 10).valueForKey("album"));
        List.of(cart, album).forEach(ec::insertObject);
        ec.saveChanges();
        assertThat(rows("select id, cart_id, album_id from item where folder_id is null"))
                .isEqualTo("2,-,- 3,-,- 10,2,- 14,-,1");
    }

    @Test
    void anEditedStoredOwnerCountsAndALongCircleDoesNot(EOEditingContext ec) {
        sql(
                "insert into node (id) values (1), (2), (3), (4)",
                "update node set next_id = case when id in (1, 3) then 2 when id = 2 then null when id = 4 then 3 end");
        sql("update node set next_id = 4 where id = 2");
        find(ec, "Sale", 2).takeValueForKey(find(ec, "Address", 4), "shipping");
        find(ec, "Sale", 1).takeValueForKey(null, "shipping");
        find(ec, "Node", 1).takeValueForKey(null, "next");
        ec.saveChanges();
        assertThat(rows(ADDRESSES) + " and " + rows("select id from node")).isEqualTo("1 2 3 4 and 1");
    }

    @Test
    void aKeyedMemberCannotBeGivenAnotherOwnerDirectly(EOEditingContext ec) {
        EOEnterpriseObject line = find(ec, "Line", List.of(2, 1));
        assertThatThrownBy(() -> line.takeValueForKey(find(ec, "Sale", 1), "sale"))
                .hasMessageContaining("stored primary key");
        line.takeValueForKey(null, "sale");
        assertThatThrownBy(() -> line.takeValueForKey(find(ec, "Sale", 1), "sale"))
                .hasMessageContaining("stored primary key");
        assertThat(ec.deletedObjects()).containsExactly(line);
    }

    @Test
    void aCircleStaysWhileAnotherCircleOwnsIt(EOEditingContext ec) {
        sql(
                "insert into fork (id) values (1), (2), (3), (4), (5)",
                "update fork set next_id = case id when 1 then 2 when 2 then 3 when 3 then 2 when 4 then 5 else 4 end",
                "update fork set side_id = 3 where id = 4");
        find(ec, "Fork", 1).takeValueForKey(null, "next");
        ec.saveChanges();
        assertThat(rows("select id from fork")).isEqualTo("1 2 3 4 5");
        find(ec, "Fork", 4).takeValueForKey(null, "side");
        ec.saveChanges();
        assertThat(rows("select id from fork")).isEqualTo("1 4 5");
    }

    @Test
    void refreshingAnEditedOwnerReadsItsMembersAgain(EOEditingContext ec) {
        EOEnterpriseObject sale = find(ec, "Sale", 1);
        List<Object> before = ids(sale, "items");
        sale.takeValueForKey(null, "shipping");
        sql("insert into item (id, sale_id) values (20, 1)");
        ec.refreshObject(sale);
        assertThat(ids(sale, "items")).containsAll(before).contains(20);
        assertThat(sale.valueForKey("shipping")).isNull();
    }

    @Test
    void refreshingAnEditedOwnerReadsItsMembersAfterAMergeToo(EOEditingContext ec) {
        ec.setMergePolicy(EOMergePolicy.OBJECT_TRUMP);
        EOEnterpriseObject sale = find(ec, "Sale", 1);
        assertThat(ids(sale, "items")).doesNotContain(20);
        sale.takeValueForKey(null, "shipping");
        sql("insert into item (id, sale_id) values (20, 1)", "update sale set billing_id = null where id = 1");
        ec.refreshObject(sale);
        assertThat(ids(sale, "items")).contains(20);
        assertThat(sale.valueForKey("billing")).isNull();
    }
}
