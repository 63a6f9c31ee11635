package eo.control.internal.lock;

import eo.control.internal.Text;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Threads and stacks as text. */
public final class Traces {
    /** Enough to show what a thread is doing. */
    private static final int TOP_FRAMES = 4;

    private static final int FRAMES_AFTER_EO = 12;
    private static final int MAX_FRAMES = 40;

    private static final List<String> MACHINERY = List.of(
            "eo.control.internal.",
            "jdk.internal.",
            "java.util.concurrent.locks.",
            "java.lang.Thread",
            "java.lang.VirtualThread",
            "java.lang.System");

    private static final List<String> EO = List.of("eo.control.", "eo.access.");

    private static final List<String> LIBRARIES = List.of(
            "java.",
            "javax.",
            "jdk.",
            "sun.",
            "com.sun.",
            "com.zaxxer.",
            "org.h2.",
            "org.jooq.",
            "org.mariadb.",
            "com.mysql.",
            "org.postgresql.");

    private Traces() {}

    /** A virtual thread often has no name. */
    @SuppressWarnings("deprecation") // Its replacement needs Java 19.
    public static String nameOf(Thread thread) {
        return thread.getName().isEmpty() ? "#" + thread.getId() : Text.quote(thread.getName());
    }

    static String stackOf(Thread thread) {
        return frames(thread.getStackTrace());
    }

    static String takenAt(@Nullable Throwable site) {
        return site == null ? "" : "\n    It took the lock" + frames(site.getStackTrace());
    }

    /** Shows the top, and the user's calls into EO however deep they lie. What lies between those is only counted. */
    static String frames(StackTraceElement[] stack) {
        List<StackTraceElement> frames =
                Arrays.stream(stack).dropWhile(frame -> isIn(MACHINERY, frame)).toList();
        StringBuilder text = new StringBuilder();
        int room = MAX_FRAMES;
        int skipped = 0;
        for (int i = 0; i < frames.size(); i++) {
            boolean isUsers = !isIn(EO, frames.get(i)) && !isIn(LIBRARIES, frames.get(i));
            boolean entersEO = isIn(EO, frames.get(i)) && isCalledByUser(frames, i);
            room = entersEO ? FRAMES_AFTER_EO + 1 : room;
            if (i < TOP_FRAMES || entersEO || (isUsers && room > 0)) {
                text.append(skipped == 0 ? "" : "\n      ... " + skipped + " more")
                        .append("\n      at ")
                        .append(frames.get(i));
                skipped = 0;
                room--;
            } else {
                skipped++;
            }
        }
        return text.toString();
    }

    /** A library may stand between the two, as jOOQ does for SQL of the user's own. */
    private static boolean isCalledByUser(List<StackTraceElement> frames, int callee) {
        return frames.stream()
                .skip(callee + 1L)
                .filter(frame -> !isIn(LIBRARIES, frame))
                .limit(1)
                .anyMatch(frame -> !isIn(EO, frame));
    }

    private static boolean isIn(List<String> prefixes, StackTraceElement frame) {
        return prefixes.stream().anyMatch(frame.getClassName()::startsWith);
    }
}
