package eo.access.internal.write;

import static eo.access.internal.model.Mappings.lineageOf;

import eo.access.EOEntity;
import eo.access.internal.model.Lineage;
import eo.control.EOGlobalID;
import eo.control.EOSnapshot;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The rows that one attempt at a save has stored other than as they were given. */
final class WrittenRows {
    /** The stored ID of each row whose key, or whose owner's, its insertion made or changed. */
    private final Map<EOGlobalID, EOGlobalID> storedIDs = new HashMap<>();

    /** By the IDs that they were given. */
    private final Map<EOGlobalID, EOSnapshot> stored = new HashMap<>();

    private final Set<EOGlobalID> toReadBack = new HashSet<>();

    private @Nullable EOEntity beingRead;

    @Nullable
    EOEntity tableBeingRead() {
        return beingRead;
    }

    RowWrite withStoredKeys(RowWrite write) {
        return storedIDs.isEmpty() ? write : write.withKeys(storedIDs);
    }

    /** A row's last statement has the last word. */
    void note(EOSnapshot given, EOSnapshot written) {
        if (written == given) {
            return;
        } else if (!given.globalID().equals(written.globalID())) {
            storedIDs.put(given.globalID(), written.globalID());
            Lineage lineage = lineageOf((EOEntity) given.classDescription());
            storedIDs.put(lineage.objectID(given.globalID()), lineage.objectID(written.globalID()));
        }
        stored.put(given.globalID(), written);
    }

    void readBackLater(EOGlobalID given) {
        toReadBack.add(given);
    }

    Map<EOGlobalID, EOSnapshot> finish(WriteChannel channel) {
        if (!toReadBack.isEmpty()) {
            Map<EOGlobalID, EOSnapshot> read = new HashMap<>();
            toReadBack.stream()
                    .map(id -> storedIDs.getOrDefault(id, id))
                    .collect(Collectors.groupingBy(EOGlobalID::entityName))
                    .forEach((name, ids) -> {
                        beingRead = channel.tables.entityOrPartNamed(name);
                        read.putAll(channel.rowsByID(beingRead, ids, false));
                    });
            toReadBack.forEach(id ->
                    stored.compute(id, (given, written) -> read.getOrDefault(storedIDs.getOrDefault(id, id), written)));
        }
        return stored;
    }
}
