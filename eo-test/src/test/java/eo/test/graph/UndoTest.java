package eo.test.graph;

import static eo.test.fixture.Library.author;
import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.increment;
import static eo.test.fixture.Library.newBook;
import static eo.test.fixture.Library.relock;
import static eo.test.fixture.Library.titles;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.control.EOEditingContext;
import eo.control.EOOptimisticLockException;
import eo.test.fixture.Author;
import eo.test.fixture.Book;
import eo.test.fixture.LibraryCase;
import java.util.List;
import org.junit.jupiter.api.Test;

class UndoTest extends LibraryCase {
    @Test
    void undoIsOffByDefaultAndBounded(EOEditingContext ec) {
        Book emma = book(ec, 1);
        emma.setTitle("0");
        assertThat(ec.undo()).isFalse();
        ec.setLevelsOfUndo(2);
        List.of("1", "2", "3").forEach(emma::setTitle);
        assertThat(List.of(ec.undo(), ec.undo(), ec.undo())).containsExactly(true, true, false);
        assertThat(emma.title()).isEqualTo("1");
        emma.setTitle("branch");
        assertThat(ec.redo()).isFalse();
        ec.saveChanges();
        assertThat(ec.undo()).isFalse();
    }

    @Test
    void aGroupCoversInsertsDeletesAndLinks(EOEditingContext ec) {
        ec.setLevelsOfUndo(5);
        Author austen = author(ec, 1);
        ec.undoGroup(() -> {
            newBook(ec, "added", austen).addObjectToBothSidesOfRelationshipWithKey(find(ec, "Tag", "poem"), "tags");
            ec.deleteObject(book(ec, 2));
        });

        ec.undo();
        assertThat(ec.hasChanges()).isFalse();
        assertThat(titles(austen.books())).containsExactly("Emma", "Persuasion");

        ec.redo();
        assertThat(titles(austen.books())).containsExactly("Emma", "added");
        ec.saveChanges();
        assertThat(stored("select count(*) from book_tag where book_id = 5")).isEqualTo(1L);
    }

    @Test
    void aRedoOverAPeersSaveConflicts(EOEditingContext ec) {
        ec.setLevelsOfUndo(1);
        increment(find(ec, "Counter", 1));
        ec.undo();
        asPeer(peer -> find(peer, "Counter", 1).takeValueForKey(7, "hits"));
        relock(ec);
        assertThat(find(ec, "Counter", 1).valueForKey("hits")).isEqualTo(7);
        ec.redo();
        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOOptimisticLockException.class);
    }
}
