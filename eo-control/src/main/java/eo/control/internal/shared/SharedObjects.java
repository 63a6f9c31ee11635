package eo.control.internal.shared;

import static eo.control.internal.entity.Entities.isKindOf;
import static eo.control.internal.entity.GlobalIDs.resolved;
import static eo.control.internal.row.Records.entityOf;

import eo.control.EOClassDescription;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOGenericRecord;
import eo.control.EOGlobalID;
import eo.control.EOObjectNotFoundException;
import eo.control.EOUsageException;
import eo.control.internal.entity.GlobalIDs;
import eo.control.internal.qualifier.Sorting;
import eo.control.internal.term.Terms;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Answers the queries and look-ups of a shared context, from memory and with no lock. */
public final class SharedObjects {
    private SharedObjects() {}

    @SuppressWarnings("unchecked") // The specification's class is that of its entity.
    public static <T extends EOEnterpriseObject> List<T> fetch(
            SharedRefresher refresher, EOClassDescription entity, EOFetchSpecification<T> specification) {
        EOFetchSpecification<T> resolved = Terms.forObjects(specification.resolvedFor(entity));
        // A read lock would be one more lock for the caller to order, so a query that a refresh crosses runs again.
        while (true) {
            SharedView view = refresher.view();
            List<T> all = (List<T>) view.byEntity().get(entity.name());
            if (all == null) {
                throw new EOUsageException(entity + " is not shared. Call bindObjectsWithFetchSpecification first.");
            }
            try {
                List<T> found = Sorting.sortAndPage(resolved.qualifier().filter(all), resolved);
                if (view == refresher.view()) {
                    return Collections.unmodifiableList(found);
                }
            } catch (EOObjectNotFoundException e) {
                if (view == refresher.view()) {
                    throw e;
                }
            }
        }
    }

    public static Optional<EOGenericRecord> withKey(SharedView view, EOClassDescription entity, Object key) {
        return Optional.ofNullable(view.objectFor(GlobalIDs.forKey(entity, key)))
                .filter(object -> isKindOf(entityOf(object), entity));
    }

    public static EOGenericRecord withID(SharedView view, EOGlobalID globalID) {
        EOGenericRecord object = view.objectFor(resolved(globalID));
        if (object == null) {
            throw new EOUsageException(globalID + " is not shared. Bind a fetch specification that matches it.");
        }
        return object;
    }

    /** The error for any attempt to change a shared object, or the shared context. */
    public static EOUsageException readOnly(Object what) {
        return new EOUsageException(what + " is shared, and so read-only. Make a context, call"
                + " setSharedEditingContext(null) on it, and edit its localInstanceOfObject.");
    }
}
