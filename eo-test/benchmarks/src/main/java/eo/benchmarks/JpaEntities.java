package eo.benchmarks;

import jakarta.persistence.Cacheable;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.SequenceGenerator;
import jakarta.persistence.Version;
import java.math.BigDecimal;
import java.util.List;
import org.hibernate.annotations.CacheConcurrencyStrategy;

/** The entities of Hibernate and EclipseLink. Proxies and weaving need the accessors. */
@SuppressWarnings("NullAway.Init") // The provider fills the fields.
public final class JpaEntities {
    private JpaEntities() {}

    @Entity(name = "Artist")
    public static class Artist {
        @Id
        long id;

        String name;

        @OneToMany(mappedBy = "artist")
        List<Album> albums;

        public long checksum() {
            long sum = name.length();
            for (Album album : albums) {
                sum += album.checksum();
            }
            return sum;
        }
    }

    @Entity(name = "Album")
    public static class Album {
        @Id
        long id;

        String title;

        @ManyToOne(fetch = FetchType.LAZY, optional = false)
        Artist artist;

        @OneToMany(mappedBy = "album")
        List<Track> tracks;

        public long checksum() {
            return title.length() + Track.checksum(tracks);
        }
    }

    @Entity(name = "Track")
    @Cacheable
    @org.hibernate.annotations.Cache(usage = CacheConcurrencyStrategy.READ_WRITE, region = "tracks")
    public static class Track {
        @Id
        @GeneratedValue(strategy = GenerationType.SEQUENCE, generator = "tracks")
        @SequenceGenerator(name = "tracks", sequenceName = "track_seq", allocationSize = Catalogue.BATCH)
        Long id;

        String name;
        String composer;
        int milliseconds;

        @Column(name = "unit_price")
        BigDecimal unitPrice;

        @Version
        long version;

        @ManyToOne(fetch = FetchType.LAZY, optional = false)
        Album album;

        protected Track() {}

        Track(int number, Album album) {
            this.name = Catalogue.name(number);
            this.composer = Catalogue.composer(number);
            this.milliseconds = Catalogue.milliseconds(number);
            this.unitPrice = Catalogue.PRICE;
            this.album = album;
        }

        static long checksum(List<Track> tracks) {
            long sum = 0;
            for (Track track : tracks) {
                sum += track.checksum();
            }
            return sum;
        }

        public long checksum() {
            return Catalogue.checksum(name, composer, milliseconds, unitPrice);
        }

        public void lengthen() {
            milliseconds++;
        }
    }
}
