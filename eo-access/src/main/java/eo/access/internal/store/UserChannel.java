package eo.access.internal.store;

import static java.util.Objects.requireNonNull;

import eo.access.EOEntity;
import eo.access.internal.jdbc.ChannelConnection;
import eo.access.internal.select.RowReader;
import eo.control.EOClassDescription;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOSnapshot;
import eo.control.EOUsageException;
import eo.control.internal.lock.ObjectStoreLock;
import eo.control.internal.lock.TimeLimit;
import eo.control.internal.term.Subquery;
import eo.control.internal.term.Terms;
import java.lang.ref.WeakReference;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a channel that a user has taken out holds between calls. Guarded by that channel's lock. */
public final class UserChannel {
    public final ChannelConnection connection;
    private final Database database;
    private final RowReader reader;

    private @Nullable Fetch fetch;

    /** The rows that a select has yet to hand out. */
    private static final class Fetch {
        final List<EOSnapshot> rows;

        /** The channel's lock leads here, and must not keep a dropped context from being collected. */
        final WeakReference<EOEditingContext> context;

        int next;

        Fetch(List<EOSnapshot> rows, EOEditingContext ec) {
            this.rows = rows;
            this.context = new WeakReference<>(ec);
        }
    }

    public UserChannel(Database database, ObjectStoreLock store) {
        this.database = database;
        this.connection = new ChannelConnection(database.connections, store);
        this.reader = new RowReader(database.queries, connection);
    }

    public void select(EOFetchSpecification<?> specification, EOEditingContext ec) {
        EOClassDescription wanted = specification.entityIn(ec.rootObjectStore());
        if (!(wanted instanceof EOEntity entity) || !entity.equals(database.entities.get(entity.name()))) {
            throw new EOUsageException(wanted + " is not in the " + database + ". Use a channel of its own store.");
        }
        fetch = new Fetch(
                TimeLimit.ofQuery(
                        specification,
                        () -> reader.select(
                                entity,
                                Terms.forObjects(Subquery.locate(specification, ec.rootObjectStore())
                                        .resolvedFor(entity)))),
                ec);
    }

    /** Null when there is none left, which ends the fetch. */
    public @Nullable EOEnterpriseObject nextObject() {
        Fetch current = fetch;
        if (current == null || current.next >= current.rows.size()) {
            fetch = null;
            return null;
        }
        // A row stays the next while the context refuses it, as it does when it is not locked.
        int place = current.next;
        EOEnterpriseObject object = requireNonNull(current.context.get(), "The fetch's context was dropped.")
                .objectForSnapshot(current.rows.get(place));
        // A hook of the object may have fetched on.
        current.next = Math.max(current.next, place + 1);
        return object;
    }

    public boolean isFetching() {
        return fetch != null;
    }

    public void cancelFetch() {
        fetch = null;
    }

    /** For the end of the outermost hold. Never fails. */
    public void reset() {
        cancelFetch();
        connection.rollback();
    }
}
