package eo.benchmarks;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;

/** The floor: statements and row objects written by hand. */
final class JdbcContender implements Contender {
    private static final String TRACKS =
            "select id, name, composer, milliseconds, unit_price, version, album_id from track";

    private static final class Track {
        final long id;
        final String name;
        final String composer;
        int milliseconds;
        final BigDecimal unitPrice;
        long version;
        final long albumId;

        Track(ResultSet row) throws SQLException {
            id = row.getLong(1);
            name = row.getString(2);
            composer = row.getString(3);
            milliseconds = row.getInt(4);
            unitPrice = row.getBigDecimal(5);
            version = row.getLong(6);
            albumId = row.getLong(7);
        }

        long checksum() {
            return Catalogue.checksum(name, composer, milliseconds, unitPrice);
        }
    }

    private record Parent<T>(String name, List<T> children) {}

    private final DataSource pool;
    private final String nextBlock;

    JdbcContender(Catalogue catalogue) {
        this.pool = catalogue.pool;
        this.nextBlock = catalogue.isPostgreSQL ? "select nextval('track_seq')" : "select next value for track_seq";
    }

    private static List<Track> tracks(Connection connection, String sql, long... arguments) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int i = 0; i < arguments.length; i++) {
                statement.setLong(i + 1, arguments[i]);
            }
            List<Track> tracks = new ArrayList<>();
            ResultSet rows = statement.executeQuery();
            while (rows.next()) {
                tracks.add(new Track(rows));
            }
            return tracks;
        }
    }

    @Override
    public long fetchTracks() throws SQLException {
        try (Connection connection = pool.getConnection()) {
            return checksum(tracks(connection, TRACKS));
        }
    }

    private static long checksum(List<Track> tracks) {
        long sum = 0;
        for (Track track : tracks) {
            sum += track.checksum();
        }
        return sum;
    }

    @Override
    public long prefetch() throws SQLException {
        Map<Long, Parent<Parent<Track>>> artists = new HashMap<>();
        Map<Long, Parent<Track>> albums = new HashMap<>();
        try (Connection connection = pool.getConnection();
                PreparedStatement allArtists = connection.prepareStatement("select id, name from artist");
                PreparedStatement allAlbums = connection.prepareStatement("select id, title, artist_id from album")) {
            for (ResultSet row = allArtists.executeQuery(); row.next(); ) {
                artists.put(row.getLong(1), new Parent<>(row.getString(2), new ArrayList<>()));
            }
            for (ResultSet row = allAlbums.executeQuery(); row.next(); ) {
                Parent<Track> album = new Parent<>(row.getString(2), new ArrayList<>());
                albums.put(row.getLong(1), album);
                requireNonNull(artists.get(row.getLong(3))).children().add(album);
            }
            for (Track track : tracks(connection, TRACKS)) {
                requireNonNull(albums.get(track.albumId)).children().add(track);
            }
        }
        long sum = 0;
        for (Parent<Parent<Track>> artist : artists.values()) {
            sum += artist.name().length();
            for (Parent<Track> album : artist.children()) {
                sum += album.name().length() + checksum(album.children());
            }
        }
        return sum;
    }

    @Override
    public long find(long id) throws SQLException {
        try (Connection connection = pool.getConnection()) {
            return tracks(connection, TRACKS + " where id = ?", id).get(0).checksum();
        }
    }

    @Override
    public void insertTracks(int count) throws SQLException {
        try (Connection connection = pool.getConnection();
                PreparedStatement keys = connection.prepareStatement(nextBlock);
                PreparedStatement insert = connection.prepareStatement(
                        "insert into track(id, name, composer, milliseconds, unit_price, version, album_id) values (?, ?, ?, ?, ?, ?, ?)")) {
            connection.setAutoCommit(false);
            for (int track = 1; track <= count; ) {
                ResultSet block = keys.executeQuery();
                block.next();
                long first = block.getLong(1);
                for (int i = 0; i < Catalogue.BATCH && track <= count; i++, track++) {
                    insert.setLong(1, first + i);
                    insert.setString(2, Catalogue.name(track));
                    insert.setString(3, Catalogue.composer(track));
                    insert.setInt(4, Catalogue.milliseconds(track));
                    insert.setBigDecimal(5, Catalogue.PRICE);
                    insert.setLong(6, 1);
                    insert.setLong(7, Catalogue.album(track));
                    insert.addBatch();
                }
                insert.executeBatch();
            }
            connection.commit();
        }
    }

    /** Each save is a transaction, as it is for the libraries. */
    private static void lengthen(Connection connection, List<Track> tracks) throws SQLException {
        try (PreparedStatement update = connection.prepareStatement(
                "update track set milliseconds = ?, version = ? where id = ? and version = ?")) {
            connection.setAutoCommit(false);
            if (tracks.size() == 1) {
                bind(update, tracks.get(0));
                Catalogue.verify("The count", 1, update.executeUpdate());
            } else {
                for (Track track : tracks) {
                    bind(update, track);
                    update.addBatch();
                }
                for (int count : update.executeBatch()) {
                    Catalogue.verify("The count", 1, count);
                }
            }
            connection.commit();
        }
    }

    private static void bind(PreparedStatement update, Track track) throws SQLException {
        update.setInt(1, ++track.milliseconds);
        update.setLong(2, track.version + 1);
        update.setLong(3, track.id);
        update.setLong(4, track.version++);
    }

    @Override
    public void lengthenUpTo(long id) throws SQLException {
        try (Connection connection = pool.getConnection()) {
            lengthen(connection, tracks(connection, TRACKS + " where id <= ?", id));
        }
    }

    @Override
    public void lengthen(long id) throws SQLException {
        try (Connection connection = pool.getConnection()) {
            lengthen(connection, tracks(connection, TRACKS + " where id = ?", id));
        }
    }

    @Override
    public Loaded load() throws SQLException {
        List<Track> tracks;
        try (Connection connection = pool.getConnection()) {
            tracks = tracks(connection, TRACKS + " order by id");
        }
        return index -> {
            try (Connection connection = pool.getConnection()) {
                lengthen(connection, List.of(tracks.get(index)));
            }
        };
    }
}
