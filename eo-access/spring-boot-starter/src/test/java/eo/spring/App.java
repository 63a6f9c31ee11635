package eo.spring;

import eo.access.EOModel;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.test.internal.ScratchSchema;
import java.sql.SQLException;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** A Boot application on a scratch schema. It names no class that Boot 4 has moved, so that the tests run on both. */
final class App implements AutoCloseable {
    @EnableAutoConfiguration
    static final class Main {}

    final ConfigurableApplicationContext beans;
    private final ScratchSchema schema;

    App(String database, Consumer<GenericApplicationContext> more, String... properties) {
        try {
            schema = new ScratchSchema(urlOf(database));
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
        try {
            beans = new SpringApplicationBuilder(Main.class)
                    .initializers((ApplicationContextInitializer<GenericApplicationContext>) more::accept)
                    // Boot would log in to the kit's H2 database under another name, so there it makes its own.
                    .properties(database.equals("h2") ? Map.of() : Map.of("spring.datasource.url", schema.url))
                    .registerShutdownHook(false)
                    .run(Stream.of(properties).map(each -> "--" + each).toArray(String[]::new));
        } catch (RuntimeException e) {
            dropSchema();
            throw e;
        }
    }

    /** With the bank's tables, one customer and two accounts. */
    static App ofBank(String database, Consumer<GenericApplicationContext> more, String... properties) {
        App app = new App(
                database,
                more.andThen(beans -> beans.registerBean(EOModel.class, () -> Bank.MODEL)),
                Stream.concat(Stream.of("eo.create-schema=true"), Stream.of(properties))
                        .toArray(String[]::new));
        app.refill();
        return app;
    }

    static App ofBank(String... properties) {
        return ofBank("h2", beans -> {}, properties);
    }

    static Stream<String> databases() {

        return Stream.of("h2", "postgresql", "mariadb", "mysql")
                .filter(name -> name.equals("h2") || urlOf(name) != null);
    }

    private static String urlOf(String database) {
        String url = System.getProperty(
                "eo." + database + ".url", System.getenv("EO_" + database.toUpperCase(Locale.ROOT) + "_URL"));
        return url == null || url.isBlank() ? null : url;
    }

    void refill() {
        Stream.of(
                        "delete from account",
                        "delete from customer",
                        "insert into customer (id, full_name) values (-1, 'Ann')",
                        "insert into account (id, balance, version, customer_id) values (-1, 100, 1, -1), (-2, 200, 1, -1)")
                .forEach(jdbc()::update);
    }

    <T> T get(Class<T> type) {
        return beans.getBean(type);
    }

    EOStack stack() {
        return get(EOStack.class);
    }

    JdbcTemplate jdbc() {
        return get(JdbcTemplate.class);
    }

    EOEditingContext current() {
        return get(EOContexts.class).current();
    }

    /** The first account is 1. */
    Bank.Account account(int number) {
        return account(current(), number);
    }

    static Bank.Account account(EOEditingContext ec, int number) {
        return ec.objectWithPrimaryKeyValue(Bank.Account.class, -number).orElseThrow();
    }

    int balance(int number) {
        return jdbc().queryForObject("select balance from account where id = ?", Integer.class, -number);
    }

    TransactionTemplate transactions(Consumer<TransactionTemplate> settings) {
        TransactionTemplate template = new TransactionTemplate(get(PlatformTransactionManager.class));
        settings.accept(template);
        return template;
    }

    void inTransaction(Runnable work) {
        transactions(template -> {}).executeWithoutResult(status -> work.run());
    }

    void inTransaction(int propagation, Runnable work) {
        transactions(template -> template.setPropagationBehavior(propagation))
                .executeWithoutResult(status -> work.run());
    }

    private void dropSchema() {
        try {
            schema.close();
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void close() {
        beans.close();
        dropSchema();
    }
}
