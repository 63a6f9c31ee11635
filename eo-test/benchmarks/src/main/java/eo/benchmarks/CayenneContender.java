package eo.benchmarks;

import eo.benchmarks.CayenneEntities.Album;
import eo.benchmarks.CayenneEntities.Artist;
import eo.benchmarks.CayenneEntities.Track;
import java.util.List;
import javax.sql.DataSource;
import org.apache.cayenne.Cayenne;
import org.apache.cayenne.ObjectContext;
import org.apache.cayenne.ObjectId;
import org.apache.cayenne.configuration.Constants;
import org.apache.cayenne.configuration.server.ServerModule;
import org.apache.cayenne.configuration.server.ServerRuntime;
import org.apache.cayenne.dba.JdbcAdapter;
import org.apache.cayenne.exp.ExpressionFactory;
import org.apache.cayenne.log.JdbcEventLogger;
import org.apache.cayenne.log.NoopJdbcEventLogger;
import org.apache.cayenne.query.ObjectSelect;
import org.apache.cayenne.query.PrefetchTreeNode;
import org.apache.cayenne.query.SelectById;

/** Cayenne, tuned as its guide advises for a server: no events between contexts, and no SQL log. */
final class CayenneContender implements Contender {
    private final ServerRuntime runtime;
    private final boolean caches;

    CayenneContender(DataSource pool, boolean caches) {
        this.caches = caches;
        this.runtime = ServerRuntime.builder()
                .addConfig("cayenne-project.xml")
                .dataSource(pool)
                .addModule(binder -> {
                    ServerModule.contributeProperties(binder).put(Constants.SERVER_CONTEXTS_SYNC_PROPERTY, "false");
                    // Its cache cannot be off. It is large enough for all rows, so that it never has to evict.
                    ServerModule.setSnapshotCacheSize(binder, 2 * Catalogue.TRACKS);
                    binder.bind(JdbcEventLogger.class).toInstance(NoopJdbcEventLogger.getInstance());
                })
                .build();
        // Its adapter for H2 leaves batching off.
        runtime.getDataDomain()
                .getDataNodes()
                .forEach(node -> ((JdbcAdapter) node.getAdapter().unwrap()).setSupportsBatchUpdates(true));
    }

    private Track track(ObjectContext context, long id) {
        return caches
                ? Cayenne.objectForPK(context, Track.class, id)
                : SelectById.query(Track.class, id).selectOne(context);
    }

    @Override
    public long fetchTracks() {
        return Track.checksum(ObjectSelect.query(Track.class).select(runtime.newContext()));
    }

    @Override
    public long prefetch() {
        long sum = 0;
        for (Artist artist : ObjectSelect.query(Artist.class)
                .prefetch("albums", PrefetchTreeNode.DISJOINT_PREFETCH_SEMANTICS)
                .prefetch("albums.tracks", PrefetchTreeNode.DISJOINT_PREFETCH_SEMANTICS)
                .select(runtime.newContext())) {
            sum += artist.checksum();
        }
        return sum;
    }

    @Override
    public long find(long id) {
        return track(runtime.newContext(), id).checksum();
    }

    @Override
    public void insertTracks(int count) {
        ObjectContext context = runtime.newContext();
        for (int i = 1; i <= count; i++) {
            Album reference = new Album();
            reference.setObjectId(ObjectId.of("Album", "id", Catalogue.album(i)));
            context.newObject(Track.class).fill(i, context.localObject(reference));
        }
        context.commitChanges();
    }

    @Override
    public void lengthenUpTo(long id) {
        ObjectContext context = runtime.newContext();
        ObjectSelect.query(Track.class)
                .where(ExpressionFactory.lessOrEqualDbExp("id", id))
                .select(context)
                .forEach(Track::lengthen);
        context.commitChanges();
    }

    @Override
    public void lengthen(long id) {
        ObjectContext context = runtime.newContext();
        track(context, id).lengthen();
        context.commitChanges();
    }

    @Override
    public Loaded load() {
        ObjectContext context = runtime.newContext();
        List<Track> tracks = ObjectSelect.query(Track.class).orderBy("db:id").select(context);
        return index -> {
            tracks.get(index).lengthen();
            context.commitChanges();
        };
    }

    @Override
    public void close() {
        runtime.shutdown();
    }
}
