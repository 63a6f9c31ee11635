package eo.control.internal.graph;

import eo.control.EOGenericRecord;
import eo.control.internal.graph.Editor.Before;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** One context's steps to undo and redo. A step is what its objects were like before. */
public final class UndoStack {
    private final ObjectGraph graph;
    // Never written: nothing is recorded until there are levels.
    private static final Deque<Map<EOGenericRecord, Before>> NONE = new ArrayDeque<>(0);

    private Deque<Map<EOGenericRecord, Before>> undo = NONE;
    private Deque<Map<EOGenericRecord, Before>> redo = NONE;
    private int levels;

    UndoStack(ObjectGraph graph) {
        this.graph = graph;
    }

    boolean isOn() {
        return levels > 0;
    }

    public void setLevels(int count) {
        if (count < 0) {
            throw new IllegalArgumentException("The levels of undo cannot be negative, but are " + count + ".");
        }
        if (!isOn()) {
            undo = new ArrayDeque<>();
            redo = new ArrayDeque<>();
        }
        levels = count;
        trim(undo);
        trim(redo);
    }

    private void trim(Deque<Map<EOGenericRecord, Before>> steps) {
        while (steps.size() > levels) {
            steps.removeLast();
        }
    }

    void record(Map<EOGenericRecord, Before> step) {
        if (isOn() && !step.isEmpty()) {
            undo.push(step);
            trim(undo);
            redo.clear();
        }
    }

    public boolean undo() {
        graph.checkNotInHook("undo");
        return move(undo, redo);
    }

    public boolean redo() {
        graph.checkNotInHook("redo");
        return move(redo, undo);
    }

    private boolean move(Deque<Map<EOGenericRecord, Before>> from, Deque<Map<EOGenericRecord, Before>> to) {
        Map<EOGenericRecord, Before> step = from.poll();
        if (step != null) {
            to.push(graph.editor.restore(step, false));
            step.keySet().forEach(graph.absences::returned);
            trim(to);
        }
        return step != null;
    }

    /** An object has a new baseline, and so must what it would go back to. */
    public void replace(EOGenericRecord object, UnaryOperator<Before> change) {
        if (isOn()) {
            Stream.concat(undo.stream(), redo.stream())
                    .forEach(step -> step.computeIfPresent(object, (unused, before) -> change.apply(before)));
        }
    }

    public void clear() {
        if (isOn()) {
            undo.clear();
            redo.clear();
        }
    }
}
