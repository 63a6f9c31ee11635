package eo.spring.internal;

import eo.access.EODialect;
import eo.access.EOModel;
import eo.access.EOModelGroup;
import eo.access.EOModelLoader;
import eo.access.EOStack;
import eo.control.EOBackgroundSettings;
import eo.control.EOException;
import eo.control.EOLockSettings;
import eo.control.EOModelException;
import eo.control.EOUsageException;
import eo.spring.EOStackCustomizer;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.LinkedHashSet;
import java.util.Set;
import javax.sql.DataSource;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.jdbc.core.ConnectionCallback;
import org.springframework.jdbc.core.JdbcTemplate;

/** Makes the stack from the application's properties and beans, and gets its tables ready. */
public final class StackStart {
    private static final Logger LOG = LoggerFactory.getLogger("eo.spring");

    private final DataSource dataSource;
    private final StackProperties properties;
    private final ApplicationContext beans;

    public StackStart(DataSource dataSource, StackProperties properties, ApplicationContext beans) {
        this.dataSource = dataSource;
        this.properties = properties;
        this.beans = beans;
    }

    public EOStack run() {
        EOStack.Builder builder = EOStack.builder().dataSource(dataSource);
        models().forEach(builder::model);
        applyProperties(builder);
        beans.getBeanProvider(EOStackCustomizer.class)
                .orderedStream()
                .forEach(customizer -> customizer.customize(builder));
        EOStack stack = builder.build();
        try {
            prepareTables(stack);
            return stack;
        } catch (RuntimeException | Error e) {
            stack.close();
            throw e;
        }
    }

    private Set<EOModel> models() {
        Set<EOModel> models = new LinkedHashSet<>();
        String[] bundles =
                properties.models().stream().filter(each -> !each.isBlank()).toArray(String[]::new);
        try {
            if (bundles.length > 0) {
                models.addAll(loader().loadLocations(bundles).models());
            }
        } catch (EOModelException e) {
            throw new StartupFailure(
                    String.valueOf(e.getMessage()), "Correct the property eo.models, or its bundles.", e);
        }
        beans.getBeanProvider(EOModelGroup.class).orderedStream().forEach(group -> models.addAll(group.models()));
        beans.getBeanProvider(EOModel.class).orderedStream().forEach(models::add);
        if (models.isEmpty()) {
            throw new StartupFailure(
                    "EO has no model.", "Set eo.models=classpath:Shop.eomodeld, or define a bean of type EOModel.");
        }
        return models;
    }

    /** The application's own loader brings its converters. */
    private EOModelLoader loader() {
        EOModelLoader loader = beans.getBeanProvider(EOModelLoader.class)
                .getIfAvailable(EOModelLoader::defaults)
                .withDialect(dialect());
        String classesIn = properties.classesIn();
        return classesIn == null ? loader : loader.withClassesIn(classesIn);
    }

    /** It only chooses among a bundle's prototypes. The stack itself refuses a database that it does not know. */
    private EODialect dialect() {
        String product = new JdbcTemplate(dataSource).execute((ConnectionCallback<String>)
                connection -> connection.getMetaData().getDatabaseProductName());
        return switch (String.valueOf(product)) {
            case "PostgreSQL" -> EODialect.POSTGRESQL;
            case "MariaDB", "MySQL" -> EODialect.MARIADB;
            default -> EODialect.H2;
        };
    }

    /** Not bound as a URI, since Spring's report of a malformed one would show its password. */
    private static URI uriOf(String text) {
        try {
            return new URI(text);
        } catch (URISyntaxException e) {
            throw new EOUsageException("eo.synchronize-uri is no URI: " + e.getReason() + " at index " + e.getIndex()
                    + ". Escape a password's marks, as in %40 for @.");
        }
    }

    private void applyProperties(EOStack.Builder builder) {
        builder.synchronizeProcesses(properties.synchronizeProcesses())
                .mergePolicy(properties.mergePolicy())
                .logBoundValues(properties.logBoundValues())
                .lockSettings(settingsOf(properties.locks()))
                .backgroundSettings(settingsOf(properties.background()));
        String transport = properties.synchronizeUri();
        if (transport != null && !transport.isBlank()) {
            builder.synchronizeProcesses(uriOf(transport.strip()));
        }
        if (properties.snapshotMaxAge() != null) {
            builder.snapshotMaxAge(properties.snapshotMaxAge());
        }
        if (properties.statementTimeout() != null) {
            builder.statementTimeout(properties.statementTimeout());
        }
        if (properties.poolTimeout() != null) {
            builder.poolTimeout(properties.poolTimeout());
        }
    }

    private static EOLockSettings settingsOf(StackProperties.Locks given) {
        EOLockSettings settings = EOLockSettings.defaults()
                .withDeadlockDetection(given.deadlockDetection())
                .withDebugMode(given.debugMode());
        settings = given.timeout() == null ? settings : settings.withTimeout(given.timeout());
        return given.longWaitThreshold() == null ? settings : settings.withLongWaitThreshold(given.longWaitThreshold());
    }

    private static EOBackgroundSettings settingsOf(StackProperties.Background given) {
        EOBackgroundSettings settings = EOBackgroundSettings.defaults();
        settings = given.queueLimit() == null ? settings : settings.withQueueLimit(given.queueLimit());
        return given.closeTimeout() == null ? settings : settings.withCloseTimeout(given.closeTimeout());
    }

    private void prepareTables(EOStack stack) {
        if (properties.createSchema()) {
            stack.createSchema();
        }
        try {
            stack.prepareKeyTable();
        } catch (EOException e) {
            // An application that only reads, or brings its own keys, runs without it.
            LOG.warn("EO_PK_TABLE could not be prepared, so inserts that need it will fail. {}", e.getMessage());
        }
        try {
            if (properties.checkSchema()) {
                stack.checkSchema();
            }
        } catch (EOModelException e) {
            throw new StartupFailure(
                    String.valueOf(e.getMessage()),
                    "Migrate the tables, correct the model, or set eo.check-schema=false.");
        }
    }
}
