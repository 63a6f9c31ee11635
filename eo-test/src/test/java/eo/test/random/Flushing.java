package eo.test.random;

import static java.sql.Connection.TRANSACTION_READ_COMMITTED;

import eo.control.EOException;
import eo.test.fixture.Owner;
import eo.test.random.oracle.Mismatch;

/** Saves that do not commit at once: a flush, and a save in a caller's transaction. Only the root takes these steps. */
final class Flushing {
    private final Session session;
    private final Run run;

    Flushing(Session session) {
        this.session = session;
        this.run = session.run;
    }

    private boolean mayStart() {
        if (session.parent != null || run.inTransaction()) {
            return false;
        }
        run.checkDecidable(session);
        return true;
    }

    /** Returns whether the rows were written. A flush that fails leaves its transaction open. */
    private boolean write(RootSave save, Runnable how) {
        EOException refused = Failures.of(how);
        if (refused != null) {
            save.failed(refused);
        }
        run.checkTables("a save that is not committed");
        return refused == null;
    }

    void flushAndSave() {
        if (mayStart()) {
            RootSave save = new RootSave(session);
            if (write(save, session.ec::flushChanges)) {
                session.ec.saveChanges();
                save.succeeded(run.tablesAfterSaveOf(session), false);
            } else {
                run.locked.addAll(session.schema.objects);
            }
        }
    }

    void flushAndRollBack(boolean byUnlock) {
        if (!mayStart()) {
            return;
        }
        boolean isWritten = write(new RootSave(session), session.ec::flushChanges);
        if (isWritten && !session.ec.hasChanges()) {
            // A merge or a rule may have changed the objects, although no row was written.
            session.ec.invalidateAllObjects();
            new Refreshing(session).revert();
            return;
        } else if (isWritten) {
            dropEdits();
        }
        if (byUnlock) {
            run.startHold();
        } else {
            new Refreshing(session).revert();
        }
        run.checkTables("a rollback");
    }

    void saveForOwner(boolean commits) {
        if (!mayStart()) {
            return;
        }
        RootSave save = new RootSave(session);
        try (Owner owner = new Owner(run.gate::getConnection, TRANSACTION_READ_COMMITTED)) {
            run.stack.joinTransaction(session.ec, owner);
            if (write(save, session.ec::saveChanges) && commits) {
                owner.commit();
                save.succeeded(run.tablesAfterSaveOf(session), false);
                return;
            }
        }
        dropEdits();
        Mismatch.check(!session.ec.hasChanges(), "the context has changes after its owner's rollback");
        run.checkTables("an owner's rollback");
    }

    private void dropEdits() {
        for (Session each : run.familyOf(session)) {
            each.view.revert();
            each.history.clear();
        }
    }
}
