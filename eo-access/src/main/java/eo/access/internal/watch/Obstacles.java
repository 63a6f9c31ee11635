package eo.access.internal.watch;

import java.util.ArrayList;
import java.util.List;

/**
 * What was in a call's way at one moment. Immutable.
 *
 * @param others what the server says of the sessions that are not ours
 */
record Obstacles(State state, List<Ours> ours, List<String> others, long time) {
    enum State {
        RUNNING,
        WAITING,
        /** The server has not said, so {@link #ours} comes from our own claims. */
        UNKNOWN
    }

    /** A transaction of ours, as it stood before the server was asked. */
    record Ours(Loan loan, int releases) {
        Ours(Loan loan) {
            this(loan, loan.releases.get());
        }

        boolean stillHolds() {
            return loan.releases.get() == releases;
        }
    }

    /** Whether the server or our own claims show a wait. */
    boolean showsWait() {
        return state == State.WAITING || !ours.isEmpty();
    }

    List<String> lines() {
        List<String> lines = new ArrayList<>();
        ours.forEach(each -> lines.add("In the way: " + each.loan() + "."));
        others.forEach(other -> lines.add("In the way: " + other + "."));
        if (state == State.RUNNING) {
            lines.add("The server says that it waits for no lock.");
        } else if (lines.isEmpty()) {
            lines.add(
                    "The server has not said who is in the way. That takes a spare connection, and on MariaDB and MySQL the PROCESS privilege. On MySQL it also takes the right to read performance_schema.");
        }
        return lines;
    }
}
