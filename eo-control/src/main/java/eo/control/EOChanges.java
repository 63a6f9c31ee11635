package eo.control;

import java.util.List;

/** Objects of one context that something has happened to. Immutable. */
public record EOChanges(
        List<EOEnterpriseObject> inserted, List<EOEnterpriseObject> updated, List<EOEnterpriseObject> deleted) {
    /** Copies the lists. */
    public EOChanges {
        inserted = List.copyOf(inserted);
        updated = List.copyOf(updated);
        deleted = List.copyOf(deleted);
    }
}
