package eo.spring.internal;

import eo.access.EOAdaptorChannel;
import eo.access.EODatabaseContext;
import eo.access.EOModel;
import eo.access.EOStack;
import eo.control.EOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A stack is up while each of its databases answers, and none of its threads is deadlocked. */
record StackHealth(String status, Map<String, Object> details) {
    static StackHealth of(EOStack stack) {
        List<String> models =
                stack.models().models().stream().map(EOModel::name).toList();
        int deadlocks = stack.lockReport().cycles().size();
        Map<String, Object> details = new LinkedHashMap<>();
        details.put("models", models);
        details.put("deadlocks", deadlocks);
        details.put("reclaimedLocks", stack.counters().reclaimedLocks());
        try {
            // A deadlock may hold every connection.
            if (deadlocks == 0) {
                models.stream()
                        .map(stack::database)
                        .distinct()
                        .map(EODatabaseContext::new)
                        .forEach(StackHealth::ask);
            }
            return new StackHealth(deadlocks == 0 ? "UP" : "DOWN", details);
        } catch (EOException e) {
            details.put("error", String.valueOf(e.getMessage()));
            return new StackHealth("DOWN", details);
        }
    }

    private static void ask(EODatabaseContext store) {
        store.withLock(() -> {
            EOAdaptorChannel channel = store.availableChannel().adaptorChannel();
            return channel.withLock(() -> channel.rawRowsForSQL("select 1"));
        });
    }
}
