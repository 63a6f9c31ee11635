package eo.access.internal.sync;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The servers whose frames one subscription has heard, by which it notices that some are missing. Confined to the listener. */
final class Senders {
    /** A server that is silent for so long may have died between a commit and its message. */
    static final Duration SILENCE = Duration.ofSeconds(5);

    /** What a frame shows. */
    enum News {
        IN_ORDER,
        NEW_SENDER,
        GAP
    }

    private record Heard(long number, long at) {}

    private final Map<String, Heard> last = new HashMap<>();

    News note(Frame frame, long now) {
        Heard before =
                frame.isLast() ? last.remove(frame.sender()) : last.put(frame.sender(), new Heard(frame.number(), now));
        return before == null ? News.NEW_SENDER : frame.number() == before.number() + 1 ? News.IN_ORDER : News.GAP;
    }

    /** Forgets those that have fallen silent, and returns them. */
    List<String> dropSilent(long now) {
        List<String> silent = last.entrySet().stream()
                .filter(each -> now - each.getValue().at() >= SILENCE.toNanos())
                .map(Map.Entry::getKey)
                .toList();
        silent.forEach(last::remove);
        return silent;
    }

    boolean has(String sender) {
        return last.containsKey(sender);
    }

    int count() {
        return last.size();
    }
}
