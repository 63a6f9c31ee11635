package eo.control;

import org.jspecify.annotations.Nullable;

/** Writes an object's private fields. The one instance is private to {@link Lifecycle}. */
interface StateSetters {
    void place(EOGenericRecord object, ObjectGraph graph, EOClassDescription entity, EOGlobalID id);

    void setCondition(
            EOGenericRecord object,
            ObjectState state,
            @Nullable EOSnapshot baseline,
            @Nullable Object @Nullable [] edits);
}
