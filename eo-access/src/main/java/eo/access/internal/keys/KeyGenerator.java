package eo.access.internal.keys;

import static eo.access.internal.model.Mappings.mappingOf;

import eo.access.EODatabaseException;
import eo.access.EOEntity;
import eo.access.EORowLockException;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.access.internal.jdbc.Connections;
import eo.access.internal.jdbc.StatementCache;
import eo.access.internal.keys.KeyReservations.Order;
import eo.access.internal.keys.KeyTable.Locking;
import eo.access.internal.model.AttributeMapping;
import eo.access.internal.model.KeySource;
import eo.access.internal.model.RandomKeys;
import eo.control.EODeadlockException;
import eo.control.internal.lock.ObjectStoreLock;
import eo.control.internal.lock.TimeLimit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Hands out keys, which it reserves a block at a time. Thread-safe. It has no lock, so nobody can hold one while waiting
 * for a connection: threads that run out together each reserve a block.
 *
 * <p>Open transactions that wait for the key table can deadlock there. So they reserve ahead, while keys are left and they need
 * not wait.
 */
public final class KeyGenerator {
    private static final int BLOCK = 100;

    /** Reserving ahead starts when the keys in hand would serve fewer saves of the present size than this. */
    private static final int SAVES_AHEAD = 16;

    private static final int MAX_MARGIN = 1000;
    private static final Duration PATIENCE_AT_START = Duration.ofSeconds(1);

    private final Connections connections;
    private final KeyReservations reservations;
    private final KeyBlocks blocks = new KeyBlocks();

    public KeyGenerator(Connections connections, StatementCache statements) {
        this.connections = connections;
        this.reservations = new KeyReservations(connections, statements);
    }

    /** For a caller that holds no connection. */
    public List<?> next(EOEntity entity, int count, ObjectStoreLock store) {
        if (isRandom(entity)) {
            return randomKeys(entity, count);
        }
        KeyBlocks.Block block = blocks.of(new KeyBlocks.Owner(entity, place(store)));
        List<Long> keys = take(count, block.keys, new ArrayList<>(count));
        int missing = count - keys.size();
        return missing == 0
                ? keys
                : share(reservations.alone(entity, missing + BLOCK, block, store), missing, keys, block.keys);
    }

    /** Takes a first block for each entity that has none, as far as that is possible now. */
    public void prime(List<EOEntity> entities) {
        List<String> place = place(null);
        for (EOEntity entity : entities) {
            KeyBlocks.Block block = blocks.of(new KeyBlocks.Owner(entity, place));
            try {
                if (block.keys.isEmpty()) {
                    block.keys.addAll(TimeLimit.ofWaitsForRows(
                            PATIENCE_AT_START, () -> reservations.alone(entity, BLOCK, block, null)));
                }
            } catch (EODatabaseException | EODeadlockException e) {
                // The role may only read, or the table may come later. A save that needs keys will say so.
                BorrowedConnection.LOG.debug("No keys of {} were reserved. {}", entity, e.getMessage());
            }
        }
    }

    /**
     * For a caller in an open transaction, which must not wait long for a second connection. It uses one that is to spare, since a
     * reservation inside the transaction keeps the key table's row locked until the end.
     *
     * @param beforeWriting runs before such a reservation
     */
    public List<?> nextBeside(
            BorrowedConnection held,
            KeyBlocks.Provisional provisional,
            EOEntity entity,
            int count,
            ObjectStoreLock store,
            Runnable beforeWriting) {
        if (isRandom(entity)) {
            return randomKeys(entity, count);
        }
        Beside beside = new Beside(held, provisional, entity, store, beforeWriting);
        List<Long> keys = take(count, beside.own(), new ArrayList<>(count));
        int missing = count - take(count, beside.block.keys, keys).size();
        if (missing > 0) {
            beside.reserve(missing + BLOCK, missing, keys);
        } else if (reservations.usesTable(entity)) {
            beside.reserveAhead((int) Math.min(MAX_MARGIN, Math.max(BLOCK / 2, (long) SAVES_AHEAD * count)));
        }
        return keys;
    }

