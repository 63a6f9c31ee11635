package eo.test.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Checks how many statements some work took. A failure lists each with the number of times that it was sent. */
public final class StatementCount {
    private StatementCount() {}

    public static void assertBetween(List<String> statements, int least, int most) {
        if (statements.size() < least || statements.size() > most) {
            Map<String, Long> counts = statements.stream()
                    .collect(Collectors.groupingBy(sql -> sql, LinkedHashMap::new, Collectors.counting()));
            StringBuilder message = new StringBuilder("Expected " + (least == most ? "" : "at most ") + most
                    + " statements, but there were " + statements.size() + ":");
            counts.forEach((sql, count) ->
                    message.append("\n    ").append(count).append(" x ").append(sql));
            throw new AssertionError(message.toString());
        }
    }
}
