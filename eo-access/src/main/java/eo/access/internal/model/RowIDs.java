package eo.access.internal.model;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;

import eo.access.EOEntity;
import eo.control.EOGlobalID;
import eo.control.EORowChange;
import java.util.ArrayList;
import java.util.List;

/** A row has an ID under each entity and part that shows it. These lead from one to another. */
public final class RowIDs {
    private RowIDs() {}

    /** The ID of the same key under another entity or part. */
    public static EOGlobalID in(EOEntity entity, EOGlobalID id) {
        return id.entityName().equals(entity.name())
                ? id
                : EOGlobalID.of(entity.name(), id.keyValues().toArray());
    }

    /** One ID for a row, whichever entity names it. */
    public static EOGlobalID ofRow(EOEntity entity, EOGlobalID id) {
        return lineageOf(entity).isMapped()
                ? id
                : in(mappingOf(entity).overTable().get(0), id);
    }

    /** The IDs of rows under each entity that shows them. */
    public static List<EOGlobalID> underEachEntity(List<EORowChange> changes) {
        List<EOGlobalID> ids = new ArrayList<>(changes.size());
        for (EORowChange change : changes) {
            ids.add(change.globalID());
            for (EOEntity twin :
                    mappingOf((EOEntity) change.row().classDescription()).twins()) {
                ids.add(in(twin, change.globalID()));
            }
        }
        return ids;
    }
}
