package eo.control;

import eo.control.internal.qualifier.TermEvaluator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One row as an object of one editing context. Extend {@link EOGenericRecord} for a class of your own.
 *
 * <pre>{@code
 * EOEnterpriseObject artist = ec.createAndInsertInstance("Artist");
 * artist.takeValueForKey("The Commits", "name");
 * EOEnterpriseObject album = ec.createAndInsertInstance("Album");
 * album.takeValueForKey(artist, "artist");
 * Object name = album.valueForKeyPath("artist.name");
 * }</pre>
 *
 * <p>Values need the context's lock. {@link #globalID}, {@link #entityName}, {@link #editingContext}, {@code toString},
 * {@code equals} and {@code hashCode} need none and load nothing, so any thread may log an object or pass it on.
 */
public sealed interface EOEnterpriseObject permits EOGenericRecord {
    /** The ID, which is temporary until the row is first stored. */
    EOGlobalID globalID();

    /** The name of the entity. */
    String entityName();

    /** The context; null before insertion, and once the object's deletion is saved or its insertion reverted. */
    @Nullable
    EOEditingContext editingContext();

    /** An attribute's value, a to-one's object, or a to-many's live, read-only {@code List}. */
    @Nullable
    Object valueForKey(String key);

    /** The value at a typed key, or at a typed path of to-ones. */
    <T> @Nullable T valueForKey(EOKey<?, T> key);

    /** The members at a typed key. */
    <T> List<T> valueForKey(EOToManyKey<?, T> key);

    /**
     * The value at a typed key or a typed path of to-ones, or one that is computed from those.
     *
     * @since 1.1
     */
    @SuppressWarnings("unchecked") // The key's author states the type.
    default <T> @Nullable T valueForKey(EOValueKey<?, T> key) {
        return key.path.term == null
                ? valueForKey(EOKey.<Object, T>of(key.toString()))
                : (T) TermEvaluator.valueOf(key.path, (EOGenericRecord) this);
    }

    /**
     * The object at a typed to-one.
     *
     * @since 1.1
     */
    default <T> @Nullable T valueForKey(EOObjectKey<?, T> key) {
        return valueForKey(EOKey.<Object, T>of(key.toString()));
    }

    /**
     * The members at a typed to-many.
     *
     * @since 1.1
     */
    default <T> List<T> valueForKey(EOListKey<?, T> key) {
        return valueForKey(EOToManyKey.<Object, T>of(key.toString()));
    }

    /**
     * Sets the value at a typed key.
     *
     * @since 1.1
     */
    default <T> void takeValueForKey(@Nullable T value, EOTypedKey<?, T> key) {
        takeValueForKeyPath(value, key.toString());
    }

    /**
     * Follows keys joined by dots. A null on the way gives null; a to-many on the way gives one flat list. After a to-many,
     * {@code @count}, {@code @sum}, {@code @avg}, {@code @min} or {@code @max} gives what a query would.
     */
    @Nullable
    Object valueForKeyPath(String keyPath);

    /** Sets an attribute, a to-one, or all members of a to-many. The other side of a relationship follows. */
    void takeValueForKey(@Nullable Object value, String key);

    /** Sets the value at a typed key. */
    <T> void takeValueForKey(@Nullable T value, EOKey<?, T> key);

    /** Sets the last key of a path, on the object that the to-ones before it lead to. */
    void takeValueForKeyPath(@Nullable Object value, String keyPath);

    /** The value as the context has it, whatever a subclass makes of {@link #valueForKey(String)}. */
    @Nullable
    Object storedValueForKey(String key);

    /** Sets the value in the context, whatever a subclass makes of {@link #takeValueForKey(Object, String)}. */
    void takeStoredValueForKey(@Nullable Object value, String key);

    /** Links an object of the same context, through a relationship of any kind. */
    void addObjectToBothSidesOfRelationshipWithKey(EOEnterpriseObject object, String key);

    /** Unlinks an object, if it is linked. The object is not deleted. */
    void removeObjectFromBothSidesOfRelationshipWithKey(EOEnterpriseObject object, String key);

    /**
     * An opaque, URL-safe string that stands for the row as this context read it. Put it in a form, and pass it to
     * {@link EOEditingContext#expectBaseline} in the request that saves the form.
     */
    String baselineToken();

    /** The visible attributes as they are now, with a global ID for each to-one. Immutable, and needs no lock afterwards. */
    Map<String, @Nullable Object> detachedCopy();

    /**
     * A copy as a record whose components are named after keys. For a to-one, a component is an {@link EOGlobalID} or
     * another record; for a to-many, a {@code List} of either. One named {@code globalID} gets the object's own ID.
     */
    <R extends Record> R detachedCopy(Class<R> type);

    /** Called once the object has been inserted, to set defaults. */
    void awakeFromInsertion(EOEditingContext editingContext);

    /** Called each time the object's values have been loaded. */
    void awakeFromFetch(EOEditingContext editingContext);

    /** Called before a new object is validated and stored. It may edit; if the save fails, that is undone. */
    void willInsert();

    /** As {@link #willInsert}, for an edited object. */
    void willUpdate();

    /** As {@link #willInsert}, for a deleted object, before its delete rules run. Inserting it again keeps all that they would take. */
    void willDelete();

    /** Called once the save that inserted the object has committed. What it throws is logged. */
    void didInsert();

    /** As {@link #didInsert}, for an edited object. */
    void didUpdate();

    /** As {@link #didInsert}, for a deleted object. Only its ID is left. */
    void didDelete();

    /** Called before a stored object is deleted. Throw {@link EOValidationException} to stop the save. */
    void validateForDelete();

    /** Called before a new or edited object goes to its store. Throw {@link EOValidationException} to stop the save. */
    void validateForSave();
}
