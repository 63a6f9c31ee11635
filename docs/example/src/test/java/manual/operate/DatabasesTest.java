package manual.operate;

import static org.assertj.core.api.Assertions.assertThat;

import eo.access.EOModel;
import eo.access.EOModelGroup;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import javax.sql.DataSource;
import manual.fixture.Shop;
import manual.fixture.ShopExamples;
import org.junit.jupiter.api.Test;

class DatabasesTest extends ShopExamples {
    @Test
    void connectsByUrl() {
        String url = "jdbc:h2:mem:manual";
        String user = "shop";
        String password = "secret";
        // @start url
        EOStack stack = EOStack.builder()
                .model(Shop.MODEL)
                .url(url) // such as "jdbc:postgresql://localhost/shop"
                .credentials(user, password)
                .poolSize(20)
                .build();
        // @end
        try (stack) {
            assertThat(stack.schemaDifferences()).hasSize(4);
        }
    }

    @Test
    void connectsByDataSource() {
        DataSource pool = eo.dataSource();
        // @start source
        EOStack stack = EOStack.builder().model(Shop.MODEL).dataSource(pool).build();
        // @end
        try (stack) {
            EOEditingContext ec = stack.newEditingContext();
            assertThat(ec.withLock(() -> track(ec, 1).name())).isEqualTo("Uncommitted");
        }
    }

    @Test
    void aRelationshipCrossesDatabases() {
        String ordersUrl = eo.url();
        String clientsUrl = "jdbc:h2:mem:clients";
        // @start several
        EOModel.Builder orders = EOModel.builder("Orders").entity("Purchase", e -> {
            e.primaryKey("id", Long.class);
            e.toOne("client", "Client");
        });
        EOModel.Builder clients = EOModel.builder("Clients").entity("Client", e -> e.primaryKey("id", Long.class));

        EOStack stack = EOStack.builder()
                .models(EOModelGroup.build(orders, clients))
                .url("Orders", ordersUrl)
                .url("Clients", clientsUrl)
                .build();
        // @end
        try (stack) {
            stack.createSchema();
            EOEditingContext ec = stack.newEditingContext();
            ec.saveWithRetries(
                    1,
                    () -> ec.createAndInsertInstance("Purchase")
                            .takeValueForKey(ec.createAndInsertInstance("Client"), "client"));
        }

        assertThat(stored("select client_id from purchase")).isEqualTo(1L);
        assertThat(eo.sql("select 1 from information_schema.tables where table_name = 'CLIENT'"))
                .isEmpty();
    }
}
