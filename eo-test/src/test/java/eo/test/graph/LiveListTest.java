package eo.test.graph;

import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.relock;
import static eo.test.fixture.OnEveryDatabase.insert;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.access.EOModel;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOPlainContext;
import eo.control.EOPlainMapping;
import eo.control.EOSortOrdering;
import eo.control.EOUsageException;
import eo.test.EOLogCapture;
import eo.test.fixture.ModelCase;
import java.util.ArrayList;
import java.util.Collections;
import java.util.ConcurrentModificationException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.event.Level;

class LiveListTest extends ModelCase {
    private static final EOModel MODEL = EOModel.builder("Lists")
            .entity("Cart", e -> {
                keyed(e).toMany("items", "Item", "cart").ownsDestination();
                e.manyToMany("wishes", "Item", "wish").orderedBy("place").uniquePositions();
            })
            .entity("Item", e -> {
                keyed(e).attribute("weight", Integer.class);
                e.attribute("note", String.class);
                e.toOne("cart", "Cart");
            })
            .build();

    private static final String ITEMS = "select id, cart_id from item";
    private static final String WISHES = "select place, item_id from wish where cart_id = 1";

    LiveListTest() {
        super(MODEL);
    }

    @BeforeEach
    void fill() {
        sql(
                "insert into cart (id) values (1), (2)",
                "insert into item (id, weight, cart_id) values (1, 1, 1), (2, 1, 1), (3, 1, 1), (4, 1, 1), (5, 1, 2)",
                "insert into wish (cart_id, item_id, place) values (1, 1, 0), (1, 2, 1), (1, 3, 2), (2, 5, 0), (2, 4, 1)");
    }

    private static EOEnterpriseObject cart(EOEditingContext ec, int id) {
        return find(ec, "Cart", id);
    }

    @ParameterizedTest
    @EnumSource
    void aSubListHasTheMembersThatItHad(Route route, EOEditingContext ec) {
        route.save(ec, context -> {
            cart(context, 1).takeValueForKey(many(cart(context, 1), "wishes").subList(1, 3), "wishes");
            many(cart(context, 1), "items").subList(0, 2).stream()
                    .forEach(item -> add(cart(context, 2), "items", item));
            cart(context, 1).takeValueForKey(many(cart(context, 1), "items").subList(0, 1), "items");
        });
        assertThat(rows(ITEMS)).isEqualTo("1,2 2,2 3,1 5,2");
        assertThat(ids(cart(ec, 1), "wishes")).containsExactly(2, 3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"items", "wishes"})
    void ownersCanSwapTheirLists(String key, EOEditingContext ec) {
        List<List<Object>> before = List.of(ids(cart(ec, 2), key), ids(cart(ec, 1), key));
        List<EOEnterpriseObject> first = Collections.unmodifiableList(many(cart(ec, 1), key));
        cart(ec, 1).takeValueForKey(many(cart(ec, 2), key), key);
        cart(ec, 2).takeValueForKey(first, key);
        ec.saveChanges();
        ec.invalidateAllObjects();
        assertThat(List.of(ids(cart(ec, 1), key), ids(cart(ec, 2), key))).isEqualTo(before);
    }

    @Test
    void aReplacedListThatWasReadSinceIsRefused(EOEditingContext ec) {
        List<EOEnterpriseObject> first = many(cart(ec, 1), "items");
        cart(ec, 1).takeValueForKey(many(cart(ec, 2), "items"), "items");
        assertThat(first).containsExactly(find(ec, "Item", 5));
        assertThatThrownBy(() -> cart(ec, 2).takeValueForKey(first, "items"))
                .isInstanceOf(EOUsageException.class)
                .hasMessageContaining("List.copyOf");
        cart(ec, 2).takeValueForKey(many(cart(ec, 1), "items"), "items");
        assertThat(ids(cart(ec, 2), "items")).containsExactly(5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"items", "wishes"})
    void anIndexLoopThatWouldSkipAMemberFails(String key, EOEditingContext ec) {
        assertThatThrownBy(() -> {
                    for (int i = 0; i < many(cart(ec, 1), key).size(); i++) {
                        ec.deleteObject(many(cart(ec, 1), key).get(i));
                    }
                })
                .isInstanceOf(ConcurrentModificationException.class)
                .hasMessageContaining("Cart[1]." + key);
    }

    @Test
    void oneThatJustEndsIsLogged(EOEditingContext ec) {
        List<EOEnterpriseObject> wishes = many(cart(ec, 2), "wishes");
        for (int i = 0; i < wishes.size(); i++) {
            remove(cart(ec, 2), "wishes", wishes.get(i));
        }
        try (EOLogCapture log = EOLogCapture.of("eo.control.EOEditingContext", Level.WARN)) {
            ec.saveChanges();
            ec.saveChanges();
            assertThat(log.messages()).singleElement().asString().contains("Cart[2].wishes");
        }
    }

    @Test
    void loopsThatSkipNothingWorkAndAreNotLogged(EOEditingContext ec) {
        List<EOEnterpriseObject> wishes = many(cart(ec, 1), "wishes");
        for (int i = wishes.size() - 1; i >= 0; i--) {
            remove(cart(ec, 1), "wishes", wishes.get(i));
        }
        List<EOEnterpriseObject> items = many(cart(ec, 1), "items");
        for (int i = 0; i < items.size(); i++) {
            if (items.get(i).valueForKey("id").equals(2)) {
                ec.deleteObject(items.get(i--));
            }
        }
        assertThat(ids(cart(ec, 1), "items")).containsExactly(1, 3, 4);
        while (!items.isEmpty()) {
            ec.deleteObject(items.get(0));
        }
        try (EOLogCapture log = EOLogCapture.of("eo.control.EOEditingContext", Level.WARN)) {
            ec.saveChanges();
            assertThat(log.messages()).isEmpty();
        }
        assertThat(rows(ITEMS) + rows(WISHES)).isEqualTo("5,2");
    }

