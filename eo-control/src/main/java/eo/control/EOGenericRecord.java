package eo.control;

import eo.control.internal.edit.KeyValueCoding;
import eo.control.internal.graph.FaultBatch;
import eo.control.internal.graph.ObjectGraph;
import eo.control.internal.graph.ObjectValues;
import eo.control.internal.graph.ToMany;
import eo.control.internal.row.ObjectState;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The class of enterprise objects, and the superclass of typed ones. The context keeps the values, so a subclass needs
 * no fields:
 *
 * <pre>{@code
 * public class Track extends EOGenericRecord {
 *     public static final EOKey<Track, String> NAME = EOKey.of("name");
 *
 *     public String name() {
 *         return valueForKey(NAME);
 *     }
 * }
 * }</pre>
 */
public non-sealed class EOGenericRecord implements EOEnterpriseObject {
    private static final ObjectState[] STATES = ObjectState.values();

    // Guarded by the context's lock. The first four are also read without it, where an old value does no harm.
    private @Nullable ObjectGraph graph;
    private @Nullable EOClassDescription entity;
    private @Nullable EOGlobalID id;

    /** A place in {@link #STATES}. With a reference here, each object would take eight bytes more. */
    private byte state;

    private @Nullable EOSnapshot baseline;

    /** All slots, copied from the baseline at the first write. */
    private @Nullable Object @Nullable [] edits;

    @Nullable
    ToMany @Nullable [] lists;

    @Nullable
    FaultBatch batch;

    /** The number of the hold in which it was last used. */
    int lastHold;

    /** For {@code ChangedObjects} alone. */
    boolean isInChangeSet;

    /** Makes an object for {@link EOEditingContext#insertObject}. It can take values once it is inserted. */
    public EOGenericRecord() {}

    /** For {@code Lifecycle} alone. */
    final void place(ObjectGraph graph, EOClassDescription entity, EOGlobalID id) {
        this.graph = graph;
        this.entity = entity;
        this.id = id;
    }

    /** For {@code Lifecycle} alone. */
    @SuppressWarnings("EnumOrdinal") // Never stored.
    final void setCondition(ObjectState state, @Nullable EOSnapshot baseline, @Nullable Object @Nullable [] edits) {
        this.state = (byte) state.ordinal();
        this.baseline = baseline;
        this.edits = edits;
    }

    final ObjectState state() {
        return STATES[state];
    }

    final @Nullable EOSnapshot baseline() {
        return baseline;
    }

    final @Nullable Object @Nullable [] edits() {
        return edits;
    }

    /** The ID under which its context has it: the temporary one, until {@link #resolveID}. */
    final EOGlobalID filedID() {
        return attached(id);
    }

    final void resolveID() {
        id = globalID();
    }

    final ObjectGraph graph() {
        return attached(graph);
    }

    final EOClassDescription entity() {
        return attached(entity);
    }

    private <T> T attached(@Nullable T part) {
        if (part == null) {
            throw new EOUsageException("This " + getClass().getSimpleName()
                    + " is in no editing context. Call insertObject first, or use createAndInsertInstance.");
        }
        return part;
    }

    @Override
    public final EOGlobalID globalID() {
        return attached(id).resolved();
    }

    @Override
    public final String entityName() {
        return entity().name();
    }

    @Override
    public final @Nullable EOEditingContext editingContext() {
        ObjectGraph home = graph;
        return home == null || state() == ObjectState.GONE ? null : home.context;
    }

    @Override
    public @Nullable Object valueForKey(String key) {
        return storedValueForKey(key);
    }

    @Override
    @SuppressWarnings("unchecked") // The key's author states the type.
    public final <T> @Nullable T valueForKey(EOKey<?, T> key) {
        Object value = key.isPath ? valueForKeyPath(key.toString()) : valueForKey(key.toString());
        // Asking for a class is quick, and asking in vain for an interface is not.
        if (!(value instanceof String || value instanceof Number) && value instanceof List) {
            throw new EOUsageException(key + " leads through a to-many. Read it with valueForKeyPath.");
        }
        return (T) value;
    }

    @Override
    @SuppressWarnings("unchecked") // The key's author states the type.
    public final <T> List<T> valueForKey(EOToManyKey<?, T> key) {
        Object members = valueForKeyPath(key.toString());
        return members == null ? List.of() : (List<T>) members;
    }

    @Override
    public final @Nullable Object valueForKeyPath(String keyPath) {
        return KeyValueCoding.valueAt(this, keyPath);
    }

    @Override
    public void takeValueForKey(@Nullable Object value, String key) {
        takeStoredValueForKey(value, key);
    }

    @Override
    public final <T> void takeValueForKey(@Nullable T value, EOKey<?, T> key) {
        takeValueForKeyPath(value, key.toString());
    }

    @Override
    public final void takeValueForKeyPath(@Nullable Object value, String keyPath) {
        KeyValueCoding.setAt(this, keyPath, value);
    }

    @Override
    public final @Nullable Object storedValueForKey(String key) {
        return KeyValueCoding.storedValue(this, key);
    }

    @Override
    public final void takeStoredValueForKey(@Nullable Object value, String key) {
        KeyValueCoding.setStored(this, key, value);
    }

    @Override
    public final void addObjectToBothSidesOfRelationshipWithKey(EOEnterpriseObject object, String key) {
        KeyValueCoding.link(this, key, object);
    }

    @Override
    public final void removeObjectFromBothSidesOfRelationshipWithKey(EOEnterpriseObject object, String key) {
        KeyValueCoding.unlink(this, key, object);
    }

    @Override
    public final String baselineToken() {
        return ObjectValues.baselineToken(this);
    }

    @Override
    public final Map<String, @Nullable Object> detachedCopy() {
        return ObjectValues.asMap(this);
    }

    @Override
    public final <R extends Record> R detachedCopy(Class<R> type) {
        return ObjectValues.asRecord(this, type);
    }

    @Override
    public void awakeFromInsertion(EOEditingContext editingContext) {}

    @Override
    public void awakeFromFetch(EOEditingContext editingContext) {}

    @Override
    public void validateForSave() {}

    @Override
    public void validateForDelete() {}

    @Override
    public void willInsert() {}

    @Override
    public void willUpdate() {}

    @Override
    public void willDelete() {}

    @Override
    public void didInsert() {}

    @Override
    public void didUpdate() {}

    @Override
    public void didDelete() {}

    /** Identity: a context has one instance per row. Compare global IDs across contexts. */
    @Override
    public final boolean equals(@Nullable Object other) {
        return this == other;
    }

    @Override
    public final int hashCode() {
        return System.identityHashCode(this);
    }

    /** The global ID, and no values. */
    @Override
    public String toString() {
        EOGlobalID known = id;
        return known == null
                ? getClass().getSimpleName() + "[not inserted]"
                : known.resolved().toString();
    }
}
