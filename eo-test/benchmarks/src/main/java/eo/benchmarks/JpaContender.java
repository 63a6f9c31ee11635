package eo.benchmarks;

import eo.benchmarks.JpaEntities.Album;
import eo.benchmarks.JpaEntities.Artist;
import eo.benchmarks.JpaEntities.Track;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Persistence;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import javax.cache.Caching;
import javax.cache.configuration.MutableConfiguration;
import javax.sql.DataSource;
import org.eclipse.persistence.internal.weaving.PersistenceWeavedChangeTracking;

/** Hibernate, or EclipseLink with woven change tracking. The rest of their settings are in persistence.xml. */
final class JpaContender implements Contender {
    private static final String TRACKS = "select t from Track t";

    private final boolean isHibernate;
    private final EntityManagerFactory factory;

    JpaContender(boolean isHibernate, DataSource pool, boolean caches) {
        this.isHibernate = isHibernate;
        if (isHibernate && caches) {
            // The caches that Hibernate would make for itself serialize each entry.
            for (String region : List.of(Artist.class.getName(), Album.class.getName(), "tracks")) {
                Caching.getCachingProvider()
                        .getCacheManager()
                        .createCache(region, new MutableConfiguration<>().setStoreByValue(false));
            }
        }
        this.factory = Persistence.createEntityManagerFactory(
                isHibernate ? "hibernate" : "eclipselink",
                Map.of(
                        "jakarta.persistence.nonJtaDataSource",
                        pool,
                        "jakarta.persistence.sharedCache.mode",
                        caches ? "ALL" : "NONE",
                        "hibernate.cache.use_second_level_cache",
                        caches));
        if (isHibernate == PersistenceWeavedChangeTracking.class.isAssignableFrom(Track.class)) {
            throw new IllegalStateException("EclipseLink, and nobody else, runs with its jar as a Java agent.");
        }
    }

    private long read(ToLongFunction<EntityManager> work) {
        try (EntityManager manager = factory.createEntityManager()) {
            return work.applyAsLong(manager);
        }
    }

    private void save(Consumer<EntityManager> edits) {
        // EclipseLink would otherwise get the context ready for more work.
        try (EntityManager manager = isHibernate
                ? factory.createEntityManager()
                : factory.createEntityManager(Map.of("eclipselink.persistence-context.close-on-commit", "true"))) {
            manager.getTransaction().begin();
            edits.accept(manager);
            manager.getTransaction().commit();
        }
    }

    @Override
    public long fetchTracks() {
        return read(manager ->
                Track.checksum(manager.createQuery(TRACKS, Track.class).getResultList()));
    }

    @Override
    public long prefetch() {
        return read(manager -> {
            long sum = 0;
            for (Artist artist : withAlbumsAndTracks(manager)) {
                sum += artist.checksum();
            }
            return sum;
        });
    }

    private List<Artist> withAlbumsAndTracks(EntityManager manager) {
        if (!isHibernate) {
            return manager.createQuery("select a from Artist a", Artist.class)
                    .setHint("eclipselink.batch", "a.albums.tracks")
                    .getResultList();
        }
        // Hibernate joins one list in each query.
        List<Artist> artists = manager.createQuery("select a from Artist a left join fetch a.albums", Artist.class)
                .getResultList();
        manager.createQuery("select a from Album a left join fetch a.tracks", Album.class)
                .getResultList();
        return artists;
    }

    @Override
    public long find(long id) {
        return read(manager -> manager.find(Track.class, id).checksum());
    }

    @Override
    public void insertTracks(int count) {
        save(manager -> {
            for (int i = 1; i <= count; i++) {
                manager.persist(new Track(i, manager.getReference(Album.class, Catalogue.album(i))));
            }
        });
    }

    @Override
    public void lengthenUpTo(long id) {
        save(manager -> manager.createQuery(TRACKS + " where t.id <= ?1", Track.class)
                .setParameter(1, id)
                .getResultList()
                .forEach(Track::lengthen));
    }

    @Override
    public void lengthen(long id) {
        save(manager -> manager.find(Track.class, id).lengthen());
    }

    @Override
    public Loaded load() {
        EntityManager manager = factory.createEntityManager();
        List<Track> tracks =
                manager.createQuery(TRACKS + " order by t.id", Track.class).getResultList();
        return new Loaded() {
            @Override
            public void lengthen(int index) {
                manager.getTransaction().begin();
                tracks.get(index).lengthen();
                manager.getTransaction().commit();
            }

            @Override
            public void close() {
                manager.close();
            }
        };
    }

    @Override
    public void close() {
        factory.close();
    }
}
