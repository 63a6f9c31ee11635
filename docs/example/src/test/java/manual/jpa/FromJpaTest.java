package manual.jpa;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.OptimisticLockException;
import jakarta.persistence.PersistenceConfiguration;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The JPA half of the page, on Hibernate. */
class FromJpaTest {
    private static EntityManagerFactory factory;

    /** Runs between a transaction's work and its commit. */
    private Runnable rival = () -> {};

    @BeforeAll
    static void start() {
        factory = new PersistenceConfiguration("shop")
                .managedClass(Album.class)
                .managedClass(Track.class)
                .property(PersistenceConfiguration.JDBC_URL, "jdbc:h2:mem:jpa")
                .property(PersistenceConfiguration.SCHEMAGEN_DATABASE_ACTION, "create")
                .createEntityManagerFactory();
    }

    @AfterAll
    static void stop() {
        factory.close();
    }

    @BeforeEach
    void fill() {
        sql("delete from Track");
        sql("delete from Album");
        sql("insert into Album (id, title, version) values (1, 'Phantoms', 0)");
        sql(
                "insert into Track (id, name, plays, version, album_id) values (1, 'Uncommitted', 0, 0, 1), (2, 'Roll Me Back', 0, 0, 1)");
        sql("alter sequence Track_SEQ restart with 1000");
    }

    private static void sql(String statement) {
        factory.runInTransaction(em -> em.createNativeQuery(statement).executeUpdate());
    }

    private static Object stored(String query) {
        return factory.callInTransaction(em -> em.createNativeQuery(query).getSingleResult());
    }

    @Test
    void inserts() {
        // @start insert
        factory.runInTransaction(em -> {
            Album album = em.find(Album.class, 1L);
            Track track = new Track();
            track.name = "Snapshot of You";
            track.album = album;
            album.tracks.add(track); // you keep both sides in step
            em.persist(track);
        });
        // @end

        assertThat(stored("select album_id from Track where name = 'Snapshot of You'"))
                .isEqualTo(1L);
    }

    @Test
    void queries() {
        try (EntityManager em = factory.createEntityManager()) {
            // @start query
            String jpql = "select t from Track t join fetch t.album where t.album.title = :title order by t.name";
            List<Track> tracks = em.createQuery(jpql, Track.class)
                    .setParameter("title", "Phantoms")
                    .setMaxResults(50)
                    .getResultList();
            // @end

            assertThat(tracks).extracting(track -> track.name).containsExactly("Roll Me Back", "Uncommitted");
        }
    }

    @Test
    void editsAndDeletes() {
        try (EntityManager em = factory.createEntityManager()) {
            // @start edit
            em.getTransaction().begin();
            em.find(Track.class, 1L).name = "Committed";
            em.remove(em.find(Track.class, 2L));
            em.getTransaction().commit();
            // @end
        }

        assertThat(stored("select name from Track")).isEqualTo("Committed");
    }

    @Test
    void retries() {
        rival = () -> sql("update Track set plays = 7, version = 1 where id = 1 and version = 0");
        // @start retry
        for (int attempt = 1; ; attempt++) {
            try {
                factory.runInTransaction(
                        em -> { // a new persistence context each time
                            em.find(Track.class, 1L).plays++;
                            // @end
                            rival.run();
                            // @start retry
                            em.flush();
                        });
                break;
            } catch (OptimisticLockException conflict) {
                if (attempt == 5) {
                    throw conflict;
                }
            }
        }
        // @end

        assertThat(stored("select plays from Track where id = 1")).isEqualTo(8);
    }
}
