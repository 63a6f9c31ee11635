package eo.tools;

import java.io.Console;
import java.io.PrintWriter;

/** One line of a terminal that says what a command is doing, and is cleared at the end. */
final class ProgressLine implements AutoCloseable {
    private final PrintWriter out;
    private final boolean isShown;
    private int width;

    ProgressLine(PrintWriter out, boolean isShown) {
        this.out = out;
        this.isShown = isShown;
    }

    /** From Java 22 a console need not be a terminal, and says so itself. */
    @SuppressWarnings("SystemConsoleNull") // Java 17 has no other way to ask.
    static boolean isOnTerminal() {
        Console console = System.console();
        try {
            return console != null
                    && Boolean.TRUE.equals(Console.class.getMethod("isTerminal").invoke(console));
        } catch (ReflectiveOperationException beforeJava22) {
            return true;
        }
    }

    void show(String step) {
        if (isShown) {
            out.print(step + " ".repeat(Math.max(0, width - step.length())) + "\r");
            out.flush();
            width = step.length();
        }
    }

    @Override
    public void close() {
        show("");
    }
}
