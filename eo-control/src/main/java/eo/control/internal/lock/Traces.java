package eo.control.internal.lock;

import eo.control.internal.Text;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Threads and stacks as text. */
final class Traces {
    private static final int MAX_FRAMES = 12;
    private static final List<String> MACHINERY = List.of(
            "eo.control.internal.",
            "jdk.internal.",
            "java.util.concurrent.locks.",
            "java.lang.Thread",
            "java.lang.VirtualThread",
            "java.lang.System");

    private Traces() {}

    /** A virtual thread often has no name. */
    @SuppressWarnings("deprecation") // Its replacement needs Java 19.
    static String nameOf(Thread thread) {
        return thread.getName().isEmpty() ? "#" + thread.getId() : Text.quote(thread.getName());
    }

    static String stackOf(Thread thread) {
        return frames(thread.getStackTrace());
    }

    static String takenAt(@Nullable Throwable site) {
        return site == null ? "" : "\n    It took the lock" + frames(site.getStackTrace());
    }

    /** Starts at the user's call, below the frames of the lock itself. */
    static String frames(StackTraceElement[] stack) {
        return Arrays.stream(stack)
                .dropWhile(frame -> MACHINERY.stream().anyMatch(frame.getClassName()::startsWith))
                .limit(MAX_FRAMES)
                .map(frame -> "\n      at " + frame)
                .collect(Collectors.joining());
    }
}
