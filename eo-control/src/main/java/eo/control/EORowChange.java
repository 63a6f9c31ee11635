package eo.control;

import eo.control.internal.row.RowEdits;
import java.util.Map;

/** One row that a save inserts, updates or deletes. Keys, foreign keys and the version are already filled in. */
public sealed interface EORowChange {
    /** The row's permanent ID. */
    default EOGlobalID globalID() {
        return row().globalID();
    }

    /** The row as it is to be stored, or for a delete, as the context read it. */
    EOSnapshot row();

    /** The same change, with {@link EOSnapshot#withKeys} applied to its row. */
    default EORowChange withKeys(Map<EOGlobalID, EOGlobalID> storedByStandIn) {
        return RowEdits.endingIn(this, row().withKeys(storedByStandIn));
    }

    /** A new row. If its insertion makes its key, it has a negative stand-in, which other rows may point at. */
    record Insert(EOSnapshot row) implements EORowChange {}

    /** A row to replace, provided that the stored one still matches the baseline. If the two agree, it is only checked. */
    record Update(EOSnapshot baseline, EOSnapshot row) implements EORowChange {}

    /** A row to remove, provided that the stored one still matches it. */
    record Delete(EOSnapshot row) implements EORowChange {}
}
