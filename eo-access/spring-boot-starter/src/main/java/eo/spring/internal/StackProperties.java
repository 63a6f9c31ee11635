package eo.spring.internal;

import eo.control.EOMergePolicy;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The {@code eo.*} properties. IDEs show the text of each. One that is not set leaves the builder's default.
 *
 * @param models The .eomodeld bundles, each after classpath: or file:. EOModel and EOModelGroup beans are added to them.
 * @param classesIn The package of the classes that the bundles name without one, and of those named like an entity.
 * @param createSchema Whether to create the missing tables at the start.
 * @param checkSchema Whether to fail at the start if the tables differ from the models.
 * @param beanValidation Whether a save checks Bean Validation's constraints, if that is present.
 * @param snapshotMaxAge How long a cached row may answer for contexts outside a transaction. Unless it is set, the cache is off.
 * @param synchronizeProcesses Whether to tell other servers of each commit, and hear of theirs. It goes through PostgreSQL.
 * @param synchronizeUri The same, by way of this address: redis://host:6379 for any database, with eo-redis, or a direct jdbc:postgresql: URL to listen at.
 * @param statementTimeout How long one statement may take. The default is 15 minutes.
 * @param poolTimeout How long EO itself waits for a connection, if that is less than the pool's own limit.
 * @param mergePolicy What a save does about a row that was changed elsewhere.
 * @param logBoundValues Whether the SQL log shows the bound values.
 */
@ConfigurationProperties("eo")
public record StackProperties(
        @DefaultValue List<String> models,
        @Nullable String classesIn,
        @DefaultValue("false") boolean createSchema,
        @DefaultValue("false") boolean checkSchema,
        @DefaultValue("true") boolean beanValidation,
        @Nullable Duration snapshotMaxAge,
        @DefaultValue("false") boolean synchronizeProcesses,
        @Nullable String synchronizeUri,
        @Nullable Duration statementTimeout,
        @Nullable Duration poolTimeout,
        @DefaultValue("error") EOMergePolicy mergePolicy,
        @DefaultValue("false") boolean logBoundValues,
        @DefaultValue Locks locks,
        @DefaultValue Background background) {

    /**
     * The {@code eo.locks.*} properties.
     *
     * @param deadlockDetection Whether a thread that would close a cycle gets an error, or waits.
     * @param timeout How long a thread waits for one lock, or for rows. Unless it is set, there is no limit.
     * @param longWaitThreshold How long a thread waits before the lock report is logged. The default is 10 seconds.
     * @param debugMode Whether to record where each lock is taken, and warn of an inconsistent order. It is slow.
     */
    public record Locks(
            @DefaultValue("true") boolean deadlockDetection,
            @Nullable Duration timeout,
            @Nullable Duration longWaitThreshold,
            @DefaultValue("false") boolean debugMode) {}

    /**
     * The {@code eo.background.*} properties.
     *
     * @param queueLimit How much may wait in each queue. The default is 10,000.
     * @param closeTimeout How long the shutdown waits for queued work. The default is 10 seconds.
     */
    public record Background(
            @Nullable Integer queueLimit, @Nullable Duration closeTimeout) {}
}
