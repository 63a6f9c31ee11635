package eo.test.save;

import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.newAuthor;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOMergePolicy;
import eo.control.EOValidationException;
import eo.control.EOValidationException.Problem;
import eo.test.fixture.Book;
import eo.test.fixture.Library;
import eo.test.fixture.OnEveryDatabase;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Rules that are given to the stack. */
class ValidatorTest extends OnEveryDatabase {
    private final List<EOEnterpriseObject> seen = new ArrayList<>();

    private EOEditingContext lockedContext() {
        return lockedOn(closedLater(EOStack.builder()
                .model(Library.MODEL)
                .dataSource(eo.dataSource())
                .validator(object -> {
                    seen.add(object);
                    return List.of();
                })
                .validator(object -> object instanceof Book book
                                && book.title().startsWith("Short")
                                && book.valueForKey(Book.PAGES) != 1
                        ? List.of(new Problem(book, "", "is not short"))
                        : List.of())));
    }

    @Test
    void theirProblemsAreReportedWithTheModelsAndTheObjects() {
        EOEditingContext ec = lockedContext();
        book(ec, 1).setTitle("Short");
        book(ec, 1).takeValueForKey(-1, Book.PAGES);
        newAuthor(ec, null);
        EOValidationException error = catchThrowableOfType(EOValidationException.class, ec::saveChanges);
        assertThat(error.problems()).extracting(Problem::key).containsExactlyInAnyOrder("", "pages", "name");
        assertThat(error).hasMessageContaining("Book[1]: is not short");
        assertThat(column("select title from book")).doesNotContain("Short");
    }

    @Test
    void theySeeOnlyNewAndEditedObjects() {
        EOEditingContext ec = lockedContext();
        book(ec, 1).setTitle("Long");
        book(ec, 2).title();
        ec.deleteObject(book(ec, 4));
        EOEnterpriseObject author = newAuthor(ec, "Willa");
        ec.saveChanges();
        assertThat(seen).containsExactlyInAnyOrder(book(ec, 1), author);
    }

    @Test
    void theyAlsoHoldForChildrenFlushesAndWriteBehind() {
        EOEditingContext ec = lockedContext();
        EOEditingContext child = new EOEditingContext(ec);
        book(child, 1).setTitle("Short");
        child.saveChanges();
        assertThatThrownBy(ec::flushChanges).isInstanceOf(EOValidationException.class);
        assertThatThrownBy(ec::saveChangesAsync).isInstanceOf(EOValidationException.class);
    }

    @Test
    void theySeeWhatAMergeMakesOfARow() {
        eo.sql("update book set pages = 1");
        EOEditingContext ec = lockedContext();
        ec.setMergePolicy(EOMergePolicy.DISJOINT);
        book(ec, 1).setTitle("Short");
        Library.asPeer(eo.stack(), peer -> book(peer, 1).takeValueForKey(900, Book.PAGES));
        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOValidationException.class);
    }

    @Test
    void aRuleThatTripsOverAMissingValueGivesWayToTheModels() {
        EOEditingContext ec = lockedOn(closedLater(EOStack.builder()
                .model(Library.MODEL)
                .dataSource(eo.dataSource())
                .validator(object -> {
                    throw new IllegalStateException("It has tripped.");
                })));
        EOEnterpriseObject author = newAuthor(ec, null);
        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOValidationException.class);
        author.takeValueForKey("Willa", "name");
        assertThatThrownBy(ec::saveChanges).hasMessage("It has tripped.");
    }
}
