package eo.access.internal.select;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;
import static eo.access.internal.model.Mappings.storedFormOf;
import static eo.control.internal.term.QueryAccess.QUERIES;
import static java.util.Objects.requireNonNull;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.type.ValueMapping;
import eo.control.EOFetchSpecification;
import eo.control.EOGlobalID;
import eo.control.EOKey;
import eo.control.EOSnapshot;
import eo.control.internal.Values;
import eo.control.internal.term.Reads;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Locks the first rows of a query that nobody else has locked, where one statement cannot. H2 and MariaDB lock every row
 * that they sort, which would leave none for other workers, and a union cannot be locked at all. So this reads the
 * candidates without a lock, and then tries them by key.
 */
final class FreeRows {
    /** How many more candidates than wanted are read at first, as a factor. Each other worker holds as many. */
    private static final int OTHERS = 20;

    private final RowReader reader;
    private final EOEntity entity;
    private final EOFetchSpecification<?> query;

    FreeRows(RowReader reader, EOEntity entity, EOFetchSpecification<?> resolved) {
        this.reader = reader;
        this.entity = entity;
        this.query = QUERIES.unlocked(resolved);
    }

    /** After taking a lock, PostgreSQL asks the condition again, but only of the locked row. */
    static boolean takeOneStatement(Dialect dialect, EOEntity entity, EOFetchSpecification<?> resolved) {
        return dialect.locksOnlyResult() && !lineageOf(entity).isMapped() && readsOwnRow(entity, resolved);
    }

    /** A derived attribute may read anything. */
    private static boolean readsOwnRow(EOEntity entity, EOFetchSpecification<?> resolved) {
        Reads reads = Reads.of(resolved.qualifier(), entity);
        return reads.keepsToOwnRow()
                && reads.paths.stream()
                        .noneMatch(path -> path.get(0) instanceof EOAttribute attribute
                                && mappingOf(attribute).derivation != null);
    }

    List<EOSnapshot> take() {
        int wanted = query.fetchLimit().orElse(Integer.MAX_VALUE);
        List<EOSnapshot> taken = new ArrayList<>();
        Set<EOGlobalID> tried = new HashSet<>();
        for (long window = (long) wanted * OTHERS; taken.size() < wanted; window *= 2) {
            List<EOSnapshot> candidates = reader.read(entity, query.limit((int) Math.min(window, Integer.MAX_VALUE)));
            List<EOSnapshot> fresh =
                    candidates.stream().filter(row -> tried.add(row.globalID())).toList();
            for (int from = 0; from < fresh.size() && taken.size() < wanted; ) {
                int to = from + Math.min(wanted - taken.size(), fresh.size() - from);
                taken.addAll(lock(fresh.subList(from, to)));
                from = to;
            }
            if (candidates.size() < window) {
                break;
            }
        }
        return taken;
    }

    /** Those that were free, and still match. */
    private List<EOSnapshot> lock(List<EOSnapshot> candidates) {
        Map<List<Object>, List<EOSnapshot>> locked = new HashMap<>();
        candidates.forEach(row -> locked.put(row.globalID().keyValues(), new ArrayList<>()));
        reader.byPart(candidates).forEach((part, all) -> {
            // The worker that has a row's first table must find its others free.
            List<EOGlobalID> ids = all.stream()
                    .filter(id -> locked.containsKey(id.keyValues()))
                    .toList();
            Map<List<Object>, EOSnapshot> free = new HashMap<>();
            reader.rows(part, ids, new RowLock(null, true))
                    .forEach(row -> free.put(row.globalID().keyValues(), row));
            for (EOGlobalID id : ids) {
                EOSnapshot row = free.get(id.keyValues());
                if (row == null) {
                    locked.remove(id.keyValues());
                } else {
                    requireNonNull(locked.get(id.keyValues())).add(row);
                }
            }
        });
        Predicate<EOSnapshot> isHeld = row -> locked.containsKey(row.globalID().keyValues());
        Predicate<EOSnapshot> isCurrent = isHeld.and(row ->
                requireNonNull(locked.get(row.globalID().keyValues())).stream().allMatch(part -> shows(row, part)));
        List<EOSnapshot> held = candidates.stream().filter(isHeld).toList();
        return (held.isEmpty() || (readsOwnRow(entity, query) && held.stream().allMatch(isCurrent))
                        ? held
                        : stillMatching(held))
                .stream().filter(isCurrent).toList();
    }

    /** Between the read and the lock, somebody may have changed a row, or another that the condition looks at. */
    private List<EOSnapshot> stillMatching(List<EOSnapshot> rows) {
        EOFetchSpecification<?> narrowed = QUERIES.unpaged(query);
        for (EOAttribute part : entity.primaryKeyAttributes()) {
            narrowed = narrowed.where(EOKey.of(part.name())
                    .in(rows.stream()
                            .map(row -> requireNonNull(row.valueOf(part)))
                            .toList()));
        }
        return reader.read(entity, narrowed);
    }

    /** Whether a row has the values that one of its tables has. A union may pad text in another way. */
    private static boolean shows(EOSnapshot row, EOSnapshot part) {
        EOEntity whole = (EOEntity) row.classDescription();
        return mappingOf((EOEntity) part.classDescription()).storedAttributes().stream()
                .allMatch(column -> !(mappingOf(whole).propertyNamed(column.name()) instanceof EOAttribute attribute)
                        || Values.same(comparable(row, attribute), comparable(part, column)));
    }

    private static @Nullable Object comparable(EOSnapshot row, EOAttribute attribute) {
        Object shown = row.valueOf(attribute);
        Object stored = shown == null ? null : storedFormOf(attribute, shown);
        return stored instanceof String text ? ValueMapping.trimmed(text) : stored;
    }
}
