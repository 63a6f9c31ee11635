package eo.access.internal.write;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.control.EOAttributeDescription;
import eo.control.EOGlobalID;
import eo.control.EORowChange;
import eo.control.EOSnapshot;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One statement of a save, on one row.
 *
 * @param checked whether the row must still match the baseline; only a row's first statement has to ask
 * @param alsoChecked what must match besides the locking columns
 */
public record RowWrite(EORowChange change, boolean checked, List<EOAttribute> alsoChecked) {
    private static final int SQL_FOR_A_COLUMN = 250;

    public RowWrite(EORowChange change, boolean checked) {
        this(change, checked, List.of());
    }

    /** An object's change, with all that it has to check. */
    public static RowWrite of(EORowChange change) {
        return new RowWrite(change, !(change instanceof EORowChange.Insert), RowChecks.besidesLockingColumns(change));
    }

    static List<EOGlobalID> idsOf(List<RowWrite> writes) {
        return writes.stream().map(write -> write.change().globalID()).toList();
    }

    /** Another statement on the same row, which makes this one's check in its place. */
    RowWrite as(EORowChange other) {
        return new RowWrite(other, checked, alsoChecked);
    }

    /** For messages. An ID names only the root of a hierarchy. */
    String objectName() {
        EOEntity whole = lineageOf(entity()).whole;
        return lineageOf(entity()).objectID(change.globalID())
                + (whole.parentEntity() == null ? "" : " (" + whole + ")");
    }

    public EOEntity entity() {
        return (EOEntity) change.row().classDescription();
    }

    /** The row before the statement, or null for an insert. */
    @Nullable
    EOSnapshot before() {
        return change instanceof EORowChange.Update update
                ? update.baseline()
                : change instanceof EORowChange.Delete ? change.row() : null;
    }

    /** The row after the statement, or null for a delete. */
    public @Nullable EOSnapshot after() {
        return change instanceof EORowChange.Delete ? null : change.row();
    }

    /** The most bytes that a statement with its old and new values can have. */
    long greatestSize() {
        return greatestSizeOf(before()) + greatestSizeOf(after());
    }

    private long greatestSizeOf(@Nullable EOSnapshot row) {
        long size = 0;
        for (EOAttribute attribute : entity().attributes()) {
            Object given = row == null ? null : row.valueOf(attribute);
            Object value = given == null ? null : mappingOf(attribute).store(given);
            size += SQL_FOR_A_COLUMN
                    + (value instanceof String text
                            ? 3L * text.length()
                            : value instanceof byte[] bytes ? 2L * bytes.length : 0);
        }
        return size;
    }

    /** The same statement with stand-in keys replaced, also where it goes on with a row that this save inserted. */
    RowWrite withKeys(Map<EOGlobalID, EOGlobalID> stored) {
        if (change instanceof EORowChange.Update update) {
            return as(new EORowChange.Update(rekeyed(update.baseline(), stored), rekeyed(update.row(), stored)));
        }
        return as(change.withKeys(stored));
    }

    private static EOSnapshot rekeyed(EOSnapshot row, Map<EOGlobalID, EOGlobalID> stored) {
        EOGlobalID id = stored.get(row.globalID());
        return id == null ? row.withKeys(stored) : withID(row.withKeys(stored), id);
    }

    static EOSnapshot withID(EOSnapshot row, EOGlobalID id) {
        List<? extends EOAttributeDescription> key = row.classDescription().primaryKeyAttributes();
        return EOSnapshot.of(
                row.classDescription(),
                attribute ->
                        key.contains(attribute) ? id.keyValues().get(key.indexOf(attribute)) : row.valueOf(attribute));
    }

    public static EOSnapshot withNulls(EOSnapshot row, Set<EOAttribute> attributes) {
        return attributes.isEmpty()
                ? row
                : EOSnapshot.of(
                        row.classDescription(),
                        attribute -> attributes.contains(attribute) ? null : row.valueOf(attribute));
    }
}
