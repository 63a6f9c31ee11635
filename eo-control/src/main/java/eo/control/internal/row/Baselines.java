package eo.control.internal.row;

import static eo.control.internal.entity.Entities.layoutOf;
import static eo.control.internal.row.Snapshots.destinationIn;
import static eo.control.internal.row.Snapshots.slotsOf;

import eo.control.EOAttributeDescription;
import eo.control.EOClassDescription;
import eo.control.EOGlobalID;
import eo.control.EOPropertyDescription;
import eo.control.EORelationshipDescription;
import eo.control.EOSnapshot;
import eo.control.internal.entity.Entities;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Base64;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Compares versions of a row where no store does it: for a child's save, and for baseline tokens. */
public final class Baselines {
    private static final int TOKEN_BYTES = 18;

    private Baselines() {}

    /** Whether a child's baseline still matches its parent's values, and the child's row overwrites nothing unseen. */
    public static boolean stillHolds(
            EOSnapshot baseline, EOSnapshot ours, Set<EOPropertyDescription> restated, EOSnapshot parents) {
        EOClassDescription entity = baseline.classDescription();
        for (EOPropertyDescription property : RowEdits.differences(entity, slotsOf(baseline), slotsOf(parents))) {
            boolean isSetByUs = !baseline.agreesWith(ours, property) || restated.contains(property);
            if (Entities.isChecked(entity, property)
                    && !Entities.isHiddenCode(entity, property)
                    && (isSetByUs || !Entities.isLeftToStore(entity, property))) {
                return false;
            }
        }
        // Only a new object's key can change. Its parent's save fills that in, which is no conflict unless we set it
        // too.
        return entity.primaryKeyAttributes().stream()
                .allMatch(part -> baseline.agreesWith(ours, part)
                        || baseline.agreesWith(parents, part)
                        || Entities.isForeignKey(entity, part));
    }

    /** A digest of what the optimistic check looks at. It is the same in every process. */
    public static String token(EOSnapshot row) {
        EOClassDescription entity = row.classDescription();
        // A parent's unsaved edit advances no version, so a version alone would not do.
        boolean versioned = layoutOf(entity).version != null;
        MessageDigest digest = sha256();
        add(digest, row.globalID().toString());
        for (EOAttributeDescription attribute : entity.attributes()) {
            if (versioned || attribute.isUsedForLocking()) {
                add(digest, slotsOf(row)[attribute.index()]);
            }
        }
        for (EORelationshipDescription toOne : entity.toOneRelationships()) {
            // Its foreign key is null until the destination is saved.
            EOGlobalID destination = destinationIn(row, toOne);
            add(digest, destination != null && destination.isTemporary() ? destination : null);
        }
        return Base64.getUrlEncoder().withoutPadding().encodeToString(Arrays.copyOf(digest.digest(), TOKEN_BYTES));
    }

    private static void add(MessageDigest digest, @Nullable Object value) {
        Object plain = value instanceof BigDecimal number ? number.stripTrailingZeros() : value;
        byte[] bytes =
                plain instanceof byte[] given ? given : String.valueOf(plain).getBytes(StandardCharsets.UTF_8);
        digest.update(ByteBuffer.allocate(Integer.BYTES)
                .putInt(value == null ? -1 : bytes.length)
                .flip());
        digest.update(bytes);
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError("Every JDK has SHA-256.", e);
        }
    }
}
