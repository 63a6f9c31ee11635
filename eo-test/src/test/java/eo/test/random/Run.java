package eo.test.random;

import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.test.random.oracle.Mismatch;
import eo.test.random.oracle.Ref;
import eo.test.random.oracle.Row;
import eo.test.random.oracle.Schema;
import eo.test.random.oracle.Store;
import eo.test.random.oracle.Token;
import eo.test.random.oracle.Undecided;
import eo.test.random.oracle.View;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** One playing of a script, from empty tables: its actors, and whose turn it is. */
final class Run implements AutoCloseable {
    final Schema schema;
    final Tables tables;
    final Gate gate;
    final Store store;

    /** The tokens that were taken and not yet handed in. */
    final Map<Ref, Token> forms = new HashMap<>();

    /** For each object, the owners that it was removed from while it showed as none of theirs. */
    final Map<Ref, Set<Ref>> removedFrom = new HashMap<>();

    /** The rows that the family's open transaction may have locked. */
    final Set<Ref> locked = new HashSet<>();

    private final List<Predicate<Session>> blindSpots = new ArrayList<>();
    final EOStack stack;
    private final EOStack strangers;
    private final Set<Ref> everDeleted = new HashSet<>();

    /** Parents come before their children. Each is made when it is first needed. */
    private final Map<Actor, Session> family = new EnumMap<>(Actor.class);

    private Session visitor;

    Run(Schema schema, Tables tables, Gate gate, EOStack stack, EOStack strangers) {
        this.schema = schema;
        this.tables = tables;
        this.gate = gate;
        this.stack = stack;
        this.strangers = strangers;
        this.store = new Store(schema);
    }

    void take(Step step) {
        Actor actor = step.actor();
        if (visitor != null && (!actor.isVisitor() || visitor.announces != (actor == Actor.PEER))) {
            endVisit();
        }
        // All is one thread, so a visitor must not wait for the family's row locks.
        if (!actor.isVisitor() || !inTransaction() || (step.onlyRow() != null && !locked.contains(step.onlyRow()))) {
            step.work().accept(actor.isVisitor() ? visitor(actor) : member(actor));
            absorb();
        }
    }

    void endVisit() {
        if (visitor != null) {
            save(visitor, false);
            visitor.ec.close();
            visitor = null;
        }
    }

    private Session visitor(Actor actor) {
        if (visitor == null) {
            visitor = open(actor == Actor.PEER ? stack : strangers);
        }
        return visitor;
    }

    private Session member(Actor actor) {
        if (!family.containsKey(actor)) {
            Actor parent = actor == Actor.GRANDCHILD ? Actor.CHILD : Actor.ROOT;
            family.put(actor, actor == Actor.ROOT ? open(stack) : new Session(member(parent)));
        }
        return family.get(actor);
    }

    private Session open(EOStack on) {
        EOEditingContext ec = on.newEditingContext();
        ec.lock();
        return new Session(this, ec, on.equals(stack));
    }

    private void absorb() {
        family.values().forEach(session -> session.view.absorb());
        if (visitor != null) {
            visitor.view.absorb();
        }
    }

    /** An asynchronous save is a plain one in a child, and is not allowed in a transaction. */
    void save(Session session, boolean async) {
        checkDecidable(session);
        if (session.parent != null) {
            new ChildSave(session).run();
        } else if (async && !inTransaction()) {
            new AsyncSaves(session).one();
        } else if (!new RootSave(session).run() && session != visitor && inTransaction()) {
            // The transaction may have kept the locks of any row that the save touched.
            locked.addAll(schema.objects);
        }
        absorb();
    }

    void startHold() {
        Session root = member(Actor.ROOT);
        root.ec.unlock();
        rolledBack(root);
        absorb();
        root.ec.lock();
        family.values().forEach(session -> session.view.startHold());
    }

    /** A link that was removed and made again may have a new row, which the other children then conflict with. */
    void remade(Ref link, Session by) {
        family.values().stream()
                .filter(session -> !by.lineage().contains(session))
                .forEach(session -> session.view.of(link).suspect = true);
    }

    /** The contexts that share a session's lock, parents first. */
    List<Session> familyOf(Session session) {
        return session == visitor ? List.of(session) : List.copyOf(family.values());
    }

    /** Ends the script at a save of the family that meets such a row, for which the oracle has no baseline. */
    void undecidedOnce(Ref ref, Predicate<Row> test) {
        blindSpots.add(session -> test.test(session.view.source.truth(ref)) || test.test(store.truth(ref)));
    }

    void checkDecidable(Session saver) {
        if (saver != visitor && blindSpots.stream().anyMatch(spot -> spot.test(saver))) {
            throw new Undecided();
        }
    }

    boolean inTransaction() {
        return !locked.isEmpty();
    }

    void committed(Session root) {
        if (root != visitor) {
            store.commit();
            locked.clear();
        }
    }

    void rolledBack(Session root) {
        for (Ref ref : store.rollBack()) {
            family.values().forEach(session -> session.view.of(ref).seen = null);
        }
        committed(root);
    }

    void write(Session by, Ref ref, Row row) {
        if (!row.exists()) {
            everDeleted.add(ref);
        }
        by.keys.stored(ref);
        store.write(ref, row, by.announces);
    }

    boolean wasDeleted(Ref ref) {
        return everDeleted.contains(ref);
    }

    /** Whether a session may insert a key, without any context then having two objects for it. */
    boolean isFree(Ref ref, Session session) {
        Set<Session> all = new HashSet<>(family.values());
        all.add(session);
        boolean reusable = !(wasDeleted(ref) && schema.is(ref.name(), Schema.Shape.GENERATED_KEY));
        return reusable
                && !store.truth(ref).exists()
                && all.stream().noneMatch(each -> each.keys.unsaved.containsKey(ref) || each.view.isNew(ref))
                && all.stream().filter(each -> each.keys == session.keys).allMatch(each -> isUnknownIn(each.view, ref));
    }

    private static boolean isUnknownIn(View view, Ref ref) {
        return !view.edits.containsKey(ref)
                && !view.of(ref).isStaleAnywhere()
                && view.schema.objects.stream()
                        .flatMap(other -> view.mayList(other).stream())
                        .noneMatch(row -> row.values().containsValue(ref));
    }

    /** The tables as the family would see them: a visitor's save leaves the open transaction's rows pending. */
    Map<Ref, Row> tablesAfterSaveOf(Session root) {
        Map<Ref, Row> rows = tables.read();
        if (root == visitor) {
            rows.replaceAll((ref, row) -> row.equals(store.committed(ref)) ? store.truth(ref) : row);
        }
        return rows;
    }

    /** Checks that the tables hold what the oracle has as committed. */
    void checkTables(String after) {
        Map<Ref, Row> actual = tables.read();
        for (Ref ref : schema.refs) {
            Mismatch.check(
                    actual.get(ref).equals(store.committed(ref)),
                    "after %s, %s is stored as %s, and not as %s",
                    after,
                    ref,
                    actual.get(ref),
                    store.committed(ref));
        }
    }

    @Override
    public void close() {
        if (visitor != null) {
            visitor.ec.close();
        }
        if (family.containsKey(Actor.ROOT)) {
            family.get(Actor.ROOT).ec.close();
        }
    }
}
