package manual.cookbook;

import static org.assertj.core.api.Assertions.assertThat;

import eo.access.EOStack;
import eo.control.EOCondition;
import eo.control.EOEditingContext;
import eo.control.EOFetchSpecification;
import eo.test.EOExtension;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class TypedKeysTest {
    @RegisterExtension
    final EOExtension eo = EOExtension.forModel(Library.MODEL);

    @Test
    void aConditionKnowsItsEntity(EOEditingContext ec) {
        // @start finders
        Book emma = Book.create(ec, "Emma"); // takes the required values
        emma.setAuthor(Author.create(ec, "Austen"));
        emma.setCopies(3);
        ec.saveChanges();

        assertThat(Book.count(ec, Book.COPIES.gt(1))).isEqualTo(1);
        assertThat(Book.fetchOne(ec, Book.TITLE.eq("Emma"))).contains(emma);
        assertThat(Book.fetchByKey(ec, 1)).contains(emma);
        // @end

        // @start condition
        EOCondition<Book> inStock = Book.AUTHOR.dot(Author.NAME).eq("Austen").and(Book.COPIES.gt(0));
        List<Book> books = Book.fetch(ec, inStock);
        // @end
        assertThat(books).containsExactly(emma);
    }

    @Test
    void aWorkerTakesEachJob(EOStack stack) {
        eo.sql("insert into book(id, title) select x, 'Untold' from system_range(1, 25)");

        // @start worker
        EOFetchSpecification<Book> uncounted =
                Book.where(Book.COPIES.isNull()).limit(10).skippingLockedRows();

        boolean found;
        do {
            EOEditingContext ec = stack.newEditingContext();
            found = ec.withLock(() -> {
                List<Book> mine = ec.objectsWithFetchSpecification(uncounted);
                mine.forEach(book -> book.setCopies(0)); // the work, which takes the row out of the query
                ec.saveChanges();
                return !mine.isEmpty();
            });
        } while (found);
        // @end
        assertThat(eo.sql("select count(*) from book where copies = 0")).containsExactly(List.of(25L));
    }
}
