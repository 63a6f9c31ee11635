package eo.spring;

import eo.control.EOEnterpriseObject;
import eo.spring.internal.JsonValues;
import java.util.AbstractMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A copy of an object for Jackson to write, which outlasts the transaction. It is an immutable map, and needs no lock.
 *
 * <pre>{@code
 * // In a controller's transactional method:
 * EOEnterpriseObject album = contexts.current().objectWithPrimaryKeyValue("Album", id).orElseThrow();
 * return EOJson.of(album, "artist", "tracks.genre");
 * }</pre>
 *
 * @since 1.1
 */
public final class EOJson extends AbstractMap<String, @Nullable Object> {
    private final Set<Entry<String, @Nullable Object>> members;

    private EOJson(Set<Entry<String, @Nullable Object>> members) {
        this.members = members;
    }

    /**
     * Copies the object's visible attributes as they are now, and the objects along the key paths in the same way. It needs the
     * context's lock. A key or a version that a save makes is there only after {@code saveChanges()}.
     *
     * @throws eo.control.EOUnknownKeyException if a path has a key that its entity does not show
     * @throws eo.control.EOUsageException if a path ends in an attribute, or if Jackson's annotations on the class ask for what a
     *     copy cannot do
     */
    public static EOJson of(EOEnterpriseObject object, String... keyPaths) {
        return new JsonValues(EOJson::new).copy(object, List.of(keyPaths));
    }

    /** As {@link #of}, for each of the objects. */
    public static List<EOJson> listOf(List<? extends EOEnterpriseObject> objects, String... keyPaths) {
        return objects.stream().map(object -> of(object, keyPaths)).toList();
    }

    @Override
    public Set<Entry<String, @Nullable Object>> entrySet() {
        return members;
    }
}
