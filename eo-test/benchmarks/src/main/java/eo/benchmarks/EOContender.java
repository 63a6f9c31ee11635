package eo.benchmarks;

import static java.util.Objects.requireNonNull;

import eo.access.EOStack;
import eo.benchmarks.EOEntities.Album;
import eo.benchmarks.EOEntities.Artist;
import eo.benchmarks.EOEntities.Track;
import eo.control.EOEditingContext;
import eo.control.EOFetchSpecification;
import eo.control.EOGlobalID;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import javax.sql.DataSource;

/** EO with its default checks: lock assertions, validation, the optimistic check and deadlock detection. */
final class EOContender implements Contender {
    static final EOFetchSpecification<Track> TRACKS = EOFetchSpecification.of(Track.class);

    final EOStack stack;

    EOContender(DataSource pool, boolean caches) {
        this.stack = EOStack.builder()
                .model(EOEntities.MODEL)
                .dataSource(pool)
                .snapshotMaxAge(caches ? Duration.ofHours(1) : Duration.ZERO)
                .build();
    }

    private long read(ToLongFunction<EOEditingContext> work) {
        EOEditingContext ec = stack.newEditingContext();
        ec.lock();
        try {
            return work.applyAsLong(ec);
        } finally {
            ec.unlock();
        }
    }

    static void save(EOEditingContext ec, Consumer<EOEditingContext> edits) {
        ec.lock();
        try {
            edits.accept(ec);
            ec.saveChanges();
        } finally {
            ec.unlock();
        }
    }

    static long checksum(List<Track> tracks) {
        long sum = 0;
        for (Track track : tracks) {
            sum += track.checksum();
        }
        return sum;
    }

    static Track track(EOEditingContext ec, long id) {
        return ec.objectWithPrimaryKeyValue(Track.class, id).orElseThrow();
    }

    @Override
    public long fetchTracks() {
        return read(ec -> checksum(ec.objectsWithFetchSpecification(TRACKS)));
    }

    @Override
    public long prefetch() {
        return read(ec -> {
            long sum = 0;
            for (Artist artist : ec.objectsWithFetchSpecification(
                    EOFetchSpecification.of(Artist.class).prefetch("albums.tracks"))) {
                sum += requireNonNull(artist.valueForKey(Artist.NAME)).length();
                for (Album album : artist.valueForKey(Artist.ALBUMS)) {
                    sum += requireNonNull(album.valueForKey(Album.TITLE)).length()
                            + checksum(album.valueForKey(Album.TRACKS));
                }
            }
            return sum;
        });
    }

    @Override
    public long find(long id) {
        return read(ec -> track(ec, id).checksum());
    }

    @Override
    public void insertTracks(int count) {
        save(stack.newEditingContext(), ec -> {
            for (int i = 1; i <= count; i++) {
                Track.insert(ec, i)
                        .takeValueForKey(
                                (Album) ec.faultForGlobalID(EOGlobalID.of("Album", Catalogue.album(i))), Track.ALBUM);
            }
        });
    }

    @Override
    public void lengthenUpTo(long id) {
        save(
                stack.newEditingContext(),
                ec -> ec.objectsWithFetchSpecification(TRACKS.where(Track.ID.le(id)))
                        .forEach(Track::lengthen));
    }

    @Override
    public void lengthen(long id) {
        save(stack.newEditingContext(), ec -> track(ec, id).lengthen());
    }

    @Override
    public Loaded load() {
        EOEditingContext context = stack.newEditingContext();
        List<Track> tracks =
                context.withLock(() -> context.objectsWithFetchSpecification(TRACKS.orderBy(Track.ID.ascending())));
        return index -> save(context, ec -> tracks.get(index).lengthen());
    }

    @Override
    public void close() {
        stack.close();
    }
}
