package eo.control.internal.feed;

import static eo.control.internal.entity.Entities.rootNameOf;
import static eo.control.internal.entity.EntityAccess.ENTITIES;
import static eo.control.internal.entity.Relationships.backPointerOf;
import static java.util.Objects.requireNonNull;

import eo.control.EOClassDescription;
import eo.control.EOGlobalID;
import eo.control.EORelationshipDescription;
import eo.control.internal.Values;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Spells a notice as one ASCII word: {@code R:Track:7} for a row, {@code L:Track:album:3} for the list of those that point
 * at an owner, {@code E:Track} for an entity and {@code A} for all. Other releases read this, so a change needs a new version.
 */
public final class NoticeText {
    private final Map<String, ? extends EOClassDescription> entities;

    public NoticeText(Map<String, ? extends EOClassDescription> entities) {
        this.entities = entities;
    }

    /** A key that would not read back equal, such as one of a user's class, gives way to its entity. */
    public String write(Notice notice) {
        if (notice instanceof Notice.Row row) {
            String name = row.id().entityName();
            return ifFaithful(notice, "R:" + encoded(name) + ":" + keyOf(row.id()), name);
        } else if (notice instanceof Notice.Members list) {
            EOClassDescription members = list.toMany().destination();
            return ifFaithful(
                    notice,
                    "L:" + encoded(members.name()) + ":"
                            + encoded(backPointerOf(list.toMany()).name()) + ":" + keyOf(list.owner()),
                    rootNameOf(members));
        }
        return notice instanceof Notice.Entity entity ? "E:" + encoded(entity.name()) : "A";
    }

    private String ifFaithful(Notice notice, String word, String entityName) {
        boolean faithful;
        try {
            faithful = notice.equals(read(word));
        } catch (IllegalArgumentException unreadable) {
            faithful = false;
        }
        return faithful ? word : write(new Notice.Entity(entityName));
    }

    private static String keyOf(EOGlobalID id) {
        return id.keyValues().stream()
                .map(value ->
                        value instanceof byte[] bytes ? HexFormat.of().formatHex(bytes) : encoded(value.toString()))
                .collect(Collectors.joining(","));
    }

    private static String encoded(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8);
    }

    private static String decoded(String text) {
        return URLDecoder.decode(text, StandardCharsets.UTF_8);
    }

    /** Returns null for an entity that is not here, and throws {@link IllegalArgumentException} for any other fault. */
    public @Nullable Notice read(String word) {
        String[] parts = word.split(":", -1);
        int expected = switch (parts[0]) {
            case "A" -> 1;
            case "E" -> 2;
            case "R" -> 3;
            case "L" -> 4;
            default -> 0;
        };
        require(parts.length == expected);
        if (parts[0].equals("A")) {
            return Notice.EVERYTHING;
        }
        EOClassDescription entity = entities.get(decoded(parts[1]));
        if (entity == null) {
            return null;
        } else if (parts[0].equals("R")) {
            return new Notice.Row(idOf(entity, parts[2]));
        } else if (parts[0].equals("L")
                && ENTITIES.propertyNamed(entity, decoded(parts[2])) instanceof EORelationshipDescription toOne
                && !toOne.isKeyedByDestination()
                && toOne.inverse() != null) {
            return new Notice.Members(idOf(toOne.destination(), parts[3]), toOne.inverse());
        }
        return new Notice.Entity(rootNameOf(entity));
    }

    private static EOGlobalID idOf(EOClassDescription entity, String key) {
        String[] parts = key.split(",", -1);
        require(parts.length == entity.primaryKeyAttributes().size());
        Object[] values = new Object[parts.length];
        for (int i = 0; i < parts.length; i++) {
            Class<?> type = entity.primaryKeyAttributes().get(i).valueClass();
            String text = decoded(parts[i]);
            Object value = type == String.class
                    ? text
                    : type == byte[].class ? HexFormat.of().parseHex(text) : Values.parse(text, type);
            require(value != null);
            values[i] = requireNonNull(value);
        }
        return EOGlobalID.of(rootNameOf(entity), values);
    }

    private static void require(boolean wellFormed) {
        if (!wellFormed) {
            throw new IllegalArgumentException("This is no notice.");
        }
    }
}
