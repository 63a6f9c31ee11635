package eo.test.graph;

import static eo.test.fixture.Library.author;
import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.newAuthor;
import static eo.test.fixture.Library.newBook;
import static eo.test.fixture.Library.titles;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOGlobalID;
import eo.control.EOModelException;
import eo.control.EOObjectNotFoundException;
import eo.control.EOUnknownKeyException;
import eo.control.EOUsageException;
import eo.control.EOValidationException;
import eo.test.fixture.Author;
import eo.test.fixture.Book;
import eo.test.fixture.OnEveryDatabase;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ObjectGraphTest extends OnEveryDatabase {
    @Test
    void oneRowIsOneObjectWhateverTheKeysClass(EOEditingContext ec) {
        Author austen = author(ec, 1);
        assertThat(List.of(
                        book(ec, 1).valueForKey("author"),
                        find(ec, "Author", 1L),
                        find(ec, "Author", new BigDecimal("1.0")),
                        find(ec, "Author", Map.of("id", (short) 1)),
                        ec.faultForGlobalID(EOGlobalID.of("Author", 1L)),
                        ec.objectsWithFetchSpecification(
                                        EOFetchSpecification.of("Author").where(Author.NAME.eq("Austen")))
                                .get(0)))
                .allMatch(object -> object == austen);
        assertThat(ec.objectWithPrimaryKeyValue("Author", 1L << 40)).isEmpty();
        assertThat(ec.objectWithPrimaryKeyValue("BookTag", List.of(4, "poem"))).isPresent();
        assertThatThrownBy(() -> find(ec, "Author", "1")).isInstanceOf(EOUsageException.class);
    }

    @Test
    void aTemporaryIDFindsItsObjectAfterTheSave(EOEditingContext ec, EOEditingContext other) {
        Author author = newAuthor(ec, "Dickens");
        EOGlobalID temporary = author.globalID();
        assertThat(temporary.isTemporary()).isTrue();
        assertThatThrownBy(() -> other.localInstanceOfObject(author)).hasMessageContaining("has not been saved");
        ec.saveChanges();
        assertThat(author.globalID()).isEqualTo(EOGlobalID.of("Author", 4));
        assertThat(ec.faultForGlobalID(temporary)).isSameAs(author);
        assertThat(other.faultForGlobalID(temporary).valueForKey("name")).isEqualTo("Dickens");
    }

    @Test
    void keyPathsReadAndWrite(EOEditingContext ec) {
        assertThat(book(ec, 3).valueForKey(Book.AUTHOR.dot(Author.MENTOR).dot(Author.NAME)))
                .isEqualTo("Austen");
        assertThat(book(ec, 4).valueForKeyPath("author.name")).isNull();
        assertThat(author(ec, 1).valueForKeyPath("books.reviews.stars")).isEqualTo(List.of(5, 2));
        book(ec, 3).takeValueForKeyPath("Currer", "author.name");
        assertThat(author(ec, 2).valueForKey("name")).isEqualTo("Currer");
        assertThatThrownBy(() -> book(ec, 4).valueForKeyPath("author.nmae"))
                .isInstanceOf(EOUnknownKeyException.class)
                .hasMessageContaining("'name'?");
        assertThatThrownBy(() -> book(ec, 4).valueForKey("id")).hasMessageContaining("hidden");
    }

    @Test
    void changesAreTrackedAndReverted(EOEditingContext ec) {
        Book emma = book(ec, 1);
        emma.setTitle("x");
        emma.setTitle("Emma");
        emma.takeValueForKey(new BigDecimal("0.990"), "price");
        ec.deleteObject(newAuthor(ec, "brief"));
        emma.takeValueForKey(List.of(), "tags");
        emma.takeValueForKey(List.of(find(ec, "Tag", "classic")), "tags");
        assertThat(ec.hasChanges()).isFalse();

        emma.takeValueForKey(author(ec, 3), "author");
        Book added = newBook(ec, "added", author(ec, 1));
        Book deleted = book(ec, 2);
        ec.deleteObject(deleted);
        assertThat(ec.updatedObjects()).containsExactly(emma);
        assertThat(ec.insertedObjects()).containsExactly(added);
        assertThat(ec.deletedObjects()).containsExactly(deleted);
        assertThat(author(ec, 1).books()).containsExactly(added);

        ec.revert();

        assertThat(ec.hasChanges()).isFalse();
        assertThat(author(ec, 1).books()).containsExactlyInAnyOrder(emma, deleted);
        assertThat(author(ec, 3).books()).isEmpty();
        assertThat(added.editingContext()).isNull();
        assertThatThrownBy(added::title).isInstanceOf(EOObjectNotFoundException.class);
    }

    @Test
    void insertObjectTakesANewOrADeletedObject(EOEditingContext ec) {
        Book book = new Book();
        assertThatThrownBy(() -> book.setTitle("early")).hasMessageContaining("insertObject");
        ec.insertObject(book);
        assertThat(book.valueForKey("pages")).isEqualTo(1);
        Book emma = book(ec, 1);
        ec.deleteObject(emma);
        assertThatThrownBy(() -> emma.setTitle("late")).hasMessageContaining("is deleted");
        ec.insertObject(emma);
        ec.saveChanges();
        assertThat(stored("select count(*) from book")).isEqualTo(5L);
    }

    @Test
    void eitherSideOfARelationshipSetsTheOther(EOEditingContext ec) {
        Author austen = author(ec, 1);
        Author cather = author(ec, 3);
        for (Book book : austen.books()) {
            cather.addObjectToBothSidesOfRelationshipWithKey(book, "books");
        }
        assertThat(austen.books()).isEmpty();
        assertThat(book(ec, 1).valueForKey("author")).isSameAs(cather);
        austen.removeObjectFromBothSidesOfRelationshipWithKey(book(ec, 1), "books");
        cather.takeValueForKey(List.of(book(ec, 1), book(ec, 4)), "books");
        ec.saveChanges();
        assertThat(eo.sql("select id from book where author_id = 3")).containsExactly(List.of(1L), List.of(4L));
        assertThat(book(ec, 2).valueForKey("author")).isNull();
        assertThatThrownBy(() -> cather.books().add(book(ec, 2))).hasMessageContaining("addObjectToBothSides");
    }

    @Test
    void settingAToOneLoadsNoInverse(EOEditingContext ec) {
        eo.sql("insert into book(id, author_id) select x, 3 from " + database.series(100, 20_099));
        Book emma = book(ec, 1);
        Author cather = (Author) ec.faultForGlobalID(EOGlobalID.of("Author", 3));
        eo.assertStatementCount(0, () -> {
            emma.takeValueForKey(cather, "author");
            cather.addObjectToBothSidesOfRelationshipWithKey(newBook(ec, "new", null), "books");
        });
        assertThat(cather.books().size()).isEqualTo(20_002);
        assertThat(cather.books().contains(emma)).isTrue();
        assertThat(titles(author(ec, 1).books())).containsExactly("Persuasion");
    }

    @Test
    void aManyToManyKeepsItsJoinRows(EOEditingContext ec) {
        EOEnterpriseObject classic = find(ec, "Tag", "classic");
        assertThat(classic.valueForKeyPath("books.title")).isEqualTo(List.of("Emma", "Beowulf"));
        Book added = newBook(ec, "added", null);
        EOEnterpriseObject fresh = ec.createAndInsertInstance("Tag");
        added.takeValueForKey(List.of(classic, fresh), "tags");
        fresh.takeValueForKey("fresh", "code");
        classic.addObjectToBothSidesOfRelationshipWithKey(added, "books");
        classic.removeObjectFromBothSidesOfRelationshipWithKey(book(ec, 1), "books");
        classic.removeObjectFromBothSidesOfRelationshipWithKey(book(ec, 4), "books");
        book(ec, 4).addObjectToBothSidesOfRelationshipWithKey(classic, "tags");
        assertThat(book(ec, 1).valueForKey(Book.TAGS)).isEmpty();
        assertThat(classic.valueForKeyPath("books.title")).isEqualTo(List.of("added", "Beowulf"));

        ec.saveChanges();

        assertThat(eo.sql("select concat(book_id, tag_id) from book_tag order by 1"))
                .containsExactly(List.of("4classic"), List.of("4poem"), List.of("5classic"), List.of("5fresh"));
        ec.deleteObject(added);
        assertThat(classic.valueForKeyPath("books.title")).isEqualTo(List.of("Beowulf"));
    }

    @Test
    void aWrongValueIsRefusedAndChangesNothing(EOEditingContext ec, EOEditingContext other) {
        Book emma = book(ec, 1);
        assertThatThrownBy(() -> emma.takeValueForKey("many", "pages"))
                .isInstanceOf(EOValidationException.class)
                .hasMessageContainingAll("pages", "Integer");
        assertThatThrownBy(() -> emma.takeValueForKey(1.5, "pages")).isInstanceOf(EOValidationException.class);
        assertThatThrownBy(() -> emma.takeValueForKey(book(ec, 2), "author")).hasMessageContaining("Author objects");
        assertThatThrownBy(() -> emma.takeValueForKey(author(other, 2), "author"))
                .hasMessageContaining("localInstanceOfObject");
        assertThatThrownBy(() -> find(ec, "Tag", "poem").takeValueForKey("verse", "code"))
                .hasMessageContaining("primary key");
        assertThatThrownBy(() -> ec.createAndInsertInstance("Boook"))
                .isInstanceOf(EOModelException.class)
                .hasMessageContaining("'Book'?");
        assertThat(ec.hasChanges()).isFalse();
    }

    @Test
    void changingAByteArrayChangesNoObject(EOEditingContext ec, EOEditingContext other) {
        ((byte[]) book(ec, 1).valueForKey("cover"))[0] = 9;
        byte[] given = {3, 4};
        book(ec, 2).takeValueForKey(given, "cover");
        given[0] = 9;
        assertThat(book(ec, 1).valueForKey("cover")).isEqualTo(new byte[] {1, 2});
        assertThat(book(other, 1).valueForKey("cover")).isEqualTo(new byte[] {1, 2});
        assertThat(book(ec, 2).valueForKey("cover")).isEqualTo(new byte[] {3, 4});
    }
}
