package eo.control;

import static java.util.Objects.requireNonNull;

import eo.control.internal.plain.PlainMapping;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Which plain classes stand for which entities. Immutable. Each field that is neither static nor transient is named
 * after a key: an attribute, a to-one of a mapped class, or a to-many as a {@code List} of one.
 */
public final class EOPlainMapping {
    final PlainMapping values;

    private EOPlainMapping(PlainMapping values) {
        this.values = values;
    }

    /** Maps classes to the entities that have their simple names. */
    public static EOPlainMapping of(Class<?>... classes) {
        EOPlainMapping mapping = new EOPlainMapping(new PlainMapping(Map.of()));
        for (Class<?> type : classes) {
            mapping = mapping.with(type, type.getSimpleName());
        }
        return mapping;
    }

    /** Also maps a class to an entity of another name. */
    public EOPlainMapping with(Class<?> type, String entityName) {
        return new EOPlainMapping(values.with(type, requireNonNull(entityName), object -> {}));
    }

    /** Gives a mapped class a hook, which runs once a new instance and all its related objects are filled. */
    public <T> EOPlainMapping afterFetch(Class<T> type, Consumer<? super T> hook) {
        return new EOPlainMapping(
                values.with(type, values.entryFor(type).entityName(), object -> hook.accept(type.cast(object))));
    }
}
