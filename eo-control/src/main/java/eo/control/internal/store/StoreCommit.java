package eo.control.internal.store;

import static eo.control.internal.report.ErrorAccess.ERRORS;
import static eo.control.internal.store.StoreAccess.STORES;
import static java.util.Objects.requireNonNull;

import eo.control.EOAttributeDescription;
import eo.control.EOCooperatingObjectStore;
import eo.control.EOGlobalID;
import eo.control.EORowChange;
import eo.control.EOSideEffect;
import eo.control.EOSnapshot;
import eo.control.EOUnknownOutcomeException;
import eo.control.EOUsageException;
import eo.control.internal.entity.Entities;
import eo.control.internal.feed.Notice;
import eo.control.internal.feed.NoticeSink;
import eo.control.internal.row.RowEdits;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;

/**
 * Takes the rows of one save through their stores: all perform before any commits. It says what became of each row, also after
 * it has thrown. Needs the coordinator.
 *
 * @param <T> what the caller knows each row by
 */
public final class StoreCommit<T> {
    /** The rows of one store. */
    public static final class Part<T> {
        public final EOCooperatingObjectStore store;
        private final List<T> sources = new ArrayList<>();
        private final Map<EOGlobalID, T> sourcesByID = new HashMap<>();
        private List<EORowChange> changes = new ArrayList<>();
        private Set<Notice> twins = Set.of();
        private List<EORowChange> further = List.of();
        private List<EOSideEffect> sideEffects = List.of();

        private Part(EOCooperatingObjectStore store) {
            this.store = store;
        }

        /** Once they are performed, the rows are as the store has them. */
        public List<EORowChange> changes() {
            return changes;
        }

        public T sourceOf(int change) {
            return sources.get(change);
        }

        /** Only a store with defaults asks. */
        private T sourceOf(EORowChange change) {
            if (sourcesByID.isEmpty()) {
                for (int i = 0; i < changes.size(); i++) {
                    sourcesByID.put(changes.get(i).globalID(), sources.get(i));
                }
            }
            return requireNonNull(sourcesByID.get(change.globalID()));
        }

        public void forEachInsert(BiConsumer<T, EOSnapshot> action) {
            for (int i = 0; i < changes.size(); i++) {
                if (changes.get(i) instanceof EORowChange.Insert insert) {
                    action.accept(sources.get(i), insert.row());
                }
            }
        }

        /** What the changes mean for the other entities over the same rows. */
        public Set<Notice> twins() {
            return twins;
        }

        /** What the store has changed of its own accord. */
        public List<EORowChange> further() {
            return further;
        }

        public List<EOSideEffect> sideEffects() {
            return sideEffects;
        }
    }

    private final Object author;
    private final BiPredicate<T, EOAttributeDescription> isUnset;
    private final Coordinator coordinator;
    private final OpenTransactions transactions;
    private final List<EOCooperatingObjectStore> stores;

    /** In the coordinator's order, so that two saves take their databases' row locks in one order. */
    private final List<Part<T>> waiting = new ArrayList<>();

    private final List<Part<T>> open = new ArrayList<>();
    private final List<Part<T>> committed = new ArrayList<>();
    private boolean isInDoubt;

    /** The stored IDs of the rows whose keys their insertion made. */
    private final Map<EOGlobalID, EOGlobalID> assigned = new HashMap<>();

    StoreCommit(
            Object author,
            Coordinator coordinator,
            OpenTransactions transactions,
            BiPredicate<T, EOAttributeDescription> isUnset) {
        this.isUnset = isUnset;
        this.author = author;
        this.coordinator = coordinator;
        this.transactions = transactions;
        this.stores = coordinator.stores();
        stores.forEach(store -> waiting.add(new Part<>(store)));
    }

    public void add(T source, EORowChange change) {
        Part<T> part = waiting.get(stores.indexOf(
                coordinator.storeFor(change.row().classDescription().name())));
        part.sources.add(source);
        part.changes.add(change);
    }

    /** Gives each store its rows. A failure rolls all back. */
    public void perform() {
        waiting.removeIf(part -> part.changes.isEmpty() && transactions.on(part.store) == null);
        try {
            while (!waiting.isEmpty()) {
                Part<T> part = takeNext();
                open.add(part);
                perform(part);
            }
        } catch (RuntimeException | Error failure) {
            giveUp(failure);
            throw failure;
        }
    }

