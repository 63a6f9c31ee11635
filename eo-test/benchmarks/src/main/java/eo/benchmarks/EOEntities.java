package eo.benchmarks;

import static java.util.Objects.requireNonNull;

import eo.access.EOModel;
import eo.control.EODeleteRule;
import eo.control.EOEditingContext;
import eo.control.EOGenericRecord;
import eo.control.EOKey;
import eo.control.EOToManyKey;
import java.math.BigDecimal;

/** The model, with classes such as {@code eo generate} writes. */
final class EOEntities {
    static final EOModel MODEL = EOModel.builder("Catalogue")
            .entity(Artist.class, Artist::new, e -> {
                e.primaryKey("id", Long.class);
                e.attribute("name", String.class).width(120).required();
                e.toMany("albums", "Album", "artist").deleteRule(EODeleteRule.CASCADE);
            })
            .entity(Album.class, Album::new, e -> {
                e.primaryKey("id", Long.class);
                e.attribute("title", String.class).width(160).required();
                e.toOne("artist", "Artist").required();
                e.toMany("tracks", "Track", "album").deleteRule(EODeleteRule.CASCADE);
            })
            .entity(Track.class, Track::new, e -> {
                e.primaryKey("id", Long.class).sequence("track_seq");
                e.attribute("name", String.class).width(200).required();
                e.attribute("composer", String.class).width(220);
                e.attribute("milliseconds", Integer.class).required();
                e.attribute("unitPrice", BigDecimal.class).precision(10, 2).required();
                e.version("version");
                e.toOne("album", "Album").required();
            })
            .build();

    private EOEntities() {}

    static final class Artist extends EOGenericRecord {
        static final EOKey<Artist, String> NAME = EOKey.of("name");
        static final EOToManyKey<Artist, Album> ALBUMS = EOToManyKey.of("albums");
    }

    static final class Album extends EOGenericRecord {
        static final EOKey<Album, String> TITLE = EOKey.of("title");
        static final EOToManyKey<Album, Track> TRACKS = EOToManyKey.of("tracks");
    }

    static final class Track extends EOGenericRecord {
        static final EOKey<Track, Long> ID = EOKey.of("id");
        static final EOKey<Track, String> NAME = EOKey.of("name");
        static final EOKey<Track, String> COMPOSER = EOKey.of("composer");
        static final EOKey<Track, Integer> MILLISECONDS = EOKey.of("milliseconds");
        static final EOKey<Track, BigDecimal> UNIT_PRICE = EOKey.of("unitPrice");
        static final EOKey<Track, Album> ALBUM = EOKey.of("album");

        static Track insert(EOEditingContext ec, int number) {
            Track track = ec.createAndInsertInstance(Track.class);
            track.takeValueForKey(Catalogue.name(number), NAME);
            track.takeValueForKey(Catalogue.composer(number), COMPOSER);
            track.takeValueForKey(Catalogue.milliseconds(number), MILLISECONDS);
            track.takeValueForKey(Catalogue.PRICE, UNIT_PRICE);
            return track;
        }

        long checksum() {
            return Catalogue.checksum(
                    requireNonNull(valueForKey(NAME)),
                    requireNonNull(valueForKey(COMPOSER)),
                    requireNonNull(valueForKey(MILLISECONDS)),
                    requireNonNull(valueForKey(UNIT_PRICE)));
        }

        void lengthen() {
            takeValueForKey(requireNonNull(valueForKey(MILLISECONDS)) + 1, MILLISECONDS);
        }
    }
}
