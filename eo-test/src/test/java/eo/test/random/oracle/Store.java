package eo.test.random.oracle;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** The database in the oracle. */
public final class Store implements Source {
    /** The rows, with the changes of the open transaction. */
    private final Map<Ref, Row> rows = new HashMap<>();

    /** The committed versions of rows that the open transaction has changed. */
    private final Map<Ref, Row> beforeTransaction = new HashMap<>();

    /** Versions that were replaced behind the stack's back, so that its cache and contexts may keep them. */
    private final Map<Ref, Set<Row>> unannounced = new HashMap<>();

    private final Map<Ref, Integer> writes = new HashMap<>();

    public Store(Schema schema) {
        schema.refs.forEach(ref -> rows.put(ref, ref.blank()));
    }

    @Override
    public Set<Row> mayShow(Ref ref) {
        if (!unannounced.containsKey(ref)) {
            return Set.of(truth(ref));
        }
        Set<Row> versions = new HashSet<>(unannounced.get(ref));
        versions.add(truth(ref));
        return versions;
    }

    @Override
    public Set<Row> mayList(Ref ref) {
        return mayShow(ref);
    }

    @Override
    public Row truth(Ref ref) {
        return rows.get(ref);
    }

    public Row committed(Ref ref) {
        return beforeTransaction.getOrDefault(ref, truth(ref));
    }

    /** How often a row has changed. Unlike its values, this never comes back. */
    public int writes(Ref ref) {
        return writes.getOrDefault(ref, 0);
    }

    public void write(Ref ref, Row row, boolean announced) {
        Row old = rows.put(ref, row);
        if (!row.equals(old)) {
            writes.merge(ref, 1, Integer::sum);
            if (!announced || unannounced.containsKey(ref)) {
                unannounced.computeIfAbsent(ref, unused -> new HashSet<>()).add(old);
            }
        }
    }

    public void writeInTransaction(Ref ref, Row row) {
        beforeTransaction.putIfAbsent(ref, truth(ref));
        write(ref, row, true);
    }

    public void commit() {
        beforeTransaction.clear();
    }

    /** Returns the rows that went back. */
    public Set<Ref> rollBack() {
        Set<Ref> refs = Set.copyOf(beforeTransaction.keySet());
        beforeTransaction.forEach((ref, row) -> write(ref, row, true));
        beforeTransaction.clear();
        return refs;
    }
}
