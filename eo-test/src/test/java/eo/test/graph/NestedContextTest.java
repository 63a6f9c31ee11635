package eo.test.graph;

import static eo.test.fixture.Library.BOOKS;
import static eo.test.fixture.Library.author;
import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.increment;
import static eo.test.fixture.Library.newAuthor;
import static eo.test.fixture.Library.newBook;
import static eo.test.fixture.Library.relock;
import static eo.test.fixture.Library.titles;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import eo.control.EOConflict;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOOptimisticLockException;
import eo.control.EOValidationException;
import eo.test.fixture.Author;
import eo.test.fixture.Book;
import eo.test.fixture.OnEveryDatabase;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NestedContextTest extends OnEveryDatabase {
    @Test
    void aChildSeesItsParentsUnsavedState(EOEditingContext parent) {
        book(parent, 1).setTitle("edited");
        parent.deleteObject(book(parent, 2));
        Book added = newBook(parent, "added", author(parent, 1));
        added.addObjectToBothSidesOfRelationshipWithKey(find(parent, "Tag", "poem"), "tags");

        EOEditingContext child = new EOEditingContext(new EOEditingContext(parent));

        assertThat(titles(author(child, 1).books())).containsExactly("edited", "added");
        assertThat(child.objectWithPrimaryKeyValue("Book", 2)).isEmpty();
        assertThat(titles(child.objectsWithFetchSpecification(BOOKS))).containsExactly("Beowulf", "edited", "Villette");
        assertThat(child.localInstanceOfObject(added).valueForKeyPath("tags.code"))
                .isEqualTo(List.of("poem"));
        assertThat(child.hasChanges()).isFalse();
    }

    @Test
    void aChildSavesIntoItsParentAlone(EOEditingContext parent) {
        EOEditingContext child = new EOEditingContext(parent);
        Book added = newBook(child, "added", newAuthor(child, "Dickens"));
        book(child, 2).setTitle("edited");
        child.deleteObject(book(child, 1));
        assertThat(parent.hasChanges()).isFalse();

        assertThat(eo.statementsDuring(child::saveChanges)).allMatch(sql -> sql.startsWith("select"));

        assertThat(child.hasChanges()).isFalse();
        assertThat(parent.localInstanceOfObject(added).valueForKeyPath("author.books.title"))
                .isEqualTo(List.of("added"));
        parent.saveChanges();
        assertThat(eo.sql("select title from book order by id"))
                .containsExactly(List.of("edited"), List.of("Villette"), List.of("Beowulf"), List.of("added"));
        assertThat(added.globalID().isTemporary()).isFalse();
        assertThat(child.faultForGlobalID(added.globalID())).isSameAs(added);
    }

    @Test
    void aChildGoesOnEditingAfterItsParentsSave(EOEditingContext parent) {
        EOEditingContext child = new EOEditingContext(parent);
        Book added = newBook(child, "first", newAuthor(child, "Dickens"));
        EOEnterpriseObject counter = find(child, "VersionedCounter", 1);
        for (int round = 0; round < 3; round++) {
            added.setTitle("round " + round);
            increment(counter);
            child.saveChanges();
            parent.saveChanges();
        }
        assertThat(eo.sql("select hits, version from versioned_counter")).containsExactly(List.of(3, 4L));
        assertThat(stored("select title from book join author a on a.id = author_id where name = 'Dickens'"))
                .isEqualTo("round 2");
    }

    @Test
    void aChildCanBeThrownAway(EOEditingContext parent) {
        try (EOEditingContext child = new EOEditingContext(parent)) {
            newBook(child, "never", author(child, 3));
            book(child, 1).setTitle("never");
        }
        assertThat(parent.hasChanges()).isFalse();
        assertThat(author(parent, 3).books()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"parent", "sibling", "peer"})
    void aChildWhoseParentHasMovedOnConflicts(String mover, EOEditingContext parent) {
        EOEditingContext child = new EOEditingContext(parent);
        EOEnterpriseObject counter = find(child, "VersionedCounter", 1);
        increment(counter);
        Consumer<EOEditingContext> move = ec -> find(ec, "VersionedCounter", 1).takeValueForKey(7, "hits");
        if (mover.equals("peer")) {
            asPeer(move);
            relock(parent);
        } else if (mover.equals("parent")) {
            move.accept(parent);
        } else {
            EOEditingContext sibling = new EOEditingContext(parent);
            move.accept(sibling);
            sibling.saveChanges();
        }

        EOConflict conflict = catchThrowableOfType(EOOptimisticLockException.class, child::saveChanges)
                .conflicts()
                .get(0);

        assertThat(conflict.stored().orElseThrow().valueForKey("hits")).isEqualTo(7);
        child.revert();
        increment(counter);
        child.saveChanges();
        assertThat(find(parent, "VersionedCounter", 1).valueForKey("hits")).isEqualTo(8);
    }

    @Test
    void theWholeFamilyCatchesUpTogether(EOEditingContext parent) {
        EOEditingContext reader = new EOEditingContext(parent);
        List<Book> books = author(reader, 1).books();
        assertThat(books).hasSize(2);
        EOEditingContext writer = new EOEditingContext(parent);
        newBook(writer, "sibling's", author(writer, 1));
        writer.saveChanges();
        asPeer(peer -> book(peer, 1).setTitle("peer's"));
        assertThat(titles(books)).containsExactly("Emma", "Persuasion");

        parent.unlock();
        writer.lock();

        assertThat(titles(books)).containsExactly("peer's", "Persuasion", "sibling's");
    }

    @Test
    void validationWaitsForTheDatabaseSave(EOEditingContext parent) {
        Author nameless = parent.createAndInsertInstance(Author.class);
        EOEditingContext child = new EOEditingContext(parent);
        newBook(child, "related", child.localInstanceOfObject(nameless));
        child.saveChanges();
        assertThat(titles(nameless.books())).containsExactly("related");
        assertThatThrownBy(parent::saveChanges)
                .isInstanceOf(EOValidationException.class)
                .hasMessageContaining("name needs a value");
    }

    @Test
    void aLinkToWhatTheParentDroppedIsRefused(EOEditingContext parent) {
        EOEditingContext child = new EOEditingContext(parent);
        newBook(child, "orphan", child.localInstanceOfObject(newAuthor(parent, "dropped")));
        parent.revert();
        assertThatThrownBy(child::saveChanges)
                .isInstanceOf(EOValidationException.class)
                .hasMessageContaining("dropped");
        assertThat(parent.hasChanges()).isFalse();
        assertThat(child.insertedObjects()).hasSize(1);
    }

    @Test
    void aChildClearsALinkThatItsParentHasSavedMeanwhile(EOEditingContext parent) {
        book(parent, 4).takeValueForKey(newAuthor(parent, "new"), "author");
        EOEditingContext child = new EOEditingContext(parent);
        book(child, 4).takeValueForKey(null, "author");
        List.of(parent, child, parent).forEach(EOEditingContext::saveChanges);
        assertThat(stored("select author_id from book where id = 4")).isNull();
    }

    @Test
    void aChildCannotChangeAKeyThatItsParentHasStoredMeanwhile(EOEditingContext parent) {
        EOEnterpriseObject tag = parent.createAndInsertInstance("Tag");
        tag.takeValueForKey("a", "code");
        EOEditingContext child = new EOEditingContext(parent);
        child.localInstanceOfObject(tag).takeValueForKey("b", "code");
        parent.saveChanges();
        assertThatThrownBy(child::saveChanges).hasMessageContaining("stored primary key");
    }

    @Test
    void aChildsFailedSaveLeavesItsParentsBaseline(EOEditingContext parent) {
        Book emma = book(parent, 1);
        asPeer(peer -> book(peer, 1).setTitle("peer's"));
        EOEditingContext child = new EOEditingContext(parent);
        child.expectBaseline(book(child, 1), "outdated");
        assertThatThrownBy(child::saveChanges).isInstanceOf(EOOptimisticLockException.class);
        emma.setTitle("Emma II");
        assertThatThrownBy(parent::saveChanges).isInstanceOf(EOOptimisticLockException.class);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aLinkMadeByParentAndChildIsStoredOnce(boolean parentSavesFirst, EOEditingContext parent) {
        EOEditingContext child = new EOEditingContext(parent);
        List.of(child, parent)
                .forEach(ec -> book(ec, 2).addObjectToBothSidesOfRelationshipWithKey(find(ec, "Tag", "poem"), "tags"));
        (parentSavesFirst ? List.of(parent, child, parent) : List.of(child, parent))
                .forEach(EOEditingContext::saveChanges);
        assertThat(stored("select count(*) from book_tag where book_id = 2")).isEqualTo(1L);
    }

    @Test
    void nestingHasALimit(EOEditingContext root) {
        EOEditingContext deepest = Stream.iterate(root, EOEditingContext::new)
                .skip(256)
                .findFirst()
                .orElseThrow();
        assertThat(book(deepest, 1).title()).isEqualTo("Emma");
        assertThatThrownBy(() -> new EOEditingContext(deepest)).hasMessageContaining("256");
    }
}
