package eo.access;

import eo.access.internal.store.Database;

/**
 * One database of a stack: its connections, row cache, change feed, statements and keys. Thread-safe, and shared by all
 * coordinators. Pass it to {@link EODatabaseContext#EODatabaseContext} to build a coordinator by hand.
 */
public final class EODatabase {
    final Database parts;

    EODatabase(Database parts) {
        this.parts = parts;
    }

    @Override
    public String toString() {
        return parts.toString();
    }
}
