package eo.test.random.oracle;

import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * What a context wants of one row.
 *
 * @param base the row as the context saw it
 * @param wishes the keys that were set to the value that the base has
 * @param ruled what delete rules have cleared for show, until the root's save decides again
 * @param letGo whether this is a new object that an owner has let go
 */
public record Edit(Row base, Row ours, boolean deleted, Map<String, Wish> wishes, Set<String> ruled, boolean letGo) {
    public enum Wish {
        /** The value was true at some time in its hold, so setting it may count as nothing. */
        LOOSE,
        /** The value was out of date, so a save must store it or conflict. */
        FIRM
    }

    /** Among the ruled keys, stands for the whole row. */
    public static final String WHOLE = "*";

    public static Edit of(Row base) {
        return new Edit(base, base, false, Map.of(), Set.of(), false);
    }

    public boolean isNew() {
        return !base.exists();
    }

    /** Whether the user has changed anything. */
    public boolean isChange() {
        return deleted || !base.equals(ours);
    }

    /** Whether the object shows other than its base, and so cannot move on. */
    public boolean isVisible() {
        return isChange() || !ruled.isEmpty();
    }

    public Set<String> changed() {
        return base.differences(ours);
    }

    /** The links that were null, and now lead to an object that the rules delete. */
    public Set<String> undoneBy(Map<Ref, Row> afterRules) {
        Set<String> keys = changed();
        keys.removeIf(key -> !(base.has(key, null)
                && ours.get(key) instanceof Ref to
                && !afterRules.get(to).exists()));
        return keys;
    }

    public Row shown() {
        return deleted || ruled.contains(WHOLE) ? Row.ABSENT : ours.taking(ruled, Row.EMPTY);
    }

    /** Another version of the row, with these edits. */
    Row over(Row other) {
        return !other.exists() || !shown().exists()
                ? Row.ABSENT
                : other.taking(changed(), ours).taking(ruled, Row.EMPTY);
    }

    Edit set(String key, Object value, Wish wish) {
        Map<String, Wish> moreWishes = new TreeMap<>(wishes);
        if (base.has(key, value)) {
            moreWishes.merge(key, wish, (old, given) -> old == Wish.FIRM ? old : given);
        } else {
            moreWishes.remove(key);
        }
        Set<String> stillRuled = new TreeSet<>(ruled);
        stillRuled.remove(key);
        return new Edit(base, ours.with(key, value), deleted, moreWishes, stillRuled, letGo);
    }

    public Edit with(Row row) {
        return new Edit(base, row, deleted, wishes, ruled, letGo);
    }

    /** As if the context had seen another value for a key that it has not changed. */
    Edit rebased(String key, Object value) {
        return new Edit(base.with(key, value), ours.with(key, value), deleted, wishes, ruled, letGo);
    }

    public Edit withDeleted(boolean isDeleted) {
        return new Edit(base, ours, isDeleted, wishes, ruled, letGo);
    }

    public Edit withRuled(Set<String> keys) {
        return new Edit(base, ours, deleted, wishes, keys, letGo);
    }

    Edit asLetGo() {
        return new Edit(base, ours, deleted, wishes, ruled, true);
    }

    /** Has loose wishes for those of the keys that are not changed, and no others. */
    public Edit withLooseWishes(Set<String> keys) {
        Map<String, Wish> loose = new TreeMap<>();
        keys.stream().filter(key -> base.has(key, ours.get(key))).forEach(key -> loose.put(key, Wish.LOOSE));
        return new Edit(base, ours, deleted, loose, ruled, letGo);
    }
}