    /** One call of {@link #nextBeside}. */
    private final class Beside {
        private final BorrowedConnection held;
        private final KeyBlocks.Provisional provisional;
        private final EOEntity entity;
        private final ObjectStoreLock store;
        private final Runnable beforeWriting;
        private final List<String> place;
        private final KeyBlocks.Block block;

        Beside(
                BorrowedConnection held,
                KeyBlocks.Provisional provisional,
                EOEntity entity,
                ObjectStoreLock store,
                Runnable beforeWriting) {
            this.held = held;
            this.provisional = provisional;
            this.entity = entity;
            this.store = store;
            this.beforeWriting = beforeWriting;
            this.place = connections.placeOf(held);
            this.block = blocks.of(new KeyBlocks.Owner(entity, place));
        }

        Queue<Long> own() {
            return provisional.beside(block, held);
        }

        void reserveAhead(int margin) {
            if (!own().isEmpty() || !block.hasFewerThan(margin) || block.isFilling.getAndSet(true)) {
                return;
            }
            try {
                reserve(2 * margin, 0, new ArrayList<>());
            } catch (EORowLockException changedSinceSnapshot) {
                // A later transaction can do it.
            } finally {
                block.isFilling.set(false);
            }
        }

        /** Puts the wanted ones into the list, and keeps the rest. If none is wanted, it does not wait. */
        void reserve(int count, int wanted, List<Long> keys) {
            if (!reservations.usesTable(entity)) {
                // No rollback takes a sequence back.
                share(
                        held.transaction.withSavepoint(() -> reservations.fromSequence(held, entity, count)),
                        wanted,
                        keys,
                        block.keys);
                return;
            }
            // Only the transaction sees the rows that it has inserted.
            LongSupplier floor = held.transaction.withSavepoint(() -> reservations.floorOf(held, entity, block));
            List<Long> more = held.transaction.mayHoldKeyTable || connections.mayAllBeOut()
                    ? List.of()
                    : reservations.onSpare(
                            new Order(entity, count, floor, wanted > 0 ? Locking.BRIEFLY : Locking.IF_FREE),
                            store,
                            place);
            if (!more.isEmpty()) {
                share(more, wanted, keys, block.keys);
            } else if (wanted > 0 || !held.transaction.mayBeLostAtNewerRow()) {
                beforeWriting.run();
                more = reservations.within(
                        held, new Order(entity, count, floor, wanted > 0 ? Locking.UNTIL_END : Locking.IF_FREE));
                if (!more.isEmpty()) {
                    held.transaction.mayHoldKeyTable = true;
                    block.floor.accumulateAndGet(more.get(more.size() - 1), Math::max);
                    share(more, wanted, keys, own());
                }
            }
        }
    }

    private static boolean isRandom(EOEntity entity) {
        return mappingOf(mappingOf(entity).mainKey()).keySource == KeySource.RANDOM;
    }

    private static List<Object> randomKeys(EOEntity entity, int count) {
        AttributeMapping key = mappingOf(mappingOf(entity).mainKey());
        return Stream.generate(() -> RandomKeys.next(key)).limit(count).toList();
    }

    /** Fills the list up to the count, as far as there are keys. */
    private static List<Long> take(int count, Queue<Long> from, List<Long> keys) {
        for (Long next; keys.size() < count && (next = from.poll()) != null; ) {
            keys.add(next);
        }
        return keys;
    }

    private static List<Long> share(List<Long> reserved, int wanted, List<Long> keys, Queue<Long> rest) {
        keys.addAll(reserved.subList(0, wanted));
        rest.addAll(reserved.subList(wanted, reserved.size()));
        return keys;
    }

    private List<String> place(@Nullable ObjectStoreLock store) {
        if (!connections.hasSeveralPlaces) {
            return List.of();
        }
        try (BorrowedConnection link = connections.borrow(store)) {
            return connections.placeOf(link);
        }
    }

    /** Drops the keys in hand of these roots, because somebody else may have stored rows with them. */
    public void forgetBlocks(Set<EOEntity> entities) {
        blocks.forgetKeys(entities);
    }
}
