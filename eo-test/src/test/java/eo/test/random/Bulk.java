package eo.test.random;

import eo.control.EOConstraintException;
import eo.control.EOEnterpriseObject;
import eo.control.EOException;
import eo.control.EOFetchSpecification;
import eo.control.EOGlobalID;
import eo.control.EOKey;
import eo.control.EOKeyPath;
import eo.test.random.oracle.Knowledge;
import eo.test.random.oracle.Link;
import eo.test.random.oracle.Mismatch;
import eo.test.random.oracle.Ref;
import eo.test.random.oracle.Row;
import eo.test.random.oracle.Schema;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Bulk changes and upserts of single rows. In an open transaction only attributes change, which locks no other row. */
final class Bulk {
    private final Session session;
    private final Run run;
    private final Schema schema;

    Bulk(Session session) {
        this.session = session;
        this.run = session.run;
        this.schema = session.schema;
    }

    void update(Ref ref, String attribute, int value) {
        // The oracle has no versions, so it would miss a write of the same value.
        if (!run.store.truth(ref).has(attribute, value)) {
            update(
                    ref,
                    attribute,
                    value,
                    isComputed(ref, attribute, value)
                            ? EOKeyPath.computed(
                                    "%K + %@",
                                    attribute,
                                    value
                                            - (Integer) run.store
                                                    .truth(ref)
                                                    .values()
                                                    .get(attribute))
                            : value);
        }
    }

    /** Half of the updates have the database add to the stored value. The oracle cannot say what a stale object then shows. */
    private boolean isComputed(Ref ref, String attribute, int value) {
        return value % 2 == 0
                && run.store.truth(ref).values().get(attribute) instanceof Integer
                && run.familyOf(session).stream()
                        .noneMatch(each -> each.view.of(ref).isStale());
    }

    /** Sets a to-one, where that leaves the graph valid. */
    void link(Ref ref, Link link, Ref to) {
        boolean valid =
                to == null ? !link.is(Link.Trait.REQUIRED) : run.store.truth(to).exists();
        if (valid
                && !link.is(Link.Trait.ONE_TO_ONE)
                && !link.is(Link.Trait.IN_KEY)
                && !schema.hasTenant(link)
                && !run.inTransaction()
                && !run.store.truth(ref).has(link.name(), to)) {
            update(ref, link.name(), to, to == null ? null : EOGlobalID.of(to.name(), to.id()));
        }
    }

    private void update(Ref ref, String key, Object value, Object given) {
        int count = session.ec.bulkChanges().update(only(ref), Collections.singletonMap(key, given));
        checkCount(count, run.store.truth(ref).exists());
        if (run.inTransaction()) {
            run.locked.add(ref);
        }
        change(ref, row -> row.exists() ? row.with(key, value) : row);
        run.checkTables("a bulk update");
    }

    void upsert(Ref ref, int value) {
        if (run.store.truth(ref).has("a", value)) {
            return;
        }
        boolean stored = run.store.truth(ref).exists();
        boolean mayInsert = run.isFree(ref, session)
                && schema.linksOf(ref.name()).stream().noneMatch(link -> link.is(Link.Trait.REQUIRED));
        if (!run.inTransaction() && (stored || mayInsert) && !schema.is(ref.name(), Schema.Shape.OWNER_IN_KEY)) {
            Map<String, Object> values = new HashMap<>(schema.keyOf(ref));
            values.put("a", value);
            values.putAll(schema.constantsOf(ref));
            List<String> key = List.copyOf(schema.keyOf(ref).keySet());
            checkCount(session.ec.bulkChanges().upsert(schema.concreteEntityOf(ref), key, List.of(values)), !stored);
            change(ref, row -> row.with("a", value));
            run.checkTables("an upsert");
        }
    }

    void delete(Ref ref) {
        boolean stored = run.store.truth(ref).exists();
        if (run.inTransaction() || isPointedAt(ref, Set.of(ref))) {
            return;
        }
        EOException failure =
                Failures.of(() -> checkCount(session.ec.bulkChanges().delete(only(ref)), stored));
        if (failure != null
                && !(failure instanceof EOConstraintException && isPointedAt(ref, Set.copyOf(schema.objects)))) {
            throw failure;
        } else if (failure == null) {
            change(ref, row -> Row.ABSENT);
            // Its links have gone too. Their positions are not modelled, so those are taken from the tables.
            Map<Ref, Row> actual = run.tables.read();
            for (Ref other : schema.refs) {
                if (other.type() == Ref.Type.ORDER && !actual.get(other).equals(run.store.truth(other))) {
                    change(other, row -> actual.get(other));
                } else if (other.type() == Ref.Type.LINK && schema.joinOf(other).joins(other, ref)) {
                    change(other, row -> Row.EMPTY);
                }
            }
        }
        run.checkTables("a bulk delete");
    }

    private boolean isPointedAt(Ref ref, Set<Ref> by) {
        return by.stream().anyMatch(other -> run.store.truth(other).values().containsValue(ref));
    }

    private static EOFetchSpecification<EOEnterpriseObject> only(Ref ref) {
        return EOFetchSpecification.of(ref.name()).where(EOKey.of("id").eq(ref.id()));
    }

    private static void checkCount(int count, boolean one) {
        Mismatch.check(count == (one ? 1 : 0), "a bulk change has counted %s rows", count);
    }

    /** A clean object shows the change, unless that would take it past somebody else's. */
    private void change(Ref ref, UnaryOperator<Row> change) {
        Row before = run.store.truth(ref);
        Row after = change.apply(before);
        if (run.inTransaction()) {
            run.store.writeInTransaction(ref, after);
        } else if (!after.equals(before)) {
            run.write(session, ref, after);
        }
        for (Session each : run.familyOf(session)) {
            Knowledge known = each.view.of(ref);
            if (!known.isStale() && !each.view.edits.containsKey(ref) && !each.view.vouched.containsKey(ref)) {
                known.followOwnChange();
            } else if (known.seen != null && change.apply(known.seen).equals(after)) {
                known.seen = null;
            } else if (known.fallback == null) {
                known.fallback = known.seen;
            }
        }
    }
}
