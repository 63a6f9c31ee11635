package eo.control;

import static eo.control.EntityAccess.ENTITIES;
import static eo.control.Relationships.isFlattened;
import static java.util.Objects.requireNonNull;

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
    enum State {
        /** The first, since a new object starts with it. */
        UNATTACHED,
        INSERTED,
        /** The context's parent store has it. A fault while it has no baseline. */
        STORED,
        /** To be deleted at the next save. It has no baseline if it was never stored. */
        DELETED,
        GONE,
        /** Its values are in the shared context's view, and none of its fields ever changes. */
        SHARED
    }

    private static final State[] STATES = State.values();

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

    /** For {@link ChangedObjects} alone. */
    boolean isInChangeSet;

    /** Makes an object for {@link EOEditingContext#insertObject}. It can take values once it is inserted. */
    public EOGenericRecord() {}

    /** For {@link Lifecycle} alone. */
    final void place(ObjectGraph graph, EOClassDescription entity, EOGlobalID id) {
        this.graph = graph;
        this.entity = entity;
        this.id = id;
    }

    /** For {@link Lifecycle} alone. */
    @SuppressWarnings("EnumOrdinal") // Never stored.
    final void setCondition(State state, @Nullable EOSnapshot baseline, @Nullable Object @Nullable [] edits) {
        this.state = (byte) state.ordinal();
        this.baseline = baseline;
        this.edits = edits;
    }

    final State state() {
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

    /** The slots as they are now, or null for a fault. */
    final @Nullable Object @Nullable [] values() {
        if (isShared()) {
            SharedView view = sharedView();
            return view.has(this) ? view.rowOf(this).values : null;
        }
        return edits != null ? edits : baseline != null ? baseline.values : null;
    }

    final boolean isShared() {
        return state() == State.SHARED;
    }

    private SharedView sharedView() {
        return ((EOSharedEditingContext) graph().context).refresher.view();
    }

    /** Checks the lock, fires the fault if there is one, and returns the slots. */
    final @Nullable Object[] loadedValues() {
        if (isShared()) {
            return currentSnapshot().values;
        }
        ObjectGraph home = graph();
        home.use(this);
        if (values() == null) {
            home.loader.fire(this);
        }
        return requireNonNull(values());
    }

    final boolean isFault() {
        return state() == State.STORED && baseline == null;
    }

    final boolean isLive() {
        return state() == State.STORED || state() == State.INSERTED || (isShared() && values() != null);
    }

    final boolean hasUnsavedChanges() {
        return edits != null || state() == State.DELETED;
    }

    /** The row as it is now. The object is not a fault. */
    final EOSnapshot currentSnapshot() {
        if (isShared()) {
            return sharedView().rowOf(this);
        }
        return edits == null ? requireNonNull(baseline) : new EOSnapshot(entity(), globalID(), edits.clone());
    }

    final @Nullable Object read(EOPropertyDescription property) {
        if (isShared()) {
            return sharedView().read(this, property);
        } else if (property instanceof EORelationshipDescription relationship) {
            if (relationship.isKeyedByDestination()) {
                graph().use(this);
                return Relationships.valueOf(relationship, list(relationship).value());
            }
            if (!(seenValue(property) instanceof EOGlobalID destination)) {
                return null;
            }
            if (batch != null
                    && Entities.isInHierarchy(relationship.destination())
                    && graph().loader.isUnknown(destination)) {
                graph().loader.identify(relationship.destination(), batch.along(relationship, graph().identities).ids);
            }
            EOGenericRecord other = graph().loader.faultFor(relationship.destination(), destination);
            if (batch != null && other.isFault()) {
                other.batch = batch.along(relationship, graph().identities);
            }
            return other;
        }
        return Slots.copy(property, seenValue(property));
    }

    private @Nullable Object seenValue(EOPropertyDescription property) {
        Object value = loadedValues()[property.index()];
        graph().ownWrites.see(this, property);
        return value;
    }

    final ToMany list(EORelationshipDescription toMany) {
        if (lists == null) {
            lists = new ToMany[entity().toManyRelationships().size()];
        }
        ToMany list = lists[toMany.index()];
        if (list == null) {
            list = isFlattened(toMany) ? new ManyToMany(this, toMany) : new OneToMany(this, toMany);
            lists[toMany.index()] = list;
        }
        return list;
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
        return home == null || state() == State.GONE ? null : home.context;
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
        return keyPath.indexOf('.') < 0 ? valueForKey(keyPath) : KeyPaths.read(this, keyPath);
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
        if (keyPath.indexOf('.') < 0) {
            takeValueForKey(value, keyPath);
        } else {
            KeyPaths.write(this, keyPath, value);
        }
    }

    @Override
    public final @Nullable Object storedValueForKey(String key) {
        EOPropertyDescription property = ENTITIES.propertyNamed(entity(), key);
        if (property != null && property.isClassProperty()) {
            return read(property);
        }
        return KeyPaths.readFlattened(this, key);
    }

    @Override
    public final void takeStoredValueForKey(@Nullable Object value, String key) {
        graph().use(this);
        EOPropertyDescription property = ENTITIES.propertyNamed(entity(), key);
        if (property != null && property.isClassProperty()) {
            graph().editor.step(() -> Assignments.assign(this, property, value));
        } else if (entity().showsFlattenedKey(key)) {
            KeyPaths.write(this, key, value);
        } else {
            throw Keys.notShown(entity(), key);
        }
    }

    @Override
    public final void addObjectToBothSidesOfRelationshipWithKey(EOEnterpriseObject object, String key) {
        EORelationshipDescription relationship = relationship(key);
        graph().editor.step(() -> Assignments.link(this, relationship, requireNonNull(object)));
    }

    @Override
    public final void removeObjectFromBothSidesOfRelationshipWithKey(EOEnterpriseObject object, String key) {
        EORelationshipDescription relationship = relationship(key);
        graph().editor.step(() -> Assignments.unlink(this, relationship, requireNonNull(object)));
    }

    private EORelationshipDescription relationship(String key) {
        graph().use(this);
        if (Keys.shown(entity(), key) instanceof EORelationshipDescription relationship) {
            return relationship;
        }
        throw new EOUsageException(entity + "." + key + " is an attribute. Set it with takeValueForKey.");
    }

    @Override
    public final String baselineToken() {
        if (!isShared()) {
            graph().use(this);
            graph().awaitWritesOf(this);
        }
        return Baselines.token(storedSnapshot());
    }

    @Override
    public final Map<String, @Nullable Object> detachedCopy() {
        loadedValues();
        if (!isShared()) {
            graph().ownWrites.seeAll(this);
        }
        return new DetachedMap(currentSnapshot());
    }

    @Override
    public final <R extends Record> R detachedCopy(Class<R> type) {
        loadedValues();
        return type.cast(RecordShape.of(type, entity()).copyOf(this));
    }

    /** The row as it was read. */
    final EOSnapshot storedSnapshot() {
        loadedValues();
        if (isShared()) {
            return currentSnapshot();
        } else if (baseline == null) {
            throw new EOUsageException(this + " has not been saved, so it has no baseline.");
        }
        return baseline;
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
