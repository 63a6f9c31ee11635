package eo.test.random;

import eo.access.EOModel;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.test.random.oracle.Mismatch;
import eo.test.random.oracle.Schema;
import eo.test.random.oracle.Undecided;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Plays the scripts of seeds on one model, and shrinks one that fails. */
public final class Search implements AutoCloseable {
    /** A script up to the step that failed. */
    record Failure(List<Step> script, Throwable cause) {
        String kind() {
            return cause instanceof Mismatch mismatch
                    ? mismatch.kind
                    : cause.getClass().getName();
        }

        @Override
        public String toString() {
            return script.stream().map(step -> "    " + step + "\n").collect(Collectors.joining()) + "Then "
                    + (cause instanceof Mismatch ? cause.getMessage() : cause);
        }
    }

    private final Schema schema;
    private final Gate gate;
    private final EOStack stack;
    private final EOStack strangers;
    private final Tables tables;
    private int undecided;

    /** Takes the URL of an empty database. */
    public Search(Schema schema, String url) throws SQLException {
        EOModel model = schema.toModel();
        this.schema = schema;
        this.gate = new Gate(url);
        // The cache holds a row either always or never, so that the clock plays no part.
        this.stack = stackOf(model, gate, Duration.ofDays(1));
        this.strangers = stackOf(model, gate, Duration.ZERO);
        this.tables = new Tables(schema, url);
        stack.createSchema();
    }

    private static EOStack stackOf(EOModel model, Gate gate, Duration snapshotMaxAge) {
        return EOStack.builder()
                .model(model)
                .dataSource(gate)
                .snapshotMaxAge(snapshotMaxAge)
                .build();
    }

    /** Throws an error with a short script if the library fails this seed's. */
    public void check(long seed) {
        Failure failure = play(Scripts.of(schema, seed));
        if (failure != null) {
            Failure shrunk = shrink(failure);
            throw new AssertionError(
                    "Seed %d of %s comes down to:\n%s".formatted(seed, schema, shrunk), shrunk.cause());
        }
    }

    /** How many scripts have ended early, because the oracle could not tell two allowed outcomes apart. */
    public int undecided() {
        return undecided;
    }

    /** Returns null if all goes well. */
    Failure play(List<Step> script) {
        tables.clear();
        try (EOEditingContext ec = stack.newEditingContext()) {
            ec.withLock(ec::invalidateAllObjects);
        }
        int taken = 0;
        try (Run run = new Run(schema, tables, gate, stack, strangers)) {
            while (taken < script.size()) {
                run.take(script.get(taken++));
            }
            run.endVisit();
        } catch (Undecided e) {
            undecided++;
        } catch (RuntimeException | AssertionError e) {
            return new Failure(List.copyOf(script.subList(0, taken)), e);
        }
        return null;
    }

    /** Leaves out steps, and gives steps to the root, for as long as the script fails in the same way. */
    Failure shrink(Failure failure) {
        Failure best = failure;
        for (Failure last = null; !best.equals(last); ) {
            last = best;
            for (int length = Math.max(1, best.script().size() / 4); length > 0; length /= 2) {
                for (int from = best.script().size() - length; from >= 0; from -= length) {
                    best = attempt(best, from, from + length, List.of());
                }
            }
            for (int i = 0; i < best.script().size(); i++) {
                Step step = best.script().get(i);
                if (step.actor() != Actor.ROOT && step.actor() != Actor.PEER) {
                    best = attempt(
                            best, i, i + 1, List.of(step.by(step.actor().isVisitor() ? Actor.PEER : Actor.ROOT)));
                }
            }
        }
        return best;
    }

    private Failure attempt(Failure best, int from, int to, List<Step> replacement) {
        if (to > best.script().size()) {
            return best;
        }
        List<Step> script = new ArrayList<>(best.script());
        script.subList(from, to).clear();
        script.addAll(from, replacement);
        Failure failure = play(script);
        return failure != null && failure.kind().equals(best.kind()) ? failure : best;
    }

    @Override
    public void close() throws SQLException {
        try (gate;
                tables;
                stack;
                strangers) {}
    }
}
