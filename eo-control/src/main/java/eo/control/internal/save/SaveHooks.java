package eo.control.internal.save;

import eo.control.EOGenericRecord;
import java.util.List;

/** Which classes have hooks for a save. Most have none, and their objects are spared the bookkeeping. */
final class SaveHooks extends ClassValue<Boolean> {
    static final SaveHooks BEFORE =
            new SaveHooks("willInsert", "willUpdate", "willDelete", "validateForSave", "validateForDelete");
    static final SaveHooks AFTER = new SaveHooks("didInsert", "didUpdate", "didDelete");

    private final List<String> names;

    private SaveHooks(String... names) {
        this.names = List.of(names);
    }

    boolean existFor(EOGenericRecord object) {
        return get(object.getClass());
    }

    @Override
    protected Boolean computeValue(Class<?> type) {
        try {
            for (String name : names) {
                if (type.getMethod(name).getDeclaringClass() != EOGenericRecord.class) {
                    return true;
                }
            }
            return false;
        } catch (NoSuchMethodException | LinkageError unknown) {
            // Some other method of the class names a type that is missing. Running the hooks is always right.
            return true;
        }
    }
}
