package eo.benchmarks;

import com.zaxxer.hikari.HikariDataSource;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.UUID;
import java.util.stream.IntStream;

/** A scratch database with artists, albums and tracks, behind the pool that every contender gets. */
final class Catalogue implements AutoCloseable {
    static final int ARTISTS = 1_000;
    static final int ALBUMS = 2_000;
    static final int TRACKS = 10_000;
    /** The rows in a JDBC batch, and the keys that one value of the sequence stands for. */
    static final int BATCH = 1_000;

    static final int POOL_SIZE = 16;
    static final BigDecimal PRICE = new BigDecimal("0.99");

    private static final String[] NAMES = texts("Track number ", TRACKS);
    private static final String[] COMPOSERS = texts("Composer ", 700);

    final HikariDataSource pool = new HikariDataSource();
    final boolean isPostgreSQL;
    private final String schema = "eo_bench_" + UUID.randomUUID().toString().replace("-", "");

    Catalogue(String database) {
        this.isPostgreSQL = database.equals("PostgreSQL");
        pool.setMaximumPoolSize(POOL_SIZE);
        if (isPostgreSQL) {
            pool.setJdbcUrl(System.getProperty("eo.postgresql.url"));
            pool.addDataSourceProperty("currentSchema", schema);
            pool.addDataSourceProperty("reWriteBatchedInserts", "true");
            // Waiting for the disk would hide the differences.
            pool.setConnectionInitSql("set synchronous_commit = off");
            run("create schema " + schema);
        } else {
            pool.setJdbcUrl("jdbc:h2:mem:" + schema + ";OPTIMIZE_REUSE_RESULTS=0;QUERY_CACHE_SIZE=32");
        }
        run(
                "create table artist(id bigint primary key, name varchar(120) not null)",
                "create table album(id bigint primary key, title varchar(160) not null, artist_id bigint not null)",
                "create table track(id bigint primary key, name varchar(200) not null, composer varchar(220), milliseconds integer not null,"
                        + " unit_price numeric(10, 2) not null, version bigint not null, album_id bigint not null)",
                "create index album_artist on album(artist_id)",
                "create index track_album on track(album_id)",
                "alter table album add foreign key (artist_id) references artist",
                "alter table track add foreign key (album_id) references album",
                "create sequence track_seq start with 1000000 increment by " + BATCH + " cache 1000",
                "insert into artist select x, 'Artist ' || x from " + series(ARTISTS),
                "insert into album select x, 'Album ' || x, (x + 1) / 2 from " + series(ALBUMS));
        addTracks(TRACKS);
    }

    private static String[] texts(String prefix, int count) {
        return IntStream.range(0, count).mapToObj(i -> prefix + i).toArray(String[]::new);
    }

    private String series(int count) {
        return (isPostgreSQL ? "generate_series" : "system_range") + "(1, " + count + ") s(x)";
    }

    /** The same rows as {@link #name} and its like describe. */
    void addTracks(int count) {
        run(
                "insert into track select x, 'Track number ' || mod(x, " + TRACKS + "), 'Composer ' || mod(x, "
                        + COMPOSERS.length + "), 200000 + x, 0.99, 1, mod((x - 1) / 5, " + ALBUMS + ") + 1 from "
                        + series(count),
                "analyze" + (isPostgreSQL ? " artist, album, track" : ""));
    }

    static String name(int track) {
        return NAMES[track % TRACKS];
    }

    static String composer(int track) {
        return COMPOSERS[track % COMPOSERS.length];
    }

    static int milliseconds(int track) {
        return 200_000 + track;
    }

    static long album(int track) {
        return (track - 1L) / 5 % ALBUMS + 1;
    }

    /** What reading a track's values comes to. */
    static long checksum(String name, String composer, int milliseconds, BigDecimal price) {
        return name.length() + composer.length() + (long) milliseconds + price.signum();
    }

    static long checksum(int track) {
        return checksum(name(track), composer(track), milliseconds(track), PRICE);
    }

    static void verify(String what, long expected, long found) {
        if (found != expected) {
            throw new IllegalStateException(what + " should be " + expected + ", but is " + found + ".");
        }
    }

    /** Each edit has advanced one version. */
    void verifyEdits(long edits) {
        verify("The total of the versions", TRACKS + edits, number("select sum(version) from track"));
    }

    long number(String query) {
        try (Connection connection = pool.getConnection();
                Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery(query)) {
            row.next();
            return row.getLong(1);
        } catch (SQLException e) {
            throw new IllegalStateException(query, e);
        }
    }

    void run(String... statements) {
        try (Connection connection = pool.getConnection();
                Statement statement = connection.createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void close() {
        try (pool) {
            if (isPostgreSQL) {
                run("drop schema " + schema + " cascade");
            }
        }
    }
}
