package eo.access.internal.write;

import static eo.access.internal.jdbc.ErrorAccess.ERRORS;
import static eo.access.internal.model.Mappings.mappingOf;
import static java.util.Objects.requireNonNull;

import eo.access.EODatabaseException;
import eo.access.EOEntity;
import eo.access.EORowLockException;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.RenderedSql;
import eo.access.internal.driver.Failure;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.access.internal.jdbc.Connections;
import eo.access.internal.jdbc.StatementCache;
import eo.access.internal.model.KeySource;
import eo.control.EOConstraintException;
import eo.control.EODeadlockException;
import eo.control.EOException;
import eo.control.EOUnknownOutcomeException;
import eo.control.internal.lock.ObjectStoreLock;
import eo.control.internal.lock.TimeLimit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Hands out keys, which it reserves a block at a time. Thread-safe. It has no lock, so nobody can hold one while waiting
 * for a connection: threads that run out together each reserve a block.
 */
public final class KeyGenerator {
    private static final int BLOCK = 100;
    private static final int ATTEMPTS = 5;

    /** The key table's row may be held by a transaction that waits for the caller's, which no database would see as a cycle. */
    private static final Duration PATIENCE_BESIDE = Duration.ofSeconds(1);

    private final Connections connections;
    private final StatementCache statements;
    private final KeyBlocks blocks = new KeyBlocks();

    public KeyGenerator(Connections connections, StatementCache statements) {
        this.connections = connections;
        this.statements = statements;
    }

