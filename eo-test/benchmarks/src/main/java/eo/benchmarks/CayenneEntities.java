package eo.benchmarks;

import java.math.BigDecimal;
import java.util.List;
import org.apache.cayenne.BaseDataObject;

/** Cayenne's entities, with their values in fields as its generator has them. */
@SuppressWarnings({"NullAway", "unchecked"}) // Cayenne fills the fields, and its map gives their types.
public final class CayenneEntities {
    private CayenneEntities() {}

    public static final class Artist extends BaseDataObject {
        private String name;
        private Object albums;

        long checksum() {
            beforePropertyRead("name");
            long sum = name.length();
            for (Album album : (List<Album>) readProperty("albums")) {
                sum += album.checksum();
            }
            return sum;
        }

        @Override
        public Object readPropertyDirectly(String key) {
            return switch (key) {
                case "name" -> name;
                case "albums" -> albums;
                default -> super.readPropertyDirectly(key);
            };
        }

        @Override
        public void writePropertyDirectly(String key, Object value) {
            switch (key) {
                case "name" -> name = (String) value;
                case "albums" -> albums = value;
                default -> super.writePropertyDirectly(key, value);
            }
        }
    }

    public static final class Album extends BaseDataObject {
        private String title;
        private Object artist;
        private Object tracks;

        long checksum() {
            beforePropertyRead("title");
            return title.length() + Track.checksum((List<Track>) readProperty("tracks"));
        }

        @Override
        public Object readPropertyDirectly(String key) {
            return switch (key) {
                case "title" -> title;
                case "artist" -> artist;
                case "tracks" -> tracks;
                default -> super.readPropertyDirectly(key);
            };
        }

        @Override
        public void writePropertyDirectly(String key, Object value) {
            switch (key) {
                case "title" -> title = (String) value;
                case "artist" -> artist = value;
                case "tracks" -> tracks = value;
                default -> super.writePropertyDirectly(key, value);
            }
        }
    }

    public static final class Track extends BaseDataObject {
        private String name;
        private String composer;
        private int milliseconds;
        private BigDecimal unitPrice;
        private long version;
        private Object album;

        static long checksum(List<Track> tracks) {
            long sum = 0;
            for (Track track : tracks) {
                sum += track.checksum();
            }
            return sum;
        }

        long checksum() {
            beforePropertyRead("name");
            return Catalogue.checksum(name, composer, milliseconds, unitPrice);
        }

        void fill(int number, Album owner) {
            writeProperty("name", Catalogue.name(number));
            writeProperty("composer", Catalogue.composer(number));
            writeProperty("milliseconds", Catalogue.milliseconds(number));
            writeProperty("unitPrice", Catalogue.PRICE);
            writeProperty("version", 1L);
            // Setting the other side too would read the album.
            setToOneTarget("album", owner, false);
        }

        /** Cayenne checks a version, and leaves advancing it to its user. */
        void lengthen() {
            beforePropertyRead("milliseconds");
            writeProperty("milliseconds", milliseconds + 1);
            writeProperty("version", version + 1);
        }

        @Override
        public Object readPropertyDirectly(String key) {
            return switch (key) {
                case "name" -> name;
                case "composer" -> composer;
                case "milliseconds" -> milliseconds;
                case "unitPrice" -> unitPrice;
                case "version" -> version;
                case "album" -> album;
                default -> super.readPropertyDirectly(key);
            };
        }

        @Override
        public void writePropertyDirectly(String key, Object value) {
            switch (key) {
                case "name" -> name = (String) value;
                case "composer" -> composer = (String) value;
                case "milliseconds" -> milliseconds = value == null ? 0 : (int) value;
                case "unitPrice" -> unitPrice = (BigDecimal) value;
                case "version" -> version = value == null ? 0 : (long) value;
                case "album" -> album = value;
                default -> super.writePropertyDirectly(key, value);
            }
        }
    }
}
