package manual;

import eo.access.EOModel;
import eo.control.EODeleteRule;
import java.math.BigDecimal;

/** The model that the manual's examples share. */
public final class Shop {
    // @start model
    public static final EOModel MODEL = EOModel.builder("Shop")
            .entity("Artist", e -> {
                e.primaryKey("id", Long.class);
                e.attribute("name", String.class).width(120).required();
                e.toMany("albums", "Album", "artist").deleteRule(EODeleteRule.DENY);
                e.unique("name");
            })
            .entity(Album.class, Album::new, e -> {
                e.primaryKey("id", Long.class);
                e.attribute("title", String.class).width(160).required();
                e.toOne("artist", "Artist").required();
                e.toMany("tracks", "Track", "album").deleteRule(EODeleteRule.CASCADE);
            })
            .entity(Track.class, Track::new, e -> {
                e.primaryKey("id", Long.class);
                e.attribute("name", String.class).width(200).required();
                e.attribute("unitPrice", BigDecimal.class).precision(10, 2);
                e.attribute("plays", Integer.class).required();
                e.version("version");
                e.toOne("album", "Album");
                e.toOne("genre", "Genre");
            })
            .entity("Genre", e -> {
                e.primaryKey("id", Long.class);
                e.attribute("name", String.class).required();
            })
            .build();
    // @end

    private Shop() {}
}
