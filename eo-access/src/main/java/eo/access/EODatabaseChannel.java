package eo.access;

import eo.access.internal.store.UserChannel;
import eo.control.EOChannel;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOUsageException;
import org.jspecify.annotations.Nullable;

/**
 * Turns a database's rows into snapshots and objects. Get one from {@link EODatabaseContext#availableChannel}. Its last
 * {@code unlock} cancels an unfinished fetch, and rolls back an open transaction.
 */
public final class EODatabaseChannel extends EOChannel {
    private final UserChannel channel;
    private final EOAdaptorChannel adaptor;

    EODatabaseChannel(EODatabaseContext context, UserChannel channel) {
        super(context, channel::reset);
        this.channel = channel;
        this.adaptor = new EOAdaptorChannel(this, channel.connection);
    }

    /** The channel beneath, for SQL of your own. It shares this one's lock. */
    public EOAdaptorChannel adaptorChannel() {
        return adaptor;
    }

    /**
     * Runs a query, whose objects {@link #fetchObject} then puts into the editing context. That must be locked too. The
     * specification's prefetches are left out.
     */
    public void selectObjectsWithFetchSpecification(EOFetchSpecification<?> specification, EOEditingContext ec) {
        if (isFetchInProgress()) {
            throw new EOUsageException(this + " is in the middle of a fetch. Finish it, or call cancelFetch.");
        }
        channel.select(specification, ec);
    }

    /** The next object, or null when there is none left, which ends the fetch. */
    public @Nullable EOEnterpriseObject fetchObject() {
        checkLocked();
        return channel.nextObject();
    }

    /** Whether a select has begun and not ended. */
    public boolean isFetchInProgress() {
        checkLocked();
        return channel.isFetching();
    }

    /** Drops the rest of a fetch. */
    public void cancelFetch() {
        checkLocked();
        channel.cancelFetch();
    }

    boolean isFree() {
        return !isLocked();
    }
}
