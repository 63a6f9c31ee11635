package eo.control.internal.plain;

import eo.control.EOGenericRecord;
import eo.control.EOSnapshot;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A plain instance and its object. */
final class Mirror {
    final Object plain;
    final PlainClass type;
    final EOGenericRecord object;

    /** Each field as the object last had it. */
    final @Nullable Object[] copied;

    /** The row that the fields came from. A clean object moves on between holds, and the fields do not. */
    @Nullable
    EOSnapshot baseline;

    boolean filled;

    /** Whether the user made the instance. */
    boolean inserted;

    Mirror(Object plain, PlainClass type, EOGenericRecord object) {
        this.plain = plain;
        this.type = type;
        this.object = object;
        this.copied = new Object[type.slots.size()];
    }

    boolean isEdited() {
        return filled
                && IntStream.range(0, copied.length)
                        .anyMatch(i -> !type.slots
                                .get(i)
                                .same(copied[i], type.slots.get(i).read(plain)));
    }

    /** Takes the fields as they are now for what the object has. */
    void remember() {
        Arrays.setAll(copied, i -> type.slots.get(i).read(plain));
        filled = true;
    }
}
