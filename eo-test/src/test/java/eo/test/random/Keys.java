package eo.test.random;

import eo.control.EOEnterpriseObject;
import eo.control.EOGlobalID;
import eo.test.random.oracle.Ref;
import eo.test.random.oracle.Schema;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Ties the new objects of a root context and its descendants to the oracle's names for them. */
final class Keys {
    /** The IDs of objects that were inserted and never stored. */
    final Map<Ref, EOGlobalID> unsaved = new HashMap<>();

    /** The new objects that have had an owner. */
    final Set<Ref> onceOwned = new HashSet<>();

    private final Map<EOGlobalID, Ref> temporary = new HashMap<>();

    private final Schema schema;

    Keys(Schema schema) {
        this.schema = schema;
    }

    void inserted(Ref ref, EOGlobalID id) {
        unsaved.put(ref, id);
        temporary.put(id, ref);
    }

    void stored(Ref ref) {
        unsaved.remove(ref);
        onceOwned.remove(ref);
    }

    /** Notes that an object has got an owner. */
    void taken(Ref ref) {
        if (unsaved.containsKey(ref)) {
            onceOwned.add(ref);
        }
    }

    Ref refOf(Object object) {
        return object == null ? null : refOfID(((EOEnterpriseObject) object).globalID());
    }

    Ref refOfID(EOGlobalID id) {
        List<Object> key = id.keyValues();
        return key.isEmpty()
                ? temporary.getOrDefault(id, Ref.object(id.entityName(), 0))
                : Ref.object(
                        id.entityName(),
                        ((Number) key.get(schema.is(id.entityName(), Schema.Shape.TENANT_IN_KEY) ? 1 : 0)).intValue());
    }
}
