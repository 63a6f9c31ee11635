package eo.access.internal.store;

import eo.access.EOModel;
import eo.access.EOModelGroup;
import eo.access.EOStack;
import eo.access.internal.jdbc.ConnectionSettings;
import eo.access.internal.watch.Timeouts;
import eo.control.EOBackgroundSettings;
import eo.control.EOConflictResolver;
import eo.control.EOLockSettings;
import eo.control.EOMergePolicy;
import eo.control.EOUsageException;
import eo.control.internal.store.StackParts;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** What a stack's builder has been told. {@link EOStack.Builder} explains the settings. Used by one thread. */
public final class StackSettings {
    private static final int DEFAULT_POOL_SIZE = 10;
    private static final Duration DEFAULT_MAX_AGE = Duration.ofSeconds(2);

    public final List<EOModel> models = new ArrayList<>();

    /** A URL or a data source for each model that has a database of its own. */
    public final Map<String, Object> placesByModel = new LinkedHashMap<>();

    public @Nullable String url;

    public @Nullable String user;

    public @Nullable String password;

    public @Nullable DataSource dataSource;

    public int poolSize;
    public @Nullable Duration snapshotMaxAge;
    public Duration statementTimeout = Timeouts.DEFAULT.statement();
    public Duration loginTimeout = Timeouts.DEFAULT.login();
    public @Nullable Duration poolTimeout;
    public EOLockSettings lockSettings = EOLockSettings.defaults();
    public EOBackgroundSettings backgroundSettings = EOBackgroundSettings.defaults();
    public EOConflictResolver mergePolicy = EOMergePolicy.ERROR;
    public final List<StackParts.Validator> validators = new ArrayList<>();
    public boolean logBoundValues;
    public boolean checkSchema;
    public boolean synchronizesProcesses;
    public @Nullable URI transport;

    /** The models as one group. Throws if they, or the settings, do not fit together. */
    EOModelGroup checkedModels() {
        if (models.isEmpty()) {
            throw new EOUsageException("A stack needs a model. Call model or models.");
        } else if (dataSource != null && (url != null || user != null || poolSize > 0)) {
            throw new EOUsageException("A data source has its own URL, credentials and pool. Leave those out.");
        }
        EOModelGroup group = EOModelGroup.of(models.toArray(EOModel[]::new));
        placesByModel.keySet().forEach(group::modelNamed);
        return group;
    }

    /** A user's data source may show each request other rows, so one must not get what another has read. */
    Duration snapshotMaxAgeAt(ConnectionSettings place) {
        return snapshotMaxAge != null ? snapshotMaxAge : place.dataSource() == null ? DEFAULT_MAX_AGE : Duration.ZERO;
    }

    StackParts.@Nullable Validator validator() {
        List<StackParts.Validator> all = List.copyOf(validators);
        return all.isEmpty()
                ? null
                : object -> all.stream()
                        .flatMap(each -> each.apply(object).stream())
                        .toList();
    }

    boolean isInDefaultPlace(EOModel model) {
        Object place = placesByModel.get(model.name());
        return place == null || place.equals(url) || place == dataSource;
    }

    ConnectionSettings settingsFor(EOModel model) {
        int connections = poolSize > 0 ? poolSize : DEFAULT_POOL_SIZE;
        Timeouts timeouts = new Timeouts(statementTimeout, loginTimeout, poolTimeout);
        Object place = placesByModel.get(model.name());
        if (isInDefaultPlace(model)) {
            return new ConnectionSettings(url, user, password, dataSource, connections, timeouts, logBoundValues);
        }
        return new ConnectionSettings(
                place instanceof String own ? own : null,
                null,
                null,
                place instanceof DataSource own ? own : null,
                connections,
                timeouts,
                logBoundValues);
    }
}
