package eo.control.internal.report;

import java.util.List;
import java.util.stream.Collectors;

/** The first few of many things, one to a line, for a message. */
public final class AbridgedList {
    private static final int SHOWN = 10;

    private AbridgedList() {}

    public static String of(List<?> items) {
        String shown = items.stream().limit(SHOWN).map(item -> "\n    " + item).collect(Collectors.joining());
        return items.size() > SHOWN ? shown + "\n    and " + (items.size() - SHOWN) + " more" : shown;
    }
}
