package manual.operate;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import eo.access.EOModel;
import eo.access.EOStack;
import eo.control.EOConstraintException;
import eo.control.EOEditingContext;
import eo.control.EOFetchSpecification;
import eo.test.EOExtension;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import javax.sql.DataSource;
import manual.fixture.Shop;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class TenantsTest {
    @RegisterExtension
    final EOExtension eo = EOExtension.forModel(modelOf(0)).withServer(() -> SeveralServersTest.POSTGRESQL);

    private final Map<String, String> urls = Map.of("north", "jdbc:h2:mem:north", "south", "jdbc:h2:mem:south");

    // @start database
    final Map<String, EOStack> stacks = new ConcurrentHashMap<>();

    EOEditingContext newContextFor(String tenant) {
        return stacks.computeIfAbsent(tenant, this::open).newEditingContext();
    }

    EOStack open(String tenant) {
        String url = requireNonNull(urls.get(tenant), "no such tenant");
        return EOStack.builder().model(Shop.MODEL).url(url).poolSize(4).build();
    }
    // @end

    // @start schema
    static final ThreadLocal<String> TENANT = new ThreadLocal<>();

    static class SchemaPool extends HikariDataSource {
        @Override
        public Connection getConnection() throws SQLException {
            String tenant = requireNonNull(TENANT.get(), "this thread has no tenant");
            Connection connection = super.getConnection();
            connection.setSchema(tenant); // on MariaDB and MySQL, setCatalog
            return connection;
        }
    }
    // @end

    // @start column
    static EOModel modelOf(long tenant) {
        return EOModel.builder("Notes")
                .entity("Note", e -> {
                    e.primaryKey("id", Long.class);
                    e.attribute("tenant", Long.class).required();
                    e.attribute("text", String.class);
                    e.restrictedTo("tenant = " + tenant);
                })
                .build();
    }

    static EOStack stackOf(long tenant, DataSource pool) {
        return EOStack.builder().model(modelOf(tenant)).dataSource(pool).build();
    }
    // @end

    // @start security
    static class SecuredPool extends HikariDataSource {
        @Override
        public Connection getConnection() throws SQLException {
            String tenant = requireNonNull(TENANT.get(), "this thread has no tenant");
            Connection connection = super.getConnection();
            try (PreparedStatement set = connection.prepareStatement("select set_config('app.tenant', ?, false)")) {
                set.setString(1, tenant);
                set.execute();
                return connection;
            } catch (SQLException e) {
                connection.close();
                throw e;
            }
        }
    }
    // @end

    @AfterEach
    void closeStacks() {
        stacks.values().forEach(EOStack::close);
        TENANT.remove();
    }

    private static <T> T as(String tenant, Supplier<T> work) {
        TENANT.set(tenant);
        try {
            return work.get();
        } finally {
            TENANT.remove();
        }
    }

    private static Object add(EOEditingContext ec, String entity, Map<String, Object> values) {
        return ec.withLock(() -> {
            var object = ec.createAndInsertInstance(entity);
            values.forEach((key, value) -> object.takeValueForKey(value, key));
            ec.saveChanges();
            return object.globalID().keyValues().get(0);
        });
    }

    private static Optional<Object> valueOf(EOEditingContext ec, String entity, Object id, String key) {
        return ec.withLock(() -> ec.objectWithPrimaryKeyValue(entity, id).map(object -> object.valueForKey(key)));
    }

    @Test
    void aDatabaseForEach() {
        urls.keySet().forEach(tenant -> {
            stacks.computeIfAbsent(tenant, this::open).createSchema();
            add(newContextFor(tenant), "Genre", Map.of("name", tenant));
        });

        assertThat(valueOf(newContextFor("north"), "Genre", 1, "name")).contains("north");
        assertThat(valueOf(newContextFor("south"), "Genre", 1, "name")).contains("south");
    }

    @Test
    void aSchemaForEach() {
        List<String> tenants = List.of("NORTH", "SOUTH");
        try (SchemaPool pool = new SchemaPool()) {
            pool.setJdbcUrl(
                    "jdbc:h2:mem:schemas;INIT=create schema if not exists north\\;create schema if not exists south");
            try (EOStack stack = as(
                    "NORTH",
                    () -> EOStack.builder().model(Shop.MODEL).dataSource(pool).build())) {
                tenants.forEach(tenant -> as(tenant, () -> {
                    stack.createSchema();
                    return add(stack.newEditingContext(), "Genre", Map.of("name", tenant));
                }));

                assertThat(tenants)
                        .allSatisfy(tenant -> assertThat(
                                        as(tenant, () -> valueOf(stack.newEditingContext(), "Genre", 1, "name")))
                                .contains(tenant));
                assertThatThrownBy(() -> valueOf(stack.newEditingContext(), "Genre", 1, "name"))
                        .hasMessageContaining("this thread has no tenant");
            }
        }
    }

    @Test
    void aColumn() {
        try (EOStack north = stackOf(1, eo.dataSource());
                EOStack south = stackOf(2, eo.dataSource())) {
            Object northern = add(north.newEditingContext(), "Note", Map.of("text", "ours"));
            add(south.newEditingContext(), "Note", Map.of("text", "theirs"));

            EOEditingContext ec = south.newEditingContext();
            assertThat(valueOf(ec, "Note", northern, "text")).isEmpty();
            ec.withLock(() -> {
                EOFetchSpecification<?> notes = EOFetchSpecification.of("Note");
                assertThat(ec.countWithFetchSpecification(notes)).isEqualTo(1);
                assertThat(ec.bulkChanges().update(notes, Map.of("text", "changed")))
                        .isEqualTo(1);
                assertThatThrownBy(() -> ec.bulkChanges()
                                .upsert("Note", List.of("id"), List.of(Map.of("id", northern, "text", "taken"))))
                        .isInstanceOf(EOConstraintException.class);
            });
        }

        assertThat(eo.sql("select tenant, text from note order by tenant"))
                .containsExactly(List.of(1L, "ours"), List.of(2L, "changed"));
    }

    @Test
    void rowLevelSecurity() {
        SeveralServersTest.assumeDirectPostgreSQL();
        EOModel model = EOModel.builder("Memos")
                .entity("Memo", e -> {
                    e.primaryKey("id", Long.class).identity();
                    e.attribute("text", String.class);
                })
                .build();
        String role = "eo_" + UUID.randomUUID().toString().substring(0, 8);
        eo.sql("create table memo (id bigint generated by default as identity primary key, text text,"
                + " tenant text not null default current_setting('app.tenant'))");
        eo.sql("alter table memo enable row level security");
        eo.sql("create policy own_rows on memo using (tenant = current_setting('app.tenant'))");
        eo.sql("create role " + role);
        try (SecuredPool pool = new SecuredPool()) {
            eo.sql("grant usage on schema "
                    + eo.sql("select current_schema()").get(0).get(0) + " to " + role);
            eo.sql("grant select, insert, update, delete on memo to " + role);
            pool.setJdbcUrl(eo.url());
            pool.setMaximumPoolSize(1);
            pool.setConnectionInitSql("set role " + role);
            try (EOStack stack = as(
                    "north",
                    () -> EOStack.builder().model(model).dataSource(pool).build())) {
                Object id = as("north", () -> add(stack.newEditingContext(), "Memo", Map.of("text", "ours")));

                assertThat(as("north", () -> valueOf(stack.newEditingContext(), "Memo", id, "text")))
                        .contains("ours");
                assertThat(as("south", () -> valueOf(stack.newEditingContext(), "Memo", id, "text")))
                        .isEmpty();
            }
        } finally {
            eo.sql("drop owned by " + role);
            eo.sql("drop role " + role);
        }
    }
}
