package eo.benchmarks;

import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;

/** What EO's locks cost, and what other live contexts cost a save. On H2. */
final class LockTrials {
    /** A call takes a lock this many times, so that the call itself does not count. */
    static final int REPEATS = 10_000;

    private LockTrials() {}

    static final class Bare implements Trial {
        private final ReentrantLock lock = new ReentrantLock();

        @Override
        public void call() {
            for (int i = 0; i < REPEATS; i++) {
                lockAndUnlock();
            }
        }

        @SuppressWarnings("LockNotBeforeTry") // Nothing comes between.
        private void lockAndUnlock() {
            lock.lock();
            lock.unlock();
        }
    }

    private abstract static class OnStack implements Trial {
        final Catalogue catalogue = new Catalogue("H2");
        final EOContender eo = new EOContender(catalogue.pool, false);

        @Override
        public void close() {
            eo.close();
            catalogue.close();
        }
    }

    /** The coordinator, the store and the context, with the look at the change feed. */
    static final class Chain extends OnStack {
        private final EOEditingContext ec = eo.stack.newEditingContext();

        @Override
        public void call() {
            for (int i = 0; i < REPEATS; i++) {
                ec.lock();
                ec.unlock();
            }
        }
    }

    /** Saving requests, beside contexts that each have one of the rows. */
    static final class Beside extends OnStack {
        private final List<EOEnterpriseObject> live = new ArrayList<>();
        private long edits;

        Beside(int contexts) {
            for (int i = 0; i < contexts; i++) {
                EOEditingContext other = eo.stack.newEditingContext();
                live.add(other.withLock(() -> EOContender.track(other, live.size() + 1L)));
            }
        }

        @Override
        public void call() {
            eo.lengthen(edits++ % Catalogue.TRACKS + 1);
        }

        @Override
        public void afterTurn() {
            catalogue.verifyEdits(edits);
        }
    }
}
