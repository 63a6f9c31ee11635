package eo.benchmarks;

import java.sql.SQLException;
import java.util.stream.IntStream;

/** One workload of one contender. A read checks its checksum each time, and a write is checked against the table. */
final class Workload implements Trial {
    private static final int UPDATED = 1_000;
    private static final long ALL_TRACKS = IntStream.rangeClosed(1, Catalogue.TRACKS)
            .mapToLong(Catalogue::checksum)
            .sum();
    private static final String ALL_COLUMNS =
            "length(name) + length(composer) + milliseconds + album_id + unit_price * 100";

    private final Catalogue catalogue;
    private final Contender contender;
    private final Trial work;
    private final long totalBefore;
    private long edits;
    private int last;

    Workload(String name, String library, String database) throws SQLException {
        this.catalogue = new Catalogue(database);
        this.contender = Contender.named(library, catalogue, name.equals("cached"));
        this.totalBefore = total(ALL_COLUMNS);
        this.work = switch (name) {
            case "fetch" -> () -> Catalogue.verify("The checksum", ALL_TRACKS, contender.fetchTracks());
            case "prefetch" -> prefetch();
            case "find" -> this::find;
            case "cached" -> cached();
            case "insert" -> () -> contender.insertTracks(Catalogue.TRACKS);
            case "update" ->
                () -> {
                    contender.lengthenUpTo(UPDATED);
                    edits += UPDATED;
                };
            case "saveOne" -> saveOne(contender.load());
            case "request" ->
                () -> {
                    contender.lengthen(nextKey());
                    edits++;
                };
            default -> throw new IllegalArgumentException(name + " is no workload.");
        };
    }

    private Trial prefetch() {
        long names = catalogue.number(
                "select (select sum(length(name)) from artist) + (select sum(length(title)) from album)");
        return () -> Catalogue.verify("The checksum", ALL_TRACKS + names, contender.prefetch());
    }

    private void find() throws SQLException {
        int id = nextKey();
        Catalogue.verify("The checksum", Catalogue.checksum(id), contender.find(id));
    }

    /** The table is emptied once the cache is full, so a miss would fail. */
    private Trial cached() throws SQLException {
        for (int i = 0; i < Catalogue.TRACKS; i++) {
            find();
        }
        catalogue.run("truncate table track");
        return this::find;
    }

    /** A contender without its optimistic check would be faster. */
    private void verifyCheck() throws SQLException {
        try (Contender.Loaded stale = contender.load()) {
            catalogue.run("update track set version = version + 1 where id = 1");
            try {
                stale.lengthen(0);
            } catch (RuntimeException conflict) {
                return;
            }
        }
        throw new IllegalStateException("A save over a newer version went through.");
    }

    private Trial saveOne(Contender.Loaded loaded) {
        return () -> {
            loaded.lengthen(nextKey() - 1);
            edits++;
        };
    }

    /** Goes through all keys, and not in their order. */
    private int nextKey() {
        last = (last + 7919) % Catalogue.TRACKS;
        return last + 1;
    }

    private long total(String columns) {
        return catalogue.number("select sum(" + columns + ") from track");
    }

    @Override
    public void call() throws SQLException {
        work.call();
    }

    /** Only inserting runs with this and {@link #afterCall}. */
    @Override
    public void beforeCall() {
        catalogue.run("truncate table track");
    }

    @Override
    public void afterCall() {
        Catalogue.verify("The stored checksum", totalBefore, total(ALL_COLUMNS));
    }

    @Override
    public void afterTurn() {
        if (edits > 0) {
            Catalogue.verify("The stored checksum", totalBefore + edits, total(ALL_COLUMNS));
            catalogue.verifyEdits(edits);
            if (catalogue.isPostgreSQL) {
                catalogue.run("vacuum track");
            }
        }
    }

    @Override
    public void close() throws SQLException {
        if (edits > 0) {
            verifyCheck();
        }
        contender.close();
        catalogue.close();
    }
}
