package eo.access.internal.write;

import static eo.access.internal.jdbc.ErrorAccess.ERRORS;
import static eo.access.internal.model.Mappings.mappingOf;
import static java.util.Objects.requireNonNull;

import eo.access.EOAttribute;
import eo.access.EODatabaseException;
import eo.access.EOEntity;
import eo.access.EORowLockException;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.RenderedSql;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.access.internal.jdbc.Connections;
import eo.access.internal.jdbc.StatementCache;
import eo.access.internal.model.KeySource;
import eo.control.EOConstraintException;
import eo.control.EOUnknownOutcomeException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Hands out keys, which it reserves a block at a time. Thread-safe. It has no lock, so nobody can hold one while waiting
 * for a connection: threads that run out together each reserve a block.
 */
public final class KeyGenerator {
    private static final int BLOCK = 100;
    private static final int ATTEMPTS = 5;

    private final Connections connections;
    private final StatementCache statements;
    private final Map<EOEntity, Queue<Long>> spare = new ConcurrentHashMap<>();

    public KeyGenerator(Connections connections, StatementCache statements) {
        this.connections = connections;
        this.statements = statements;
    }

    /** A caller that holds a connection passes it, since waiting for a second one could last for ever. */
    public List<?> next(EOEntity entity, int count, @Nullable BorrowedConnection held) {
        EOAttribute key = entity.primaryKeyAttributes().get(0);
        if (mappingOf(key).keySource == KeySource.RANDOM_UUID) {
            return Stream.generate(UUID::randomUUID).limit(count).toList();
        }
        Queue<Long> block = spare.computeIfAbsent(entity, unused -> new ConcurrentLinkedQueue<>());
        List<Long> keys = new ArrayList<>(count);
        for (Long next = block.poll(); next != null; next = keys.size() < count ? block.poll() : null) {
            keys.add(next);
        }
        int missing = count - keys.size();
        if (missing > 0) {
            // A reservation inside a transaction may be rolled back, so it leaves nothing for others.
            List<Long> more = held != null
                    ? held.withSavepoint(() -> reserve(held, entity, missing))
                    : reserveAlone(entity, missing + BLOCK);
            keys.addAll(more.subList(0, missing));
            block.addAll(more.subList(missing, more.size()));
        }
        return keys;
    }

    /** Drops the keys in hand, because somebody else may have stored rows with them. */
    public void forgetBlocks() {
        spare.clear();
    }

    private List<Long> reserve(BorrowedConnection link, EOEntity entity, int count) {
        String sequence = mappingOf(entity.primaryKeyAttributes().get(0)).sequence;
        if (sequence == null) {
            return KeyTable.reserve(link, statements, entity, count);
        }
        Dialect dialect = connections.dialect;
        return link.query(
                RenderedSql.plain(dialect.nextValues(dialect.tableName(sequence)), 1),
                new Object[] {count},
                row -> row.getLong(1));
    }

    /** The first use makes the key table and its row, and may race with others for both. */
    private List<Long> reserveAlone(EOEntity entity, int count) {
        boolean usesTable = mappingOf(entity.primaryKeyAttributes().get(0)).sequence == null;
        boolean tableMissing = false;
        for (int attempt = 1; ; attempt++) {
            try (BorrowedConnection link = connections.borrow()) {
                if (tableMissing) {
                    link.takeTurn();
                    link.execute(KeyTable.create(connections.dialect));
                }
                link.beginWriting();
                List<Long> keys = reserve(link, entity, count);
                link.commit();
                return keys;
            } catch (EOUnknownOutcomeException e) {
                // Only some keys are in doubt, and they go unused. The save has not begun.
                throw ERRORS.connectionFailed(
                        "The connection failed while keys were reserved. Nothing was saved.",
                        ((EODatabaseException) requireNonNull(e.getCause())).sqlException());
            } catch (EOConstraintException | EODatabaseException e) {
                boolean raced = tableMissing || e instanceof EOConstraintException || e instanceof EORowLockException;
                tableMissing = usesTable && connections.isMissingTable(e);
                if (attempt == ATTEMPTS || !(raced || tableMissing)) {
                    throw e;
                }
            }
        }
    }
}
