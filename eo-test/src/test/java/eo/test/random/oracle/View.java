package eo.test.random.oracle;

import eo.test.random.oracle.Edit.Wish;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;

/** An editing context in the oracle: its edits, over whatever it may have loaded from its source. */
public final class View implements Source {
    public final Schema schema;
    public final Source source;
    public final Map<Ref, Edit> edits = new TreeMap<>();

    /** The tokens that the next save must check. */
    public final Map<Ref, Token> vouched = new TreeMap<>();

    private final Map<Ref, Knowledge> knowledge = new HashMap<>();

    public View(Schema schema, Source source) {
        this.schema = schema;
        this.source = source;
        schema.refs.forEach(ref -> knowledge.put(ref, new Knowledge(ref, source)));
    }

    public Knowledge of(Ref ref) {
        return knowledge.get(ref);
    }

    /** Whether somebody else may have changed the row since this context loaded it. */
    public boolean isStale(Ref ref) {
        if (ref.isObject()) {
            return of(ref).isStale();
        }
        // A link's position is in its list's order.
        Knowledge order = of(schema.joinOf(ref).orderOf(ref.id()));
        return of(ref).isStaleAnywhere() || (order != null && order.isStaleAnywhere());
    }

    /** Whether anything that this context has loaded may be out of date. */
    public boolean isDisturbed() {
        return knowledge.values().stream().anyMatch(Knowledge::isStaleAnywhere);
    }

    public boolean hasVisibleEdit(Ref ref) {
        return edits.containsKey(ref) && edits.get(ref).isVisible();
    }

    public boolean isNew(Ref ref) {
        return edits.containsKey(ref) && edits.get(ref).isNew();
    }

    @Override
    public Set<Row> mayShow(Ref ref) {
        if (hasVisibleEdit(ref)) {
            return Set.of(edits.get(ref).shown());
        }
        return of(ref).mayShow();
    }

    @Override
    public Set<Row> mayList(Ref ref) {
        if (!hasVisibleEdit(ref)) {
            return of(ref).listed;
        }
        Edit edit = edits.get(ref);
        Set<Row> rows = new HashSet<>(Set.of(edit.shown()));
        if (!edit.isNew()) {
            of(ref).listed.forEach(row -> rows.add(edit.over(row)));
        }
        return rows;
    }

    @Override
    public Row truth(Ref ref) {
        return hasVisibleEdit(ref) ? edits.get(ref).shown() : source.truth(ref);
    }

    /** Checks what an object shows, and holds it to that for the rest of the hold. */
    public void saw(Ref ref, Row row) {
        Set<Row> allowed = mayShow(ref);
        if (!allowed.contains(row)) {
            throw of(ref).seen != null && !hasVisibleEdit(ref)
                    ? new Mismatch("%s has moved from %s to %s in the middle of a hold", ref, of(ref).seen, row)
                    : new Mismatch("%s shows %s, and should show one of %s", ref, row, allowed);
        }
        of(ref).used = true;
        if (hasVisibleEdit(ref)) {
            return;
        }
        of(ref).seen = row.exists() ? row : null;
        of(ref).fallback = null;
        Edit edit = edits.get(ref);
        if (edit != null && row.exists() && !edit.base().equals(row)) {
            put(ref, carriedOver(ref, edit, row));
        }
    }

    /** An object that has only wishes may move on between holds, but not past a firm one. */
    private static Edit carriedOver(Ref ref, Edit edit, Row row) {
        Edit moved = Edit.of(row);
        for (Map.Entry<String, Wish> wish : edit.wishes().entrySet()) {
            String key = wish.getKey();
            if (row.has(key, edit.ours().get(key))) {
                moved = moved.set(key, row.get(key), wish.getValue());
            } else if (wish.getValue() == Wish.FIRM) {
                throw new Mismatch("%s has moved on to %s, and lost the value that its %s was set to", ref, row, key);
            }
        }
        return moved;
    }

    /** The edit of a row that shows like this now, which is a blank one if there is none yet. */
    public Edit editOf(Ref ref, Row shown) {
        Edit edit = edits.get(ref);
        return edit != null && (edit.isVisible() || edit.base().equals(shown)) ? edit : Edit.of(shown);
    }

    public void put(Ref ref, Edit edit) {
        Edit old = edit == null ? edits.remove(ref) : edits.put(ref, edit);
        if (old != null && old.isVisible() && !hasVisibleEdit(ref) && ref.isObject()) {
            of(ref).movedTo(old.base());
        }
    }

    /** How binding a request is that the context shows as met already. */
    public Wish wish(Ref ref, Predicate<Row> isMet) {
        return of(ref).recent.stream().anyMatch(isMet) ? Wish.LOOSE : Wish.FIRM;
    }

    public void set(Ref ref, Row shown, String key, Object value, Wish wish) {
        put(ref, editOf(ref, shown).set(key, value, wish));
        if (shown.get(key) instanceof Ref former && !former.equals(value)) {
            for (Link link : schema.linksOf(ref.name())) {
                Ref owned = link.name().equals(key) ? link.owned(ref, former) : null;
                if (owned != null && isNew(owned)) {
                    put(owned, edits.get(owned).asLetGo());
                }
            }
        }
    }

    public void absorb() {
        knowledge.values().forEach(Knowledge::absorb);
        edits.forEach((ref, edit) -> {
            if (ref.isObject()
                    && edit.isChange()
                    && !edit.isNew()
                    && edit.shown().equals(edit.base())
                    && isStale(ref)) {
                // A rule has undone the edit for now, so the object may move on or stay.
                throw new Undecided();
            }
        });
    }

    /** At an outermost lock, all that is clean catches up. */
    public void startHold() {
        knowledge.forEach((ref, known) -> {
            known.seen = null;
            known.used = false;
            known.recent.clear();
            if (edits.containsKey(ref) || vouched.containsKey(ref)) {
                known.absorb();
            } else {
                known.renew();
            }
        });
    }

    public void revert() {
        edits.clear();
        vouched.clear();
        for (Knowledge known : knowledge.values()) {
            known.seen = null;
            if (known.conflicted) {
                known.renewObject();
            }
        }
    }

    /**
     * Takes in a save that has succeeded.
     *
     * @param written the rows that it changed in the source
     * @param lagging those whose objects may not show yet what was stored
     */
    public void saved(Set<Ref> written, Set<Ref> lagging) {
        Set<Ref> refs = new HashSet<>(written);
        refs.addAll(edits.keySet());
        for (Ref ref : refs) {
            Knowledge known = of(ref);
            Edit edit = edits.get(ref);
            boolean stale = known.isStaleAnywhere();
            if (stale && edit != null) {
                known.listed.add(edit.shown());
            }
            if (!stale) {
                known.renew();
            } else if (ref.isObject() && !lagging.contains(ref) && (written.contains(ref) || edit.isChange())) {
                known.renewObject();
            } else {
                known.seen = null;
                continue;
            }
            if (ref.isObject() && written.contains(ref) && source.mayShow(ref).contains(source.truth(ref))) {
                known.movedTo(source.truth(ref));
            }
        }
        edits.clear();
        vouched.clear();
    }
}
