package eo.control.internal.graph;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The context through which each hold of a family's lock was taken, oldest first. Guarded by that lock. */
final class HoldsByContext {
    private final ObjectGraph root;

    /** The oldest holds are nearly always the root's, and those are only counted. */
    private int ofRoot;

    private @Nullable List<ObjectGraph> later;

    HoldsByContext(ObjectGraph root) {
        this.root = root;
    }

    int size() {
        return later == null ? ofRoot : ofRoot + later.size();
    }

    void add(ObjectGraph taker) {
        if (taker == root && size() == ofRoot) {
            ofRoot++;
        } else {
            later = later == null ? new ArrayList<>() : later;
            later.add(taker);
        }
    }

    /** Removes the context's newest hold, or if it has none, the newest of all. */
    void remove(ObjectGraph taker) {
        int own = later == null ? -1 : later.lastIndexOf(taker);
        if (own >= 0) {
            requireNonNull(later).remove(own);
        } else if (taker == root && ofRoot > 0) {
            ofRoot--;
        } else {
            keep(size() - 1);
        }
    }

    /** Leaked holds are released behind our back. They are the newest. */
    void keep(int holds) {
        if (size() > holds) {
            ofRoot = Math.min(ofRoot, holds);
            if (later != null) {
                later.subList(holds - ofRoot, later.size()).clear();
            }
        }
    }

    /** Removes the holds of contexts that are closed, and returns the context of each. */
    List<ObjectGraph> removeDiscarded() {
        List<ObjectGraph> all = new ArrayList<>(Collections.nCopies(ofRoot, root));
        all.addAll(later == null ? List.of() : later);
        keep(0);
        all.stream().filter(taker -> !taker.isDiscarded()).forEach(this::add);
        return all.stream().filter(ObjectGraph::isDiscarded).toList();
    }
}
