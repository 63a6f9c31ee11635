package eo.benchmarks;

import eo.benchmarks.EOEntities.Album;
import eo.benchmarks.EOEntities.Track;
import eo.control.EOEditingContext;

/** One piece of work on some number of rows, with EO on H2. */
final class Growth implements Trial {
    private final Catalogue catalogue = new Catalogue("H2");
    private final EOContender eo = new EOContender(catalogue.pool, false);
    private final String work;
    private final int rows;
    private EOEditingContext ec = eo.stack.newEditingContext();

    Growth(String work, int rows) {
        this.work = work;
        this.rows = rows;
        catalogue.run("truncate table track");
        if (work.equals("fetch") || work.equals("childSave")) {
            catalogue.addTracks(rows);
        }
    }

    @Override
    public void beforeCall() {
        ec = eo.stack.newEditingContext();
        ec.lock();
        if (work.equals("cascadeDelete")) {
            catalogue.run(
                    "merge into album values (1, 'Album 1', 1)",
                    "insert into track select x, 'Track', 'Composer', x, 0.99, 1, 1 from system_range(1, " + rows
                            + ")");
        } else if (work.equals("childSave")) {
            ec = new EOEditingContext(ec);
            ec.objectsWithFetchSpecification(EOContender.TRACKS).forEach(Track::lengthen);
        }
    }

    @Override
    public void call() {
        switch (work) {
            case "fetch" ->
                Catalogue.verify(
                        "The tracks",
                        rows,
                        ec.objectsWithFetchSpecification(EOContender.TRACKS).size());
            case "insert" -> eo.insertTracks(rows);
            case "cascadeDelete" -> {
                ec.deleteObject(album());
                ec.saveChanges();
            }
            case "childSave" -> ec.saveChanges();
            case "addToMany" -> addTo(album());
            default -> throw new IllegalArgumentException(work + " is no kind of work.");
        }
    }

    private Album album() {
        return ec.objectWithPrimaryKeyValue(Album.class, 1).orElseThrow();
    }

    /** The list is asked for its size after each addition. */
    private void addTo(Album album) {
        for (int i = 1; i <= rows; i++) {
            album.addObjectToBothSidesOfRelationshipWithKey(Track.insert(ec, i), "tracks");
            Catalogue.verify(
                    "The list's size", i, album.valueForKey(Album.TRACKS).size());
        }
    }

    @Override
    public void afterCall() {
        if (ec.parentObjectStore() instanceof EOEditingContext parent) {
            Catalogue.verify("The parent's edits", rows, parent.updatedObjects().size());
        } else if (work.equals("insert") || work.equals("cascadeDelete")) {
            Catalogue.verify(
                    "The tracks", work.equals("insert") ? rows : 0, catalogue.number("select count(*) from track"));
            catalogue.run("truncate table track");
        }
        ec.unlock();
    }

    @Override
    public void close() {
        eo.close();
        catalogue.close();
    }
}
