package eo.test;

import eo.access.EOEntity;
import eo.access.EOModel;
import eo.access.EOStack;
import eo.control.EODeleteRule;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Consumer;

/** The model of the whole-stack tests, and a few rows. */
final class Library {
    static final EOModel MODEL = EOModel.builder("Library")
            .entity(Author.class, Author::new, e -> {
                e.primaryKey("id", Integer.class);
                e.attribute("name", String.class).width(40).required();
                e.attribute("born", LocalDate.class);
                e.toOne("mentor", "Author");
                e.toMany("pupils", "Author", "mentor").deleteRule(EODeleteRule.DENY);
                e.toMany("books", "Book", "author");
            })
            .entity(Book.class, Book::new, e -> {
                e.primaryKey("id", Long.class);
                e.attribute("title", String.class);
                e.attribute("pages", Integer.class);
                e.attribute("price", BigDecimal.class).precision(10, 2);
                e.attribute("cover", byte[].class);
                // Wider than the key that it points at.
                e.attribute("authorId", Long.class).hidden();
                e.toOne("author", "Author").foreignKey("authorId");
                e.toMany("reviews", "Review", "book").deleteRule(EODeleteRule.CASCADE);
                e.manyToMany("tags", "Tag", "book_tag");
            })
            .entity("Review", e -> {
                e.primaryKey("id", Integer.class);
                e.attribute("stars", Integer.class);
                e.toOne("book", "Book").required();
            })
            .entity("Tag", e -> {
                e.primaryKey("code", String.class).width(20);
                e.manyToMany("books", "Book", "book_tag");
            })
            .entity("Counter", Library::counter)
            .entity("VersionedCounter", e -> counter(e).version("version"))
            .entity("LooseCounter", e -> counter(e).lockOn("hits"))
            .build();

    static final EOFetchSpecification<Book> BOOKS =
            EOFetchSpecification.of(Book.class).orderBy(Book.TITLE.ascending());

    private Library() {}

    private static EOEntity.Builder counter(EOEntity.Builder e) {
        e.primaryKey("id", Integer.class).assigned();
        e.attribute("hits", Integer.class).required();
        e.attribute("note", String.class);
        return e;
    }

    static void fill(EOExtension eo) {
        eo.sql(
                "insert into author(id, name, mentor_id) values (1, 'Austen', null), (2, 'Bronte', 1), (3, 'Cather', null)");
        eo.sql(
                "insert into book(id, title, pages, price, cover, author_id) values (1, 'Emma', 400, 0.99, ?, 1),"
                        + " (2, 'Persuasion', 250, 5, null, 1), (3, 'Villette', 600, null, null, 2), (4, 'Beowulf', null, 2.5, null, null)",
                (Object) new byte[] {1, 2});
        eo.sql("insert into review(id, stars, book_id) values (1, 5, 1), (2, 2, 1), (3, 4, 3)");
        eo.sql("insert into tag values ('classic'), ('poem')");
        eo.sql("insert into book_tag(book_id, tag_id) values (1, 'classic'), (4, 'classic'), (4, 'poem')");
        eo.sql("insert into counter(id, hits) values (1, 0), (2, 0)");
        eo.sql("insert into versioned_counter(id, hits, version) values (1, 0, 1)");
        eo.sql("insert into loose_counter(id, hits) values (1, 0)");
    }

    /** The tables of books and authors alone, without keys between them, and with five books to an author. */
    static void createManyBooks(WatchedDatabase scratch, Database database, int books) {
        for (String sql : List.of(
                "create table author(id int primary key, name varchar(40), born date, mentor_id int)",
                "create table book(id bigint primary key, title varchar(40), pages int, price decimal(10, 2), cover "
                        + database.pick("varbinary", "bytea", "blob") + ", author_id bigint)",
                "insert into author(id, name) select x, 'author' from " + database.series(0, books / 5 - 1),
                "insert into book(id, title, author_id) select x, 'title', floor((x - 1) / 5) from "
                        + database.series(1, books))) {
            scratch.run(sql, new Object[0]);
        }
    }

    static Author author(EOEditingContext ec, int id) {
        return ec.objectWithPrimaryKeyValue(Author.class, id).orElseThrow();
    }

    static Book book(EOEditingContext ec, int id) {
        return ec.objectWithPrimaryKeyValue(Book.class, id).orElseThrow();
    }

    static EOEnterpriseObject find(EOEditingContext ec, String entity, Object key) {
        return ec.objectWithPrimaryKeyValue(entity, key).orElseThrow();
    }

    static Author newAuthor(EOEditingContext ec, String name) {
        Author author = ec.createAndInsertInstance(Author.class);
        author.takeValueForKey(name, Author.NAME);
        return author;
    }

    static Book newBook(EOEditingContext ec, String title, Author author) {
        Book book = ec.createAndInsertInstance(Book.class);
        book.setTitle(title);
        book.takeValueForKey(author, Book.AUTHOR);
        return book;
    }

    static List<String> titles(List<Book> books) {
        return books.stream().map(Book::title).toList();
    }

    static void increment(EOEnterpriseObject counter) {
        counter.takeValueForKey((Integer) counter.valueForKey("hits") + 1, "hits");
    }

    /** Edits and saves in a context of its own. */
    static void asPeer(EOStack stack, Consumer<EOEditingContext> edit) {
        EOEditingContext peer = stack.newEditingContext();
        peer.withLock(() -> {
            edit.accept(peer);
            peer.saveChanges();
        });
    }

    /** Ends the hold and starts the next. */
    static void relock(EOEditingContext ec) {
        ec.unlock();
        ec.lock();
    }
}
