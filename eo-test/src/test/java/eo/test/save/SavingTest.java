package eo.test.save;

import static eo.test.fixture.Library.author;
import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.newAuthor;
import static eo.test.fixture.Library.newBook;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import eo.control.EOConstraintException;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOGlobalID;
import eo.control.EOUsageException;
import eo.control.EOValidationException;
import eo.test.fixture.Author;
import eo.test.fixture.Book;
import eo.test.fixture.OnEveryDatabase;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SavingTest extends OnEveryDatabase {
    @Test
    void rowsGoInForeignKeyOrderAndInBatches(EOEditingContext ec) {
        asPeer(keysInHand -> newBook(keysInHand, "first", newAuthor(keysInHand, "first")));
        for (int i = 0; i < 30; i++) {
            Book book = newBook(ec, "b" + i, null);
            book.takeValueForKey(newAuthor(ec, "a" + i), "author");
        }
        book(ec, 1).takeValueForKey(ec.insertedObjects().get(1), "author");
        book(ec, 2).takeValueForKey(ec.insertedObjects().get(3), "author");

        assertThat(eo.statementsDuring(ec::saveChanges))
                .extracting(sql -> sql.toLowerCase(Locale.ROOT).replaceAll("(?s)(.*?)[\"`](\\w+).*", "$1$2"))
                .containsExactly("insert into author", "insert into book", "update book");
        assertThat(
                        stored(
                                "select count(*) from book join author a on a.id = author_id where substring(title, 2) = substring(name, 2)"))
                .isEqualTo(31L);
    }

    @Test
    void aChainIsInsertedFromItsRootAndDeletedFromItsEnd(EOEditingContext ec) {
        List<Author> chain =
                IntStream.range(0, 50).mapToObj(i -> newAuthor(ec, "a" + i)).collect(Collectors.toList());
        Collections.shuffle(chain, new Random(1));
        IntStream.range(1, 50).forEach(i -> chain.get(i).takeValueForKey(chain.get(i - 1), "mentor"));
        ec.saveChanges();
        assertThat(stored("select count(mentor_id) from author")).isEqualTo(50L);
        chain.forEach(ec::deleteObject);
        ec.saveChanges();
        assertThat(stored("select count(*) from author")).isEqualTo(3L);
    }

    @Test
    void deleteRulesRunAtTheSave(EOEditingContext ec) {
        ec.deleteObject(book(ec, 1));
        ec.deleteObject(author(ec, 2));
        ec.saveChanges();
        assertThat(eo.sql("select id from review")).containsExactly(List.of(3));
        assertThat(stored("select count(*) from book_tag where book_id = 1")).isEqualTo(0L);
        assertThat(book(ec, 3).valueForKey("author")).isNull();
        assertThat(stored("select author_id from book where id = 3")).isNull();
    }

    @Test
    void aFailedSaveChangesNothingAndCanBeRepeated(EOEditingContext ec) {
        Book emma = book(ec, 1);
        ec.deleteObject(emma);
        Author added = newAuthor(ec, "added");
        EOEnterpriseObject duplicate = ec.createAndInsertInstance("Tag");
        duplicate.takeValueForKey("poem", "code");

        assertThatThrownBy(ec::saveChanges)
                .isInstanceOf(EOConstraintException.class)
                .hasMessageContaining("unique")
                .hasMessageNotContaining("poem")
                .hasNoCause();

        assertThat(stored("select count(*) from review")).isEqualTo(3L);
        assertThat(ec.deletedObjects()).containsExactly(emma);
        assertThat(emma.valueForKey(Book.REVIEWS)).hasSize(2);
        assertThat(added.globalID().isTemporary()).isTrue();
        duplicate.takeValueForKey("novel", "code");
        ec.saveChanges();
        assertThat(stored("select count(*) from review")).isEqualTo(1L);
        assertThat(stored("select count(*) from author")).isEqualTo(4L);
    }

    @Test
    void allProblemsAreReportedTogetherBeforeAnyWrite(EOEditingContext ec) {
        newAuthor(ec, "x".repeat(41));
        ec.createAndInsertInstance("Review");
        book(ec, 3).takeValueForKey(-1, "pages");
        book(ec, 3).takeValueForKey(new BigDecimal("99999999.999"), "price");
        ec.deleteObject(author(ec, 1));

        List<String> statements = eo.statementsDuring(() -> assertThat(
                        catchThrowableOfType(EOValidationException.class, ec::saveChanges)
                                .problems())
                .extracting(problem -> problem.object().entityName() + "." + problem.key())
                .containsExactlyInAnyOrder("Author.name", "Review.book", "Book.pages", "Book.price", "Author.pupils"));

        assertThat(statements).allMatch(sql -> sql.startsWith("select"));
        assertThat(book(ec, 1).valueForKey("author")).isNotNull();
    }

    @Test
    void aValidationHookMayEditButNotSave(EOEditingContext ec) {
        Book emma = book(ec, 1);
        emma.setTitle("edited");
        emma.onValidate = ec::saveChanges;
        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOUsageException.class);
        emma.onValidate = () -> ec.deleteObject(book(ec, 3));
        ec.saveChanges();
        assertThat(stored("select count(*) from review where id = 3")).isEqualTo(0L);
    }

    @Test
    void aKeyCanBeDeletedAndInsertedInOneSave(EOEditingContext ec) {
        EOEnterpriseObject again = ec.createAndInsertInstance("Counter");
        again.takeValueForKey(1, "id");
        again.takeValueForKey(9, "hits");
        ec.deleteObject(find(ec, "Counter", 1));
        ec.saveChanges();
        assertThat(find(ec, "Counter", 1)).isSameAs(again);
        assertThat(stored("select hits from counter where id = 1")).isEqualTo(9);
    }

    @Test
    void generatedKeysStepAroundRowsThatOthersStored(EOEditingContext ec) {
        newAuthor(ec, "takes a block");
        ec.saveChanges();
        eo.sql("insert into author(id, name) values (5, 'inside the block'), (500, 'beyond it')");
        Author author = newAuthor(ec, "next");
        ec.saveChanges();
        assertThat(author.globalID()).isEqualTo(EOGlobalID.of("Author", 501));
    }
}
