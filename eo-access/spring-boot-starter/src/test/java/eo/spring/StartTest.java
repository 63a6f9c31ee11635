package eo.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_REQUIRES_NEW;

import com.fasterxml.jackson.databind.ObjectMapper;
import eo.access.EOModel;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOLockTimeoutException;
import eo.control.EOValidationException.Problem;
import eo.spring.internal.JooqCheck;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.io.UrlResource;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;

class StartTest {
    private static final EOModel NOTES = EOModel.builder("Notes")
            .entity("Note", e -> {
                e.primaryKey("id", Long.class);
                e.attribute("text", String.class).width(20);
            })
            .build();

    @Test
    void theStackStartsFromABundleAfterTheMigrationsAndClosesAtTheEnd(@TempDir Path folder) {
        NOTES.writeTo(folder.resolve("Notes.eomodeld"));
        EOStack stack;
        try (App app = new App(
                "h2",
                beans -> {},
                "eo.models=file:" + folder.resolve("Notes.eomodeld"),
                "eo.check-schema=true",
                "spring.main.lazy-initialization=true",
                "spring.liquibase.enabled=true",
                "spring.liquibase.change-log=classpath:changelog.sql")) {
            stack = app.stack();
            EOEnterpriseObject note =
                    app.transactions(t -> {}).execute(status -> app.current().createAndInsertInstance("Note"));
            assertThat(note.globalID()).hasToString("Note[42]");
        }
        assertThatThrownBy(stack::newEditingContext).hasMessageContaining("closed");
    }

    @Test
    void aStartThatFailsSaysWhatToDo() {
        assertThatThrownBy(() -> new App("h2", beans -> {})).hasMessageContaining("Set eo.models");
        assertThatThrownBy(() -> new App("h2", beans -> {}, "eo.models=classpath:No.eomodeld"))
                .hasMessageContainingAll("No.eomodeld", "eo.models");
        assertThatThrownBy(() ->
                        new App("h2", beans -> beans.registerBean(EOModel.class, () -> NOTES), "eo.check-schema=true"))
                .hasMessageContainingAll("differs from the model", "note");
    }

    @Test
    void thePropertyForRedisReachesTheStackAndShowsNoPassword() throws IOException {
        try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            String address = "127.0.0.1:" + silent.getLocalPort();
            assertThatThrownBy(() -> App.ofBank("eo.synchronize-uri=redis://:s3cret@" + address))
                    .hasMessageContaining("Redis at " + address)
                    .hasMessageNotContaining("s3cret");
        }
        assertThatThrownBy(() -> App.ofBank("eo.synchronize-uri=redis://:s3cret word@127.0.0.1"))
                .hasMessageContaining("eo.synchronize-uri is no URI")
                .hasMessageNotContaining("s3cret");
    }

    @Test
    void aJooqThatIsTooNewIsNamedWithTheCure() {
        ClassLoader tooNew = new ClassLoader() {
            @Override
            public Class<?> loadClass(String name) {
                throw new UnsupportedClassVersionError(name);
            }
        };
        assertThatThrownBy(() -> JooqCheck.run(tooNew)).hasMessageContainingAll("Java 21", "<jooq.version>3.19.");
    }

    @Test
    void propertiesAndCustomizersReachTheStack() {
        EOStackCustomizer rule = builder ->
                builder.validator(object -> object instanceof Bank.Account account && account.getBalance() < 0
                        ? List.of(new Problem(object, "balance", "is overdrawn"))
                        : List.of());
        try (App app = App.ofBank(
                        "h2",
                        beans -> beans.registerBean(EOStackCustomizer.class, () -> rule),
                        "eo.merge-policy=object-trump",
                        "eo.bean-validation=false",
                        "eo.locks.timeout=200ms");
                EOEditingContext held = app.stack().newEditingContext()) {
            app.inTransaction(() -> {
                app.account(1).add(2_000_000);
                app.inTransaction(PROPAGATION_REQUIRES_NEW, () -> app.account(1).add(1));
            });
            assertThat(app.balance(1)).isEqualTo(2_000_100);
            assertThatThrownBy(() -> app.inTransaction(() -> app.account(2).add(-201)))
                    .hasMessageContaining("overdrawn");
            held.lock();
            assertThatThrownBy(CompletableFuture.runAsync(held::lock)::join)
                    .hasCauseInstanceOf(EOLockTimeoutException.class);
        }
    }

    @Test
    void aTransactionAwareDataSourceLendsNothingToOtherContexts() {
        BeanPostProcessor wrapping = new BeanPostProcessor() {
            @Override
            public Object postProcessAfterInitialization(Object bean, String name) {
                return bean instanceof DataSource pool ? new TransactionAwareDataSourceProxy(pool) : bean;
            }
        };
        try (App app = App.ofBank("h2", beans -> beans.getBeanFactory().addBeanPostProcessor(wrapping));
                EOEditingContext own = app.stack().newEditingContext()) {
            app.inTransaction(() -> {
                app.account(1).add(1);
                app.current().saveChanges();
                assertThat(own.withLock(() -> App.account(own, 1).getBalance())).isEqualTo(100);
            });
            assertThat(app.balance(1)).isEqualTo(101);
        }
    }

    @Test
    void everyPropertyHasATextForIdes() throws IOException {
        String metadata = null;
        for (URL url : Collections.list(
                getClass().getClassLoader().getResources("META-INF/spring-configuration-metadata.json"))) {
            String text = new UrlResource(url).getContentAsString(StandardCharsets.UTF_8);
            metadata = text.contains("\"eo.models\"") ? text : metadata;
        }
        assertThat(new ObjectMapper().readTree(metadata).get("properties"))
                .anyMatch(property -> property.get("name").asText().equals("eo.locks.timeout"))
                .allMatch(property -> property.has("description"));
    }

    @Test
    void aStackOfOnesOwnMustBeOnTheTransactionsDatabase() {
        try (App app = new App(
                "h2",
                beans -> beans.registerBean(
                        EOStack.class,
                        () -> EOStack.builder()
                                .model(Bank.MODEL)
                                .dataSource(beans.getBean(DataSource.class))
                                .build()))) {
            app.stack().createSchema();
            app.refill();
            app.inTransaction(() -> app.account(1).add(1));
            assertThat(app.balance(1)).isEqualTo(101);
        }
        assertThatThrownBy(() -> new App(
                        "h2",
                        beans -> beans.registerBean(
                                EOStack.class,
                                () -> EOStack.builder().model(Bank.MODEL).build())))
                .hasMessageContaining("on another database");
    }
}
