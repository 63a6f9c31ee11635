package eo.control;

import static eo.control.ErrorAccess.ERRORS;
import static eo.control.StoreAccess.STORES;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Takes the rows of one save through their stores: all perform before any commits. Needs the coordinator. */
final class StoreCommit {
    private static final class Part {
        final EOCooperatingObjectStore store;
        final List<EOGenericRecord> objects = new ArrayList<>();
        final List<EORowChange> changes = new ArrayList<>();
        Map<EOGlobalID, EOSnapshot> stored = Map.of();

        /** What the changes mean for the other entities over the same rows. */
        Set<Notice> twins = Set.of();

        /** What the store has changed of its own accord. */
        List<EORowChange> further = List.of();

        Part(EOCooperatingObjectStore store) {
            this.store = store;
        }
    }

    private final Save save;
    private final Object author;
    private final Transactions transactions;

    /** In the coordinator's order, so that two saves take their databases' row locks in one order. */
    private final List<Part> waiting = new ArrayList<>();

    /** The stored IDs of the rows whose keys their insertion made. */
    private final Map<EOGlobalID, EOGlobalID> assigned = new HashMap<>();

    StoreCommit(Save save, Object author, Coordinator coordinator, Transactions transactions, RowAssembly rows) {
        this.save = save;
        this.author = author;
        this.transactions = transactions;
        List<EOCooperatingObjectStore> stores = coordinator.stores();
        stores.forEach(store -> waiting.add(new Part(store)));
        rows.assemble((object, change) -> {
            Part part = waiting.get(stores.indexOf(coordinator.storeFor(object.entityName())));
            part.objects.add(object);
            part.changes.add(change);
        });
        waiting.removeIf(part -> part.changes.isEmpty() && !transactions.isOpen(part.store));
    }

    void run() {
        Deque<Part> open = new ArrayDeque<>();
        List<EOCooperatingObjectStore> committed = new ArrayList<>();
        try {
            while (!waiting.isEmpty()) {
                open.add(takeNext());
                perform(open.getLast());
            }
            while (!open.isEmpty()) {
                STORES.commitChanges(transactions.viewOf(open.element().store));
                committed.add(open.element().store);
                finish(open.remove());
            }
        } catch (RuntimeException | Error failure) {
            open.forEach(part -> rollBack(part, failure));
            boolean unknown = failure instanceof EOUnknownOutcomeException;
            if (unknown) {
                announce(open.element(), asStored(open.element().changes, open.element().stored));
            }
            if (unknown || !committed.isEmpty()) {
                open.forEach(this::keepKeys);
            }
            if (committed.isEmpty() || open.isEmpty()) {
                throw failure;
            }
            throw ERRORS.partlySaved(committed, open.element().store, failure);
        }
    }

    /** A store has to wait while its rows point at keys that another store has yet to make. */
    private Part takeNext() {
        if (waiting.size() == 1) {
            return waiting.remove(0);
        }
        for (Part part : waiting) {
            Set<EOGlobalID> unmade = waiting.stream()
                    .filter(other -> other != part)
                    .flatMap(other -> other.changes.stream())
                    .filter(change -> change instanceof EORowChange.Insert
                            && Entities.isKeyedByInsertion(change.row().classDescription()))
                    .map(EORowChange::globalID)
                    .collect(Collectors.toSet());
            if (unmade.isEmpty()
                    || part.changes.stream().noneMatch(change -> change.row().pointsAtAny(unmade))) {
                waiting.remove(part);
                return part;
            }
        }
        throw new EOUsageException(
                "New rows of several stores point at one another's identity keys. Save in two steps.");
    }

    private void perform(Part part) {
        if (!assigned.isEmpty()) {
            part.changes.replaceAll(change -> change.withKeys(assigned));
        }
        part.stored =
                STORES.performChanges(transactions.viewOf(part.store), Collections.unmodifiableList(part.changes));
        part.stored.forEach((given, row) -> {
            if (!given.equals(row.globalID())) {
                assigned.put(given, row.globalID());
            }
        });
        for (int i = 0; i < part.changes.size(); i++) {
            if (part.changes.get(i) instanceof EORowChange.Insert insert) {
                save.performed.accept(part.objects.get(i), part.stored.getOrDefault(insert.globalID(), insert.row()));
            }
        }
    }

    static List<EORowChange> asStored(List<EORowChange> changes, Map<EOGlobalID, EOSnapshot> stored) {
        return stored.isEmpty()
                ? changes
                : changes.stream()
                        .map(change -> Rows.endingIn(change, stored.getOrDefault(change.globalID(), change.row())))
                        .toList();
    }

    private void announce(Part part, List<EORowChange> asStored) {
        Set<Notice> twins = Notice.forTwins(asStored);
        if (STORES.hasUnannouncedChanges(transactions.viewOf(part.store))) {
            STORES.feed(part.store).append(author, List.of(Notice.EVERYTHING));
        } else {
            STORES.feed(part.store).publish(author, asStored, twins);
        }
        part.further = STORES.furtherChanges(transactions.viewOf(part.store));
        if (!part.further.isEmpty()) {
            // Unsigned, because they are news to the author too.
            STORES.feed(part.store).publish(new Object(), part.further, Notice.forTwins(part.further));
        }
        part.twins = twins;
    }

    private void finish(Part part) {
        List<EORowChange> asStored = asStored(part.changes, part.stored);
        announce(part, asStored);
        transactions.end(part.store);
        for (int i = 0; i < asStored.size(); i++) {
            EORowChange change = asStored.get(i);
            save.markSaved(part.objects.get(i), change instanceof EORowChange.Delete ? null : change.row());
        }
        save.outdate(part.twins, asStored);
        if (!part.further.isEmpty()) {
            save.outdate(Notice.forRows(part.further), part.further);
            save.outdate(Notice.forTwins(part.further), part.further);
        }
    }

    private void keepKeys(Part part) {
        for (int i = 0; i < part.objects.size(); i++) {
            if (part.changes.get(i) instanceof EORowChange.Insert insert) {
                Save.keepKey(part.objects.get(i), part.stored.getOrDefault(insert.globalID(), insert.row()));
            }
        }
    }

    private void rollBack(Part part, Throwable failure) {
        try {
            STORES.rollbackChanges(transactions.viewOf(part.store));
        } catch (RuntimeException e) {
            failure.addSuppressed(e);
        }
    }
}