    /** For a caller that holds no connection. */
    public List<?> next(EOEntity entity, int count, ObjectStoreLock store) {
        if (isRandom(entity)) {
            return randomKeys(count);
        }
        KeyBlocks.Block block = blocks.of(new KeyBlocks.Owner(entity, place(store)));
        List<Long> keys = take(count, block.keys, new ArrayList<>(count));
        int missing = count - keys.size();
        if (missing > 0) {
            List<Long> more = reserveAlone(
                    () -> connections.borrow(store),
                    entity,
                    link -> reserve(link, entity, missing + BLOCK, () -> greatestKey(link, entity, block)));
            share(more, missing, keys, block.keys);
        }
        return keys;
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
            return randomKeys(count);
        }
        List<String> place = connections.placeOf(held);
        KeyBlocks.Block block = blocks.of(new KeyBlocks.Owner(entity, place));
        List<Long> keys = take(count, provisional.beside(block, held), new ArrayList<>(count));
        int missing = count - take(count, block.keys, keys).size();
        if (missing == 0) {
            return keys;
        } else if (!usesTable(entity)) {
            // No rollback takes a sequence back.
            List<Long> more = held.transaction.withSavepoint(() -> reserve(held, entity, missing + BLOCK, () -> 0));
            return share(more, missing, keys, block.keys);
        }
        // Only the transaction sees the rows that it has inserted.
        long greatest = held.transaction.withSavepoint(() -> greatestKey(held, entity, block));
        List<Long> more = held.transaction.mayHoldKeyTable || connections.areAllOut()
                ? List.of()
                : reserveOnSpare(store, place, entity, missing + BLOCK, greatest);
        if (!more.isEmpty()) {
            return share(more, missing, keys, block.keys);
        }
        beforeWriting.run();
        more = reserveWithin(held, entity, missing + BLOCK, greatest);
        block.floor.accumulateAndGet(more.get(more.size() - 1), Math::max);
        return share(more, missing, keys, provisional.beside(block, held));
    }

    private static boolean isRandom(EOEntity entity) {
        return mappingOf(entity.primaryKeyAttributes().get(0)).keySource == KeySource.RANDOM_UUID;
    }

    private static List<UUID> randomKeys(int count) {
        return Stream.generate(UUID::randomUUID).limit(count).toList();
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

    private long greatestKey(BorrowedConnection link, EOEntity entity, KeyBlocks.Block block) {
        return Math.max(block.floor.get(), KeyTable.greatestKey(link, statements, entity));
    }

    private List<String> place(ObjectStoreLock store) {
        if (!connections.hasSeveralPlaces) {
            return List.of();
        }
        try (BorrowedConnection link = connections.borrow(store)) {
            return connections.placeOf(link);
        }
    }

    /** Empty if no connection, or the key table's row, is to be had promptly. */
    private List<Long> reserveOnSpare(
            ObjectStoreLock store, List<String> place, EOEntity entity, int count, long greatest) {
        try {
            return TimeLimit.ofWaitsForRows(
                    PATIENCE_BESIDE,
                    () -> reserveAlone(
                            () -> spareAt(place, store), entity, link -> reserve(link, entity, count, () -> greatest)));
        } catch (EORowLockException | EODeadlockException notNow) {
            return List.of();
        }
    }

    private @Nullable BorrowedConnection spareAt(List<String> place, ObjectStoreLock store) {
        BorrowedConnection link = connections.borrowIfSpare(store);
        boolean fits = false;
        try {
            fits = link != null && connections.placeOf(link).equals(place);
            return fits ? link : null;
        } finally {
            if (link != null && !fits) {
                link.close();
            }
        }
    }

    private List<Long> reserveWithin(BorrowedConnection held, EOEntity entity, int count, long greatest) {
        held.transaction.mayHoldKeyTable = true;
        Supplier<List<Long>> attempt =
                () -> held.transaction.withSavepoint(() -> reserve(held, entity, count, () -> greatest));
        try {
            return attempt.get();
        } catch (EOConstraintException rowAddedMeanwhile) {
            return attempt.get();
        } catch (EODatabaseException e) {
            throw connections.dialect.is(e, Failure.MISSING_TABLE)
                    ? ERRORS.failed(
                            "Nothing was saved: the table " + KeyTable.NAME + ", which gives the keys of " + entity
                                    + ", is missing, and cannot be created inside a transaction. Call prepareKeyTable"
                                    + " on the stack once, beforehand. " + e.getMessage(),
                            e.sqlException())
                    : e;
        }
    }

    private static boolean usesTable(EOEntity entity) {
        return mappingOf(entity.primaryKeyAttributes().get(0)).sequence == null;
    }

    /** Drops the keys in hand, because somebody else may have stored rows with them. */
    public void forgetBlocks() {
        blocks.forgetKeys();
    }

    private List<Long> reserve(BorrowedConnection link, EOEntity entity, int count, LongSupplier greatest) {
        String sequence = mappingOf(entity.primaryKeyAttributes().get(0)).sequence;
        if (sequence == null) {
            return KeyTable.reserve(link, statements, entity, count, greatest.getAsLong());
        }
        Dialect dialect = connections.dialect;
        return link.query(
                RenderedSql.plain(dialect.nextValues(dialect.tableName(sequence)), 1),
                new Object[] {count},
                row -> row.getLong(1));
    }

    /** The first use makes the key table and its row, and may race with others for both. Empty without a connection. */
    private List<Long> reserveAlone(
            Supplier<@Nullable BorrowedConnection> borrow,
            EOEntity entity,
            Function<BorrowedConnection, List<Long>> reserve) {
        boolean tableMissing = false;
        for (int attempt = 1; ; attempt++) {
            try (BorrowedConnection link = borrow.get()) {
                if (link == null) {
                    return List.of();
                }
                if (tableMissing) {
                    link.transaction.takeTurn();
                    link.execute(KeyTable.create(connections.dialect));
                }
                link.transaction.beginWriting();
                List<Long> keys = reserve.apply(link);
                link.transaction.commit();
                return keys;
            } catch (EOUnknownOutcomeException e) {
                // Only some keys are in doubt, and they go unused. The save has not begun.
                throw e.getCause() instanceof EODatabaseException cause
                        ? ERRORS.connectionFailed(
                                "The connection failed while keys were reserved. Nothing was saved. "
                                        + cause.getMessage(),
                                cause.sqlException())
                        : (EOException) requireNonNull(e.getCause());
            } catch (EOConstraintException | EODatabaseException e) {
                if (tableMissing && connections.dialect.is(e, Failure.NO_RIGHT)) {
                    throw ERRORS.failed(
                            "Nothing was saved: the table " + KeyTable.NAME + ", which gives the keys of " + entity
                                    + ", is missing, and this role may not"
                                    + " create it. Run createSchema once as a role that may. " + e.getMessage(),
                            ((EODatabaseException) e).sqlException());
                }
                boolean raced = tableMissing
                        || e instanceof EOConstraintException
                        || connections.dialect.is(e, Failure.DEADLOCK);
                tableMissing = usesTable(entity) && connections.dialect.is(e, Failure.MISSING_TABLE);
                if (attempt == ATTEMPTS || !(raced || tableMissing)) {
                    throw e;
                }
            }
        }
    }
}
