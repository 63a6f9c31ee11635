package eo.test;

import eo.control.EOGenericRecord;
import eo.control.EOKey;
import eo.control.EOToManyKey;
import java.util.List;

public class Author extends EOGenericRecord {
    public static final EOKey<Author, String> NAME = EOKey.of("name");
    public static final EOKey<Author, Author> MENTOR = EOKey.of("mentor");
    public static final EOToManyKey<Author, Book> BOOKS = EOToManyKey.of("books");

    public List<Book> books() {
        return valueForKey(BOOKS);
    }
}
