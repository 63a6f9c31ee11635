package eo.access.internal.schema;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;

import eo.access.EOEntity;
import eo.access.internal.model.KeySource;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The sequences and the key table that some entities need. */
public final class KeySources {
    private KeySources() {}

    /** The roots that use each sequence. */
    public static Map<String, List<EOEntity>> sequencesOf(Collection<EOEntity> entities) {
        Map<String, List<EOEntity>> users = new LinkedHashMap<>();
        for (EOEntity entity : entities) {
            String sequence = mappingOf(mappingOf(entity).mainKey()).sequence;
            if (sequence != null
                    && entity.parentEntity() == null
                    && !lineageOf(entity).concrete.isEmpty()) {
                users.computeIfAbsent(sequence, unused -> new ArrayList<>()).add(entity);
            }
        }
        return users;
    }

    /** The roots that take keys from the key table. */
    public static List<EOEntity> usersOfKeyTable(Collection<EOEntity> entities) {
        return entities.stream()
                .filter(entity -> entity.parentEntity() == null
                        && !entity.isReadOnly()
                        && !lineageOf(entity).concrete.isEmpty()
                        && namesKeyTable(entity))
                .toList();
    }

    static boolean namesKeyTable(EOEntity entity) {
        return mappingOf(mappingOf(entity).mainKey()).keySource == KeySource.KEY_TABLE;
    }
}
