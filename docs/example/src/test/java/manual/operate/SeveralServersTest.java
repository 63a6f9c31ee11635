package manual.operate;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.test.EOExtension;
import java.net.URI;
import java.util.Optional;
import manual.fixture.Shop;
import manual.fixture.ShopExamples;
import manual.fixture.Track;
import org.junit.jupiter.api.Test;

class SeveralServersTest extends ShopExamples {
    static final Optional<String> POSTGRESQL = Optional.ofNullable(
                    System.getProperty("eo.postgresql.url", System.getenv("EO_POSTGRESQL_URL")))
            .filter(url -> !url.isBlank());

    SeveralServersTest() {
        super(EOExtension.forModel(Shop.MODEL).withServer(() -> POSTGRESQL));
    }

    // @start stack
    static EOStack open(String postgresUrl) {
        return EOStack.builder()
                .model(Shop.MODEL)
                .url(postgresUrl)
                .synchronizeProcesses(true)
                .build();
    }
    // @end

    // @start redis
    static EOStack open(String url, URI redis) {
        return EOStack.builder()
                .model(Shop.MODEL)
                .url(url)
                .synchronizeProcesses(redis) // such as URI.create("redis://cache:6379")
                .build();
    }
    // @end

    // @start direct
    static EOStack open(String poolerUrl, String directUrl) {
        return EOStack.builder()
                .model(Shop.MODEL)
                .url(poolerUrl)
                .synchronizeProcesses(URI.create(directUrl)) // such as "jdbc:postgresql://primary:5432/shop"
                .build();
    }
    // @end

    @Test
    void redisNeedsItsModule() {
        assertThatThrownBy(() -> open(eo.url(), URI.create("redis://127.0.0.1:6379")))
                .hasMessageContaining("add eo:eo-redis");
    }

    static void assumeDirectPostgreSQL() {
        assumeTrue(
                POSTGRESQL.isPresent() && !Boolean.getBoolean("eo.postgresql.pooled"),
                "needs a direct eo.postgresql.url");
    }

    @Test
    void oneServerHearsOfAnothersSave() {
        assumeDirectPostgreSQL();
        try (EOStack one = open(eo.url());
                EOStack other = open(eo.url(), eo.url())) {
            EOEditingContext reader = one.newEditingContext();
            Track track = reader.withLock(() -> track(reader, 1));
            EOEditingContext writer = other.newEditingContext();

            writer.saveWithRetries(1, () -> track(writer, 1).setName("Committed"));

            await().until(() -> reader.withLock(track::name), "Committed"::equals);
        }
    }
}
