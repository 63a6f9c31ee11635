package shop;

import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOFetchSpecification;
import eo.control.EOGlobalID;
import eo.control.EOOptimisticLockException;
import java.math.BigDecimal;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;

/** The shop's request handlers. Any number of threads may call them at once. */
final class Handlers {
    private final EOStack stack;
    private final LongAdder conflicts = new LongAdder();

    Handlers(EOStack stack) {
        this.stack = stack;
    }

    /** An artist's first tracks, each with its album. */
    List<String> browse(String artist) {
        EOEditingContext ec = stack.newEditingContext();
        ec.lock();
        try {
            EOFetchSpecification<Track> page = Track.where(
                            Track.ALBUM.dot(Album.ARTIST).dot(Artist.NAME).eq(artist))
                    .orderBy(Track.NAME.ascending())
                    .prefetch(Track.ALBUM)
                    .limit(20);
            return ec.objectsWithFetchSpecification(page).stream()
                    .map(track -> track.name() + " (" + track.valueForKeyPath("album.title") + ")")
                    .toList();
        } finally {
            ec.unlock();
        }
    }

    /** Puts a track on an invoice, and returns what it cost. */
    BigDecimal buy(EOGlobalID invoiceID, EOGlobalID trackID) {
        EOEditingContext ec = stack.newEditingContext();
        ec.lock();
        try {
            Invoice invoice = (Invoice) ec.faultForGlobalID(invoiceID);
            Track track = (Track) ec.faultForGlobalID(trackID);
            do {
                invoice.add(track, 1);
            } while (!saved(ec));
            return track.unitPrice();
        } finally {
            ec.unlock();
        }
    }

    /** Drafts a new price in a child context, and keeps it only if the user confirms. */
    void reprice(EOGlobalID trackID, BigDecimal rise, boolean confirmed) {
        EOEditingContext ec = stack.newEditingContext();
        ec.lock();
        try {
            do {
                try (EOEditingContext draft = new EOEditingContext(ec)) {
                    Track track = (Track) draft.faultForGlobalID(trackID);
                    track.setUnitPrice(track.unitPrice().add(rise));
                    if (confirmed) {
                        draft.saveChanges();
                    }
                }
            } while (!saved(ec));
        } finally {
            ec.unlock();
        }
    }

    /** After a conflict, reverting makes the next attempt start from the rows as they are now. */
    private boolean saved(EOEditingContext ec) {
        try {
            ec.saveChanges();
            return true;
        } catch (EOOptimisticLockException conflict) {
            conflicts.increment();
            ec.revert();
            return false;
        }
    }

    long conflicts() {
        return conflicts.sum();
    }
}
