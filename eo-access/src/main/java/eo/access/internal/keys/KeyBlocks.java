package eo.access.internal.keys;

import eo.access.EOEntity;
import eo.access.internal.jdbc.BorrowedConnection;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The keys that are reserved and not used yet. Thread-safe. */
public final class KeyBlocks {
    private static final int MAX_BLOCKS = 10_000;

    /** An entity, in the database and schema whose counter the keys are from. */
    record Owner(EOEntity entity, List<String> place) {}

    /** Keys that anybody may take. */
    static final class Block {
        final Queue<Long> keys = new ConcurrentLinkedQueue<>();

        /** The greatest key that was reserved inside a transaction. The key table forgets it at a rollback, and we do not. */
        final AtomicLong floor = new AtomicLong();

        /** Whether a thread is reserving ahead of need, which one at a time is enough for. */
        final AtomicBoolean isFilling = new AtomicBoolean();

        boolean hasFewerThan(int count) {
            Iterator<Long> each = keys.iterator();
            int seen = 0;
            for (; seen < count && each.hasNext(); each.next()) {
                seen++;
            }
            return seen < count;
        }
    }

    /** What is left of the keys that one transaction has reserved. Only its commit makes them safe for others. Used by one thread. */
    public static final class Provisional {
        private final Map<Block, Queue<Long>> blocks = new HashMap<>();
        private @Nullable BorrowedConnection link;
        private int rollbacks;

        Queue<Long> beside(Block block, BorrowedConnection current) {
            if (current != link || !stand()) {
                blocks.clear();
                link = current;
                rollbacks = current.transaction.rollbacks();
            }
            return blocks.computeIfAbsent(block, unused -> new ArrayDeque<>());
        }

        /** A return to a savepoint may have undone the reservation. */
        private boolean stand() {
            return link != null && link.transaction.rollbacks() == rollbacks;
        }

        /** The transaction on this connection has committed. */
        public void share(@Nullable BorrowedConnection committed) {
            if (committed == link && stand()) {
                blocks.forEach((block, keys) -> block.keys.addAll(keys));
            }
            blocks.clear();
        }
    }

    private final Map<Owner, Block> blocks = new ConcurrentHashMap<>();

    Block of(Owner owner) {
        if (blocks.size() > MAX_BLOCKS) {
            blocks.clear();
        }
        return blocks.computeIfAbsent(owner, unused -> new Block());
    }

    void forgetKeys(Set<EOEntity> entities) {
        blocks.forEach((owner, block) -> {
            if (entities.contains(owner.entity())) {
                block.keys.clear();
            }
        });
    }
}
