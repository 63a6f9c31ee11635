package eo.test.random;

import eo.control.EOException;
import eo.control.EOFetchSpecification;
import eo.test.random.oracle.Edit;
import eo.test.random.oracle.Edit.Wish;
import eo.test.random.oracle.Ref;
import eo.test.random.oracle.Releases;
import eo.test.random.oracle.Row;
import eo.test.random.oracle.Undecided;
import eo.test.random.oracle.View;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** Asynchronous saves of a root. The writes are joined, but the context has yet to pick up those that succeed. */
final class AsyncSaves {
    /** A write that was accepted, and the tables as it left them. */
    private record Write(CompletableFuture<Void> done, CompletableFuture<Map<Ref, Row>> tables) {}

    private final Session session;
    private final View view;
    private final List<Write> writes = new ArrayList<>();

    /** What the object of a second write showed before its edit. */
    private Row sent;

    AsyncSaves(Session session) {
        this.session = session;
        this.view = session.view;
    }

    void one() {
        send();
        if (!writes.isEmpty()) {
            settle(writes.get(0));
        }
    }

    /** Saves, edits and saves again, all before the first write begins. */
    void two(Ref ref, String attribute, int value) {
        if (session.parent != null || session.run.inTransaction() || !view.vouched.isEmpty() || !session.exists(ref)) {
            return;
        }
        session.run.checkDecidable(session);
        boolean stays = Failures.unmerged(session, each -> false).rows.get(ref).exists() && !hasDeletesInDoubt();
        session.run.gate.shutDuring(() -> {
            send();
            if (stays && !writes.isEmpty()) {
                sent = session.peek(ref, false);
                session.object(ref).takeValueForKey(value, attribute);
                send();
            }
        });
        // A thread that joins a write may run its callbacks, which would then race with the next write.
        writes.forEach(write -> write.tables().join());
        List<Boolean> failed = writes.stream()
                .map(write -> Failures.of(write.done()::join) != null)
                .toList();
        if (sent == null) {
            writes.forEach(this::settle);
        } else if (failed.equals(List.of(true, true))) {
            view.set(ref, session.view.editOf(ref, sent).shown(), attribute, value, Wish.LOOSE);
            settle(writes.get(0));
        } else if (failed.get(0)) {
            // Part of the edits is saved, which the oracle does not follow.
            throw new Undecided();
        } else {
            settle(writes.get(0));
            view.of(ref).allow(sent);
            view.set(ref, sent, attribute, value, Wish.LOOSE);
            settle(writes.get(1));
        }
    }

    private boolean hasDeletesInDoubt() {
        return view.isDisturbed() && new Releases(view, session.keys.onceOwned).mayLeadToDeletes();
    }

    private void send() {
        EOException refused = Failures.of(() -> {
            CompletableFuture<Void> done = session.ec.saveChangesAsync();
            writes.add(new Write(done, done.handle((result, failure) -> session.run.tables.read())));
        });
        if (refused != null && !writes.isEmpty()) {
            throw refused;
        } else if (refused != null) {
            new RootSave(session).failed(refused);
        }
    }

    private void settle(Write write) {
        Map<Ref, Row> tables = write.tables().join();
        EOException failure = Failures.of(write.done()::join);
        session.history.clear();
        if (failure == null) {
            new RootSave(session).succeeded(tables, true);
            view.absorb();
            return;
        }
        // This fetch picks up the failure, after which the rules' effects are pending.
        session.ec.objectsWithFetchSpecification(
                EOFetchSpecification.of(session.schema.entities().get(0)).includingUnsavedChanges());
        RuleEffects.adopt(session, Set.of());
        // What was inserted and deleted again has left the context.
        view.edits.replaceAll(
                (ref, edit) -> edit.isNew() && edit.deleted() ? edit.withRuled(Set.of(Edit.WHOLE)) : edit);
        new RootSave(session).failed(failure);
    }
}
