package eo.access.internal.schema;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;

import eo.access.EOEntity;
import eo.access.internal.dialect.Dialect;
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
    public static Map<String, List<EOEntity>> sequencesOf(Dialect dialect, Collection<EOEntity> entities) {
        Map<String, List<EOEntity>> users = new LinkedHashMap<>();
        for (EOEntity entity : entities) {
            String sequence = dialect.sequenceOf(entity);
            if (sequence != null
                    && entity.parentEntity() == null
                    && !lineageOf(entity).concrete.isEmpty()) {
                users.computeIfAbsent(sequence, unused -> new ArrayList<>()).add(entity);
            }
        }
        return users;
    }

    /** The roots that take keys from the key table. */
    public static List<EOEntity> usersOfKeyTable(Dialect dialect, Collection<EOEntity> entities) {
        return entities.stream()
                .filter(entity -> entity.parentEntity() == null
                        && !entity.isReadOnly()
                        && !lineageOf(entity).concrete.isEmpty()
                        && namesKeyTable(dialect, entity))
                .toList();
    }

    static boolean namesKeyTable(Dialect dialect, EOEntity entity) {
        KeySource source = mappingOf(mappingOf(entity).mainKey()).keySource;
        return source == KeySource.KEY_TABLE || (source == KeySource.SEQUENCE && !dialect.hasSequences());
    }
}