    /** Each store commits in turn, and its rows are announced. A failure rolls the rest back. */
    public void commit() {
        try {
            while (!open.isEmpty()) {
                Part<T> part = open.get(0);
                STORES.commitChanges(transactions.viewOf(part.store));
                committed.add(open.remove(0));
                announce(part);
                transactions.end(part.store);
            }
        } catch (RuntimeException | Error failure) {
            giveUp(failure);
            if (committed.isEmpty() || open.isEmpty()) {
                throw failure;
            }
            throw ERRORS.partlySaved(committed.stream().map(part -> part.store).toList(), open.get(0).store, failure);
        }
    }

    /** In place of {@link #commit}: the rows stand in the stores' open transactions, which announce them when they commit. */
    public void keep() {
        for (Part<T> part : open) {
            OpenTransaction transaction = requireNonNull(transactions.on(part.store));
            STORES.keepChanges(transaction.view);
            describe(part, transaction.notices, transaction.view);
        }
        open.stream()
                .filter(part -> !part.changes.isEmpty())
                .findFirst()
                .map(part -> transactions.on(part.store))
                .ifPresent(OpenTransaction::countSave);
        committed.addAll(open);
        open.clear();
    }

    /** The parts that their stores have been given, and have not committed. */
    public List<Part<T>> uncommitted() {
        return open;
    }

    /** Those that are committed, or kept. */
    public List<Part<T>> committed() {
        return committed;
    }

    /** After a failure: whether the uncommitted rows may be stored after all, or committed ones may point at them. */
    public boolean isInDoubt() {
        return isInDoubt;
    }

    /** A store has to wait while its rows point at keys that another store has yet to make. */
    private Part<T> takeNext() {
        if (waiting.size() == 1) {
            return waiting.remove(0);
        }
        for (Part<T> part : waiting) {
            Set<EOGlobalID> unmade = waiting.stream()
                    .filter(other -> other != part)
                    .flatMap(other -> other.changes.stream())
                    .filter(change -> change instanceof EORowChange.Insert
                            && Entities.mayBeKeyedByStore(change.row().classDescription()))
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

    private void perform(Part<T> part) {
        if (!assigned.isEmpty()) {
            part.changes.replaceAll(change -> change.withKeys(assigned));
        }
        Map<EOGlobalID, EOSnapshot> stored = STORES.performChanges(
                transactions.viewOf(part.store),
                Collections.unmodifiableList(part.changes),
                (change, attribute) -> isUnset.test(part.sourceOf(change), attribute));
        stored.forEach((given, row) -> {
            if (!given.equals(row.globalID())) {
                assigned.put(given, row.globalID());
            }
        });
        part.changes = asStored(part.changes, stored);
    }

    static List<EORowChange> asStored(List<EORowChange> changes, Map<EOGlobalID, EOSnapshot> stored) {
        return stored.isEmpty()
                ? changes
                : changes.stream()
                        .map(change -> RowEdits.endingIn(change, stored.getOrDefault(change.globalID(), change.row())))
                        .toList();
    }

    private void announce(Part<T> part) {
        OpenTransaction transaction = transactions.on(part.store);
        if (transaction == null) {
            describe(part, STORES.feed(part.store), part.store);
        } else {
            describe(part, transaction.notices, transaction.view);
            transaction.announce();
        }
    }

    private void describe(Part<T> part, NoticeSink out, EOCooperatingObjectStore view) {
        part.twins = Notice.forTwins(part.changes);
        if (STORES.hasUnannouncedChanges(view)) {
            out.append(author, List.of(Notice.EVERYTHING));
        } else {
            out.publish(author, part.changes, part.twins);
        }
        part.further = STORES.furtherChanges(view);
        if (!part.further.isEmpty()) {
            // They are news to the author too.
            out.publish(NoticeSink.UNSIGNED, part.further, Notice.forTwins(part.further));
        }
        part.sideEffects = STORES.sideEffects(view);
        if (!part.sideEffects.isEmpty()) {
            out.append(NoticeSink.UNSIGNED, Notice.forSideEffects(part.sideEffects));
        }
    }

    private void giveUp(Throwable failure) {
        for (Part<T> part : open) {
            try {
                STORES.rollbackChanges(transactions.viewOf(part.store));
            } catch (RuntimeException e) {
                failure.addSuppressed(e);
            }
        }
        boolean isUnknown = failure instanceof EOUnknownOutcomeException;
        isInDoubt = isUnknown || !committed.isEmpty();
        if (isUnknown && !open.isEmpty()) {
            announce(open.get(0));
        }
    }
}
