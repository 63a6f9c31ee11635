package eo.benchmarks;

import java.sql.SQLException;

/** The workloads, as a competent user of one library writes them. Each call uses a fresh context. A read returns its checksum. */
interface Contender extends AutoCloseable {
    /** EO as it comes: each read fills its cache, and each save evicts from it. */
    String EO_WITH_CACHE = "EO, cache on";

    /** A context that has all the tracks, in key order. */
    interface Loaded extends AutoCloseable {
        /** Adds a millisecond to one track, and saves. */
        void lengthen(int index) throws SQLException;

        @Override
        default void close() {}
    }

    /** Without {@code caches}, no row is kept between contexts. */
    static Contender named(String name, Catalogue catalogue, boolean caches) {
        return switch (name) {
            case "JDBC" -> new JdbcContender(catalogue);
            case "EO" -> new EOContender(catalogue.pool, caches);
            case EO_WITH_CACHE -> new EOContender(catalogue.pool, true);
            case "Hibernate", "EclipseLink" -> new JpaContender(name.equals("Hibernate"), catalogue.pool, caches);
            case "Cayenne" -> new CayenneContender(catalogue.pool, caches);
            default -> throw new IllegalArgumentException(name + " is no contender.");
        };
    }

    long fetchTracks() throws SQLException;

    /** Walks from all artists to their albums and tracks. */
    long prefetch() throws SQLException;

    long find(long id) throws SQLException;

    void insertTracks(int count) throws SQLException;

    /** Fetches the tracks up to a key, adds a millisecond to each, and saves with a check of the version. */
    void lengthenUpTo(long id) throws SQLException;

    /** The same for one track, found by its key. */
    void lengthen(long id) throws SQLException;

    Loaded load() throws SQLException;

    @Override
    default void close() {}
}
