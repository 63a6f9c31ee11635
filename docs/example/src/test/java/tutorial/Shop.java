package tutorial;

import eo.access.*;
import eo.control.*;

public class Shop {
    public static final EOModel MODEL = EOModel.builder("Music")
            .entity("Album", e -> {
                e.primaryKey("id", Long.class);
                e.attribute("title", String.class).required();
                e.toMany("tracks", "Track", "album").deleteRule(EODeleteRule.CASCADE);
            })
            .entity("Track", e -> {
                e.primaryKey("id", Long.class);
                e.attribute("name", String.class).required();
                e.attribute("plays", Integer.class).required();
                e.toOne("album", "Album");
            })
            .build();

    public static EOStack open() {
        String url = "jdbc:h2:./target/shop";
        EOStack stack = EOStack.builder().model(MODEL).url(url).build();
        stack.createSchema(); // creates the tables that are missing
        return stack;
    }
}
