package eo.benchmarks;

import java.sql.SQLException;

/** One thing to time. Only {@link #call} is measured. */
interface Trial extends AutoCloseable {
    /** Takes a name such as {@code fetch/Hibernate/H2}, {@code grow/insert/1000} or {@code lock/chain}. */
    static Trial named(String name) throws SQLException {
        String[] parts = name.split("/", -1);
        return switch (parts[0]) {
            case "lock" -> parts[1].equals("bare") ? new LockTrials.Bare() : new LockTrials.Chain();
            case "beside" -> new LockTrials.Beside(Integer.parseInt(parts[1]));
            case "sync" -> new Synchronized(parts[1]);
            case "redis" -> new ThroughRedis(parts[1]);
            case "grow" -> new Growth(parts[1], Integer.parseInt(parts[2]));
            default -> new Workload(parts[0], parts[1], parts[2]);
        };
    }

    default void beforeCall() {}

    void call() throws SQLException;

    default void afterCall() {}

    default void afterTurn() {}

    @Override
    default void close() throws SQLException {}
}
