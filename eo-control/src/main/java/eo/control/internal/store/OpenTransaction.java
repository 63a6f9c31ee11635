package eo.control.internal.store;

import static eo.control.internal.store.StoreAccess.STORES;

import eo.control.EOCooperatingObjectStore;
import eo.control.internal.feed.Notice;
import eo.control.internal.feed.PendingNotices;
import java.util.List;

/** One root context's transaction on one store. Guarded by the context's lock. */
sealed class OpenTransaction permits JoinedTransaction {
    final EOCooperatingObjectStore store;
    final PendingNotices notices = new PendingNotices();
    final EOCooperatingObjectStore view;
    private final Object author;

    OpenTransaction(EOCooperatingObjectStore store, EOCooperatingObjectStore view, Object author) {
        this.store = store;
        this.view = view;
        this.author = author;
    }

    /** Throws if the context can no longer read or write here. */
    void checkOpen() {}

    /** A save has been kept in it. */
    void countSave() {}

    /** It has committed, or may have. */
    final void announce() {
        if (STORES.hasUnannouncedChanges(view)) {
            notices.append(author, List.of(Notice.EVERYTHING));
        }
        notices.sendTo(STORES.feed(store));
    }
}
