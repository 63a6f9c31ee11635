package eo.test.query;

import static org.assertj.core.api.Assertions.assertThat;

import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOListKey;
import eo.control.EONumberKey;
import eo.control.EOObjectKey;
import eo.control.EOQualifier;
import eo.control.EOSortOrdering;
import eo.control.EOTextKey;
import eo.test.fixture.Author;
import eo.test.fixture.Book;
import eo.test.fixture.Library;
import eo.test.fixture.OnEveryDatabase;
import java.util.List;

/** A test on the filled library, with typed keys for it. */
abstract class QueryCase extends OnEveryDatabase {
    static final EOFetchSpecification<Author> AUTHORS =
            EOFetchSpecification.of(Author.class).orderBy(EOSortOrdering.ascending("name"));
    static final EOFetchSpecification<Book> BOOKS = Library.BOOKS;
    static final EOTextKey<Author> NAME = EOTextKey.of("name");
    static final EOListKey<Author, Book> WORKS = EOListKey.of("books");
    static final EOTextKey<Book> TITLE = EOTextKey.of("title");
    static final EONumberKey<Book> PAGES = EONumberKey.of("pages");
    static final EONumberKey<Book> PRICE = EONumberKey.of("price");
    static final EOObjectKey<Book, Author> AUTHOR = EOObjectKey.of("author");

    static EOQualifier format(String format, Object... arguments) {
        return EOQualifier.qualifierWithQualifierFormat(format, arguments);
    }

    static List<Object> namesOf(List<? extends EOEnterpriseObject> objects) {
        return objects.stream()
                .map(object -> object.valueForKey(object instanceof Book ? "title" : "name"))
                .toList();
    }

    /** In SQL and in memory. */
    static <T extends EOEnterpriseObject> void assertMatches(
            EOEditingContext ec, EOFetchSpecification<T> all, EOQualifier qualifier, Object... names) {
        assertThat(namesOf(ec.objectsWithFetchSpecification(all.where(qualifier))))
                .as("%s in SQL", qualifier)
                .containsExactly(names);
        assertThat(namesOf(qualifier.filter(ec.objectsWithFetchSpecification(all))))
                .as("%s in memory", qualifier)
                .containsExactly(names);
    }
}
