package eo.access.internal.keys;

import static eo.access.internal.jdbc.ErrorAccess.ERRORS;
import static java.util.Objects.requireNonNull;

import eo.access.EODatabaseException;
import eo.access.EOEntity;
import eo.access.EORowLockException;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.driver.Failure;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.access.internal.jdbc.Connections;
import eo.access.internal.jdbc.StatementCache;
import eo.control.EOConstraintException;
import eo.control.EODeadlockException;
import eo.control.EOException;
import eo.control.EOUnknownOutcomeException;
import eo.control.internal.lock.ObjectStoreLock;
import eo.control.internal.lock.TimeLimit;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Takes keys from the key table or a sequence: on a connection of its own, or inside an open transaction. Thread-safe. */
final class KeyReservations {
    private static final int ATTEMPTS = 5;

    /** The key table's row may be held by a transaction that waits for the caller's, which no database would see as a cycle. */
    private static final Duration PATIENCE_BESIDE = Duration.ofSeconds(1);

    /** So many keys of an entity, all above the floor. */
    record Order(EOEntity entity, int count, LongSupplier floor, KeyTable.Locking locking) {}

    private final Connections connections;
    private final StatementCache statements;

    KeyReservations(Connections connections, StatementCache statements) {
        this.connections = connections;
        this.statements = statements;
    }

    boolean usesTable(EOEntity entity) {
        return connections.dialect.sequenceOf(entity) == null;
    }

    /** For a caller that holds no connection. */
    List<Long> alone(EOEntity entity, int count, KeyBlocks.Block block, @Nullable ObjectStoreLock store) {
        return reserveAlone(
                () -> connections.borrow(store),
                entity,
                link -> usesTable(entity)
                        ? fromTable(
                                link, new Order(entity, count, floorOf(link, entity, block), KeyTable.Locking.BRIEFLY))
                        : fromSequence(link, entity, count));
    }

    /** The greatest key that is stored as the link sees it, or that was ever reserved inside a transaction. */
    LongSupplier floorOf(BorrowedConnection link, EOEntity entity, KeyBlocks.Block block) {
        long stored = KeyTable.greatestKey(link, statements, entity);
        return () -> Math.max(stored, block.floor.get());
    }

    /** Empty if no connection, or the key table's row, is to be had promptly. */
    List<Long> onSpare(Order order, ObjectStoreLock store, List<String> place) {
        try {
            return TimeLimit.ofWaitsForRows(
                    PATIENCE_BESIDE,
                    () -> reserveAlone(() -> spareAt(place, store), order.entity(), link -> fromTable(link, order)));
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

    /** The key table's row then stays locked until the transaction ends. */
    List<Long> within(BorrowedConnection held, Order order) {
        EOEntity entity = order.entity();
        Supplier<List<Long>> attempt = () -> held.transaction.withSavepoint(() -> fromTable(held, order));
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

    private List<Long> fromTable(BorrowedConnection link, Order order) {
        List<Long> keys = TableSequence.reserve(
                link,
                connections.dialect,
                order.entity(),
                order.count(),
                order.floor().getAsLong());
        return !keys.isEmpty()
                ? keys
                : KeyTable.reserve(link, statements, order.entity(), order.count(), order.floor(), order.locking());
    }

    List<Long> fromSequence(BorrowedConnection link, EOEntity entity, int count) {
        Dialect dialect = connections.dialect;
        String sequence = requireNonNull(dialect.sequenceOf(entity));
        return TableSequence.next(link, dialect, dialect.tableName(sequence), count);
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
