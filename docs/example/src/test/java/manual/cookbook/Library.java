package manual.cookbook;

import eo.access.EOModel;
import java.math.BigDecimal;
import java.time.LocalDate;

final class Library {
    // @start model
    static final EOModel MODEL = EOModel.builder("Cookbook")
            .entity("Author", e -> {
                e.primaryKey("id", Long.class);
                e.attribute("name", String.class).required();
                e.toMany("books", "Book", "author");
            })
            .entity("Book", e -> {
                e.primaryKey("id", Long.class);
                e.attribute("title", String.class).required();
                e.attribute("copies", Integer.class);
                e.attribute("price", BigDecimal.class).precision(8, 2);
                e.attribute("published", LocalDate.class);
                e.toOne("author", "Author");
            })
            .build();
    // @end

    private Library() {}
}