    @Test
    void aParentAndItsChildCanBothAppend(EOEditingContext ec) {
        Route.CHILD.save(ec, child -> {
            add(cart(child, 1), "wishes", find(child, "Item", 5));
            add(cart(child, 1), "wishes", insert(child, "Item", "id", 6));
            add(cart(ec, 1), "wishes", find(ec, "Item", 4));
        });
        assertThat(rows(WISHES)).isEqualTo("0,1 1,2 2,3 3,4 5,5 6,6");
    }

    @Test
    void aMemberThatIsDeletedDuringAReorderingComesBackLast(EOEditingContext ec) {
        Route.CHILD.save(ec, child -> {
            EOEnterpriseObject first = find(child, "Item", 1);
            child.deleteObject(first);
            cart(child, 1).takeValueForKey(List.of(find(child, "Item", 3), find(child, "Item", 2)), "wishes");
            cart(child, 1).takeValueForKey(many(cart(child, 1), "items"), "items");
            child.insertObject(first);
        });
        assertThat(rows(WISHES)).isEqualTo("0,3 1,2 2,1");
    }

    @Test
    void pagesWithUnsavedEditsShowEachRowOnce(EOEditingContext ec) {
        insert(ec, "Item", "id", 0, "weight", 1);
        EOFetchSpecification<EOEnterpriseObject> page = EOFetchSpecification.of("Item")
                .orderBy(EOSortOrdering.ascending("weight"))
                .includingUnsavedChanges()
                .limit(2);
        List<Object> seen = new ArrayList<>();
        for (int offset = 0; offset < 6; offset += 2) {
            for (EOEnterpriseObject item : ec.objectsWithFetchSpecification(page.offset(offset))) {
                seen.add(item.valueForKey("id"));
                item.takeValueForKey("seen", "note");
            }
        }
        assertThat(seen).containsExactly(1, 2, 3, 4, 5, 0);
    }

    @Test
    void aJoinRowThatARuleDeletesTakesNobodysPlace(EOEditingContext ec) {
        EOEditingContext child = new EOEditingContext(ec);
        child.deleteObject(find(child, "Item", 1));
        child.saveChanges();
        cart(ec, 1).takeValueForKey(List.of(find(ec, "Item", 3), find(ec, "Item", 2)), "wishes");
        ec.saveChanges();
        assertThat(rows(WISHES)).isEqualTo("0,3 1,2");
    }

    @Test
    void loopsOfOtherShapesThatSkipFailToo(EOEditingContext ec) {
        List<EOEnterpriseObject> items = many(cart(ec, 1), "items");
        sql("insert into item (id, cart_id) values (6, 1), (7, 1)");
        assertThatThrownBy(() -> {
                    for (int i = 0; i < items.size(); i++) {
                        if (items.contains(items.get(i))) {
                            ec.deleteObject(items.get(i));
                        }
                    }
                })
                .isInstanceOf(ConcurrentModificationException.class);
        assertThatThrownBy(() -> {
                    for (int i = 0; i < 3; i++) {
                        ec.deleteObject(items.get(i));
                    }
                })
                .isInstanceOf(ConcurrentModificationException.class);
    }

    @Test
    void theLastMemberCanBeReadAfterTrimming(EOEditingContext ec) {
        List<EOEnterpriseObject> items = many(cart(ec, 1), "items");
        while (items.size() > 2) {
            ec.deleteObject(items.get(0));
        }
        assertThat(items.get(items.size() - 1)).isSameAs(find(ec, "Item", 4));
    }

    @ParameterizedTest
    @EnumSource
    void anOrderThatAStaleCopyHasAlreadyIsChecked(Route route, EOEditingContext ec) {
        EOEnterpriseObject cart = cart(ec, 2);
        assertThat(ids(cart, "wishes")).containsExactly(5, 4);
        relock(ec);
        sql("update wish set place = 2 where cart_id = 2 and item_id = 5");
        assertConflict(() -> route.save(
                ec,
                context -> context.localInstanceOfObject(cart)
                        .takeValueForKey(List.of(find(context, "Item", 5), find(context, "Item", 4)), "wishes")));
    }

    static final class Cart {
        int id;
        List<Item> wishes;
    }

    static final class Item {
        int id;
    }

    @Test
    void aPlainListKeepsAPeersOrderOrConflictsWithIt(EOEditingContext ec) {
        EOPlainContext plain = new EOPlainContext(ec, EOPlainMapping.of(Cart.class, Item.class));
        Cart cart = plain.fetch(Cart.class, where("Cart", "id = 1")).get(0);
        Runnable peerReverses = () -> {
            asPeer(peer -> {
                List<EOEnterpriseObject> wishes = new ArrayList<>(many(cart(peer, 1), "wishes"));
                Collections.reverse(wishes);
                cart(peer, 1).takeValueForKey(wishes, "wishes");
            });
            relock(ec);
        };
        peerReverses.run();
        Collections.swap(cart.wishes, 0, 1);
        assertConflict(plain::saveChanges);
        plain.revert();
        peerReverses.run();
        cart.wishes.remove(1);
        plain.saveChanges();
        assertThat(rows(WISHES)).isEqualTo("0,1 2,3");
    }
}
