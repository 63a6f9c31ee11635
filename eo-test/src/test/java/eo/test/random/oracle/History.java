package eo.test.random.oracle;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/** The steps to undo and redo of a {@link View}. */
public final class History {
    /**
     * What some rows' edits were, with null for none, and how often the store had written them.
     *
     * @param wished the rows of which the step changed only the wishes
     */
    private record Entry(Map<Ref, Edit> edits, Map<Ref, Integer> writes, Set<Ref> wished) {}

    private final Deque<Entry> undo = new ArrayDeque<>();
    private final Deque<Entry> redo = new ArrayDeque<>();
    private final View view;
    private final Store store;

    public History(View view, Store store) {
        this.view = view;
        this.store = store;
    }

    /** Makes one step of some changes to the view, unless they change nothing that shows. */
    public void record(Runnable changes) {
        Map<Ref, Edit> before = new HashMap<>(view.edits);
        changes.run();
        Entry entry = new Entry(new TreeMap<>(), new HashMap<>(), new HashSet<>());
        view.edits.forEach((ref, edit) -> {
            Edit old = before.getOrDefault(ref, Edit.of(edit.base()));
            boolean same = old.isVisible()
                    ? old.ours().equals(edit.ours()) && old.shown().equals(edit.shown()) && old.letGo() == edit.letGo()
                    : !edit.isVisible();
            if (!same) {
                keep(entry, ref, before.get(ref));
            } else if (!old.wishes().equals(edit.wishes())) {
                entry.wished().add(ref);
            }
        });
        if (!entry.edits().isEmpty()) {
            undo.push(entry);
            redo.clear();
        }
    }

    private void keep(Entry entry, Ref ref, Edit edit) {
        entry.edits().put(ref, edit);
        entry.writes().put(ref, view.isStale(ref) ? -1 : store.writes(ref));
    }

    public boolean undo() {
        return move(undo, redo);
    }

    public boolean redo() {
        return move(redo, undo);
    }

    public void clear() {
        undo.clear();
        redo.clear();
    }

    private boolean move(Deque<Entry> from, Deque<Entry> to) {
        Entry entry = from.poll();
        if (entry == null) {
            return false;
        }
        Entry inverse = new Entry(new TreeMap<>(), new HashMap<>(), entry.wished());
        entry.edits().forEach((ref, edit) -> {
            keep(inverse, ref, view.edits.get(ref));
            restore(ref, edit, Objects.equals(entry.writes().get(ref), store.writes(ref)));
        });
        for (Ref ref : entry.wished()) {
            Edit now = view.edits.get(ref);
            if (now != null) {
                view.put(ref, now.withLooseWishes(now.wishes().keySet()));
            }
        }
        to.push(inverse);
        return true;
    }

    /** Edits come back with the base that they were made on. Wishes make no steps, so they may come back or stay. */
    private void restore(Ref ref, Edit edit, boolean rowIsUnchanged) {
        Edit now = view.edits.get(ref);
        Set<String> wishes = new HashSet<>(now == null ? Set.of() : now.wishes().keySet());
        if (edit != null) {
            wishes.addAll(edit.wishes().keySet());
        }
        if (edit != null && edit.isVisible()) {
            Knowledge known = view.of(ref);
            known.allow(edit.base());
            known.suspect |= !rowIsUnchanged;
            view.put(ref, edit.withLooseWishes(wishes));
        } else {
            view.put(
                    ref,
                    now == null || wishes.isEmpty() ? null : Edit.of(now.base()).withLooseWishes(wishes));
        }
    }
}
