package eo.test.save;

import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.relock;
import static eo.test.fixture.OnEveryDatabase.insert;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.access.EOConverter;
import eo.access.EOModel;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOObjectNotFoundException;
import eo.control.EOPlainContext;
import eo.control.EOPlainMapping;
import eo.test.fixture.ModelCase;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** After a save, the context shows what is stored: for values that can change in place, and for restricted entities. */
class ShownAsStoredTest extends ModelCase {
    /** Its field is final, and its list is not. */
    record Words(List<String> all) {}

    static final class PlainPost {
        int id;
        Words tags;
    }

    private static final EOModel MODEL = EOModel.builder("Blog")
            .entity(
                    "Post",
                    e -> keyed(e).attribute(
                                    "tags",
                                    new EOConverter<>(
                                            Words.class,
                                            String.class,
                                            words -> String.join("+", words.all()),
                                            text -> new Words(new ArrayList<>(List.of(text.split("[+]")))))))
            .entity(
                    "Draft",
                    e -> keyed(e).attribute(
                                    "text",
                                    new EOConverter<>(
                                            StringBuilder.class,
                                            String.class,
                                            StringBuilder::toString,
                                            StringBuilder::new)))
            .entity("Shelf", e -> {
                keyed(e).toMany("articles", "Article", "shelf");
                e.manyToMany("offers", "Article", "offer");
            })
            .entity("Article", e -> {
                keyed(e).restrictedTo("stock > 0").attribute("stock", Integer.class);
                e.toOne("shelf", "Shelf");
            })
            .entity("Stock", e -> keyed(e).table("article").attribute("stock", Integer.class))
            .build();

    ShownAsStoredTest() {
        super(MODEL);
    }

    @BeforeEach
    void fill() {
        sql(
                "insert into post (id, tags) values (1, 'red')",
                "insert into shelf (id) values (1)",
                "insert into article (id, stock, shelf_id) values (1, 5, 1), (2, 5, 1)",
                "insert into offer (shelf_id, article_id) values (1, 1), (1, 2)");
    }

    private static List<String> tags(EOEditingContext ec) {
        return ((Words) find(ec, "Post", 1).valueForKey("tags")).all();
    }

    @ParameterizedTest
    @EnumSource
    void aValueThatIsChangedInPlaceIsSavedOnceItIsSet(Route route, EOEditingContext ec, EOEditingContext other) {
        tags(ec).add("never set");
        ((Words) find(ec, "Post", 1).detachedCopy().get("tags")).all().add("detached");
        assertThat(tags(other)).containsExactly("red");
        route.save(ec, context -> {
            List<String> tags = tags(context);
            tags.add("blue");
            find(context, "Post", 1).takeValueForKey(new Words(tags), "tags");
            tags.add("too late");
        });
        assertThat(tags(ec)).containsExactly("red", "blue");
        assertThat(rows("select tags from post")).isEqualTo("red+blue");
    }

    @Test
    void aPlainFieldThatIsChangedInPlaceIsSaved(EOEditingContext ec) {
        EOPlainContext plain = new EOPlainContext(ec, EOPlainMapping.of().with(PlainPost.class, "Post"));
        plain.fetch(PlainPost.class, EOFetchSpecification.of("Post"))
                .get(0)
                .tags
                .all()
                .add("blue");
        plain.saveChanges();
        assertThat(rows("select tags from post")).isEqualTo("red+blue");
    }

    private static List<List<Object>> lists(EOEnterpriseObject shelf) {
        return List.of(ids(shelf, "articles"), ids(shelf, "offers"));
    }

    @ParameterizedTest
    @EnumSource
    void aRowThatLeavesItsRestrictionLeavesEveryListAndCanBeEditedBack(
            Route route, EOEditingContext ec, EOEditingContext other) {
        EOEnterpriseObject shelf = find(ec, "Shelf", 1);
        EOEnterpriseObject theirs = find(other, "Shelf", 1);
        EOEnterpriseObject article = find(ec, "Article", 1);
        assertThat(lists(shelf)).isEqualTo(lists(theirs)).containsOnly(List.of(1, 2));
        route.save(ec, context -> find(context, "Article", 1).takeValueForKey(0, "stock"));
        relock(other);
        assertThat(lists(shelf)).isEqualTo(lists(theirs)).containsOnly(List.of(2));
        assertThat(ec.objectWithPrimaryKeyValue("Article", 1)).isEmpty();
        assertThat(new EOEditingContext(ec).objectWithPrimaryKeyValue("Article", 1))
                .isEmpty();
        article.takeValueForKey(3, "stock");
        ec.saveChanges();
        relock(other);
        assertThat(lists(shelf)).isEqualTo(lists(theirs)).containsOnly(List.of(1, 2));
    }

    @Test
    void soDoesOneThatIsInsertedOutsideItOrMovedByATwinOrABulkUpdate(EOEditingContext ec) {
        EOEnterpriseObject shelf = find(ec, "Shelf", 1);
        EOEnterpriseObject outside = insert(ec, "Article", "id", 3, "stock", 0, "shelf", shelf);
        assertThat(ids(shelf, "articles")).containsExactly(1, 2, 3);
        ec.saveChanges();
        ec.bulkChanges().update(where("Article", "id = 2"), Map.of("stock", 0));
        assertThat(lists(shelf)).containsOnly(List.of(1));
        relock(ec);
        assertThatThrownBy(() -> outside.valueForKey("stock")).isInstanceOf(EOObjectNotFoundException.class);
        assertThat(lists(shelf)).containsOnly(List.of(1));
        find(ec, "Stock", 2).takeValueForKey(1, "stock");
        ec.saveChanges();
        assertThat(lists(shelf)).containsOnly(List.of(1, 2));
    }

    @Test
    void aClassWithoutEqualsIsComparedAsItIsStored(EOEditingContext ec) {
        sql("insert into draft (id, text) values (1, 'first')");
        EOEnterpriseObject draft = find(ec, "Draft", 1);
        draft.takeValueForKey(draft.valueForKey("text"), "text");
        assertThat(ec.hasChanges()).isFalse();
        draft.takeValueForKey(((StringBuilder) draft.valueForKey("text")).append('!'), "text");
        ec.refreshObject(draft);
        ec.saveChanges();
        assertThat(rows("select text from draft")).isEqualTo("first!");
    }
}
