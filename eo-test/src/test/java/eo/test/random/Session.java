package eo.test.random;

import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOGlobalID;
import eo.control.EOMergePolicy;
import eo.control.EOObjectNotFoundException;
import eo.control.EOUsageException;
import eo.test.random.oracle.History;
import eo.test.random.oracle.Link;
import eo.test.random.oracle.Many;
import eo.test.random.oracle.Mismatch;
import eo.test.random.oracle.Orders;
import eo.test.random.oracle.Ref;
import eo.test.random.oracle.Row;
import eo.test.random.oracle.Schema;
import eo.test.random.oracle.View;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A real context beside its {@link View}. Each read through it is checked. */
final class Session {
    private static final int LEVELS_OF_UNDO = 1000;

    final Run run;
    final Schema schema;
    final EOEditingContext ec;
    final View view;
    final History history;
    final Keys keys;

    /** Null for a root. */
    final Session parent;

    /** Whether the other contexts' stack hears of this one's saves. */
    final boolean announces;

    EOMergePolicy policy = EOMergePolicy.ERROR;

    /** Keeps the garbage collector from deciding what the context has loaded. */
    private final Set<Object> held = new HashSet<>();

    /** Takes a locked root context. */
    Session(Run run, EOEditingContext ec, boolean announces) {
        this(run, ec, null, announces);
    }

    Session(Session parent) {
        this(parent.run, new EOEditingContext(parent.ec), parent, true);
        this.policy = parent.policy;
    }

    private Session(Run run, EOEditingContext ec, Session parent, boolean announces) {
        this.run = run;
        this.schema = run.schema;
        this.ec = ec;
        this.parent = parent;
        this.announces = announces;
        this.view = new View(schema, parent == null ? run.store : parent.view);
        this.history = new History(view, run.store);
        this.keys = parent == null ? new Keys(schema) : parent.keys;
        ec.setLevelsOfUndo(LEVELS_OF_UNDO);
    }

    /** The root first, and this one last. */
    List<Session> lineage() {
        List<Session> sessions = parent == null ? new ArrayList<>() : parent.lineage();
        sessions.add(this);
        return sessions;
    }

    void setPolicy(EOMergePolicy given) {
        policy = given;
        ec.setMergePolicy(given);
    }

    /** For when the rules leave open whether something was a step to undo. */
    void forgetUndo() {
        ec.setLevelsOfUndo(0);
        ec.setLevelsOfUndo(LEVELS_OF_UNDO);
        history.clear();
    }

    /** The object, without loading it. It may be deleted, or have no row. */
    EOEnterpriseObject object(Ref ref) {
        EOGlobalID id = keys.unsaved.get(ref);
        return hold(ec.faultForGlobalID(
                id != null
                        ? id
                        : EOGlobalID.of(ref.name(), schema.primaryKeyOf(ref).toArray())));
    }

    List<EOEnterpriseObject> objects(List<Ref> refs) {
        return refs.stream().map(this::object).toList();
    }

    <T> T hold(T object) {
        held.add(object);
        return object;
    }

    Row read(Ref ref) {
        Row row = peek(ref, view.isNew(ref));
        view.saw(ref, row);
        return row;
    }

    boolean exists(Ref ref) {
        return read(ref).exists();
    }

    /** Reads an object without a check. */
    Row peek(Ref ref, boolean isNewHere) {
        if (!keys.unsaved.containsKey(ref)) {
            return ec.objectWithPrimaryKeyValue(ref.name(), schema.primaryKeyOf(ref))
                    .map(object -> rowOf(ref, hold(object)))
                    .orElse(Row.ABSENT);
        }
        try {
            EOEnterpriseObject object = object(ref);
            boolean live = isNewHere
                    ? ec.insertedObjects().contains(object)
                    : !ec.deletedObjects().contains(object);
            return live ? rowOf(ref, object) : Row.ABSENT;
        } catch (EOObjectNotFoundException | EOUsageException e) {
            // It was dropped, or it is new in a context that this one cannot see into.
            return Row.ABSENT;
        }
    }

    private Row rowOf(Ref ref, EOEnterpriseObject object) {
        Row row = Row.EMPTY;
        for (String attribute : schema.attributesOf(ref)) {
            row = row.with(attribute, object.valueForKey(attribute));
        }
        for (Link link : schema.linksOf(ref.name())) {
            row = row.with(link.name(), keys.refOf(hold(object.valueForKey(link.name()))));
        }
        return row;
    }

    /** Reads a list of an object that exists. */
    List<Ref> members(Ref owner, Many list) {
        Object value = object(owner).valueForKey(list.name());
        List<Ref> members = refsOf(value instanceof List<?> many ? many : value == null ? List.of() : List.of(value));
        String name = owner + "." + list.name();
        for (Ref candidate : Schema.objectsOf(list.member())) {
            if (members.contains(candidate)) {
                Mismatch.check(
                        mayBe(true, owner, list, candidate), "%s is %s, and should lack %s", name, members, candidate);
            } else if (!list.holdsOne() || members.isEmpty()) {
                Mismatch.check(
                        mayBe(false, owner, list, candidate), "%s is %s, and should have %s", name, members, candidate);
            }
        }
        if (list.isOrdered()) {
            Ref order = list.join().orderOf(owner.id());
            Orders.check(order, Orders.known(view, order), members::contains, members);
        }
        return members;
    }

    /** Whether a list may have an object, or may lack it. */
    boolean mayBe(boolean member, Ref owner, Many list, Ref candidate) {
        boolean byLink = view.mayList(list.row(owner, candidate)).stream()
                .anyMatch(row -> row.has(list.key(), list.value(owner)) == member);
        boolean byExistence = view.mayList(candidate).stream().anyMatch(row -> row.exists() == member);
        return member ? byLink && byExistence : byLink || byExistence;
    }

    List<Ref> refsOf(List<?> objects) {
        List<Ref> refs = objects.stream().map(this::hold).map(keys::refOf).toList();
        Mismatch.check(Set.copyOf(refs).size() == refs.size(), "%s has an object twice", refs);
        return refs;
    }

    void fetch(String entity, boolean withUnsavedChanges) {
        EOFetchSpecification<EOEnterpriseObject> all = EOFetchSpecification.of(entity);
        List<Ref> found =
                refsOf(ec.objectsWithFetchSpecification(withUnsavedChanges ? all.includingUnsavedChanges() : all));
        for (Ref ref : Schema.objectsOf(entity)) {
            boolean isFound = found.contains(ref);
            boolean unstored = !withUnsavedChanges && !run.store.truth(ref).exists();
            Mismatch.check(
                    view.mayList(ref).stream().anyMatch(row -> row.exists() == isFound) || (unstored && !isFound),
                    "a fetch gives %s, which is wrong about %s",
                    found,
                    ref);
        }
    }

    /** Reads every object and every list. */
    void look() {
        for (Ref ref : schema.objects) {
            if (exists(ref)) {
                schema.listsOf(ref.name()).forEach(list -> members(ref, list));
            }
        }
    }
}
