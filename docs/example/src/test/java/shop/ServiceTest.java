package shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.test.EOExtension;
import eo.test.EOLogCapture;
import io.javalin.Javalin;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.slf4j.event.Level;

class ServiceTest {
    private static final String EDIT = "{\"name\": \"Renamed\", \"unitPrice\": 1.29}";

    @RegisterExtension
    final EOExtension eo = EOExtension.forModel(ShopModel.MODEL);

    private final HttpClient client = HttpClient.newHttpClient();
    private Javalin server;

    @BeforeEach
    void start(EOStack stack) {
        Catalogue.fillWithOurOwn(stack);
        server = Service.create(stack);
        server.unsafe.routes.get("/leak", http -> stack.newEditingContext().lock());
        server.start("127.0.0.1", 0);
    }

    @AfterEach
    void stop() {
        server.stop();
    }

    private CompletableFuture<HttpResponse<String>> send(String method, String path, String body, String ifMatch) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + server.port() + path))
                .version(HttpClient.Version.HTTP_1_1)
                .method(method, HttpRequest.BodyPublishers.ofString(body));
        return client.sendAsync(
                (ifMatch == null ? request : request.header("If-Match", ifMatch)).build(),
                HttpResponse.BodyHandlers.ofString());
    }

    private HttpResponse<String> call(String method, String path, String body) {
        return send(method, path, body, null).join();
    }

    private static String header(HttpResponse<String> response, String name) {
        return response.headers().firstValue(name).orElseThrow();
    }

    private List<Integer> statusesOfEightAtOnce(IntFunction<CompletableFuture<HttpResponse<String>>> request) {
        return IntStream.range(0, 8).mapToObj(request).toList().stream()
                .map(response -> response.join().statusCode())
                .sorted()
                .toList();
    }

    @Test
    void lookUpTablesTakeNoSql() {
        eo.assertStatementCount(
                0, () -> assertThat(call("GET", "/media-types", "").body()).isEqualTo("[{\"name\":\"FLAC\"}]"));
        eo.assertStatementCount(
                2,
                () -> assertThat(call("GET", "/tracks?name=*after*", "").body())
                        .contains("No, After You", "Live Lock", "FLAC")
                        .doesNotContain("Starving"));
    }

    @Test
    void ofEightEditsFromOneETagOneIsSaved() {
        String tag = header(call("GET", "/tracks/1", ""), "ETag");
        assertThat(statusesOfEightAtOnce(i -> send("PUT", "/tracks/1", EDIT.replace("Renamed", "Name " + i), tag)))
                .containsExactly(200, 412, 412, 412, 412, 412, 412, 412);
        HttpResponse<String> saved = send("PUT", "/tracks/1", EDIT, header(call("GET", "/tracks/1", ""), "ETag"))
                .join();
        assertThat(saved.body()).contains("Renamed", "1.29");
        assertThat(header(saved, "ETag")).isEqualTo(header(call("GET", "/tracks/1", ""), "ETag"));
        assertThat(call("GET", "/counters", "").body()).contains("conflicts 7");
    }

    @Test
    void badRequestsGetTheirStatus() {
        String tag = header(call("GET", "/tracks/1", ""), "ETag");
        assertThat(call("PUT", "/tracks/1", EDIT).statusCode()).isEqualTo(428);
        assertThat(Stream.of(
                                "{",
                                "",
                                "null",
                                "{\"name\": \"No price\"}",
                                EDIT.replace("1.29", "1e20"),
                                EDIT.replace("1.29", "-5"))
                        .map(body -> send("PUT", "/tracks/1", body, tag).join().statusCode()))
                .containsExactly(400, 400, 400, 422, 422, 422);
        assertThat(Stream.of("/tracks/999", "/tracks/one")
                        .map(path -> call("GET", path, "").statusCode()))
                .containsExactly(404, 400);
        assertThat(call("POST", "/customers/999/drafts", "").statusCode()).isEqualTo(404);
    }

    @Test
    void aDraftIsStoredOnceAndOnlyAtItsCheckout() {
        String draft = header(call("POST", "/customers/1/drafts", ""), "Location");
        assertThat(statusesOfEightAtOnce(
                        i -> send("POST", draft + "/lines", "{\"trackId\": 1, \"quantity\": 2}", null)))
                .containsOnly(200);
        assertThat(call("POST", draft + "/lines", "{\"trackId\": 1, \"quantity\": 0}")
                        .statusCode())
                .isEqualTo(400);
        assertThat(call("POST", draft + "/lines", "{\"trackId\": 999, \"quantity\": 1}")
                        .statusCode())
                .isEqualTo(404);
        assertThat(eo.sql("select * from invoice")).isEmpty();
        assertThat(statusesOfEightAtOnce(i -> send("POST", draft + "/checkout", "", null)))
                .containsExactly(200, 404, 404, 404, 404, 404, 404, 404);
        assertThat(eo.sql("select total, (select count(*) from invoice_line) from invoice"))
                .containsExactly(List.of(new BigDecimal("15.84"), 8L));
    }

    @Test
    void aRefusedCheckoutCanBeRepeated() {
        String draft = header(call("POST", "/customers/1/drafts", ""), "Location");
        assertThat(call("POST", draft + "/checkout", "").body()).contains("empty");
        call("POST", draft + "/lines", "{\"trackId\": 1, \"quantity\": 1}");
        eo.sql("alter table invoice add constraint minimum check (total > 1)");
        assertThat(call("POST", draft + "/checkout", "").statusCode()).isEqualTo(409);
        call("POST", draft + "/lines", "{\"trackId\": 1, \"quantity\": 1}");
        assertThat(call("POST", draft + "/checkout", "").body()).matches("\\{\"invoiceId\":\\d+,\"total\":1.98}");
        assertThat(eo.sql("select * from invoice")).hasSize(1);
    }

    @Test
    void aCheckoutInDoubtSaysSoAndEndsTheDraft() {
        AtomicBoolean wroteInvoice = new AtomicBoolean();
        InvocationHandler lender = (source, lend, none) -> {
            Connection real = eo.dataSource().getConnection();
            return proxy(Connection.class, (connection, method, arguments) -> {
                if (Arrays.toString(arguments).contains("insert into \"INVOICE\"")) {
                    wroteInvoice.set(true);
                }
                Object result = method.invoke(real, arguments);
                if (method.getName().equals("commit") && wroteInvoice.get()) {
                    throw new SQLException("dropped", "08006");
                }
                return result;
            });
        };
        try (EOStack failing = EOStack.builder()
                .model(ShopModel.MODEL)
                .dataSource(proxy(DataSource.class, lender))
                .build()) {
            server.stop();
            server = Service.create(failing).start("127.0.0.1", 0);
            String draft = header(call("POST", "/customers/1/drafts", ""), "Location");
            call("POST", draft + "/lines", "{\"trackId\": 1, \"quantity\": 1}");
            assertThat(call("POST", draft + "/checkout", "").body()).contains("may be stored");
            assertThat(call("POST", draft + "/checkout", "").statusCode()).isEqualTo(404);
        }
        assertThat(eo.sql("select * from invoice")).hasSize(1);
    }

    private static <T> T proxy(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(ServiceTest.class.getClassLoader(), new Class<?>[] {type}, handler));
    }

    @Test
    void aDraftHasAtMostAHundredLines() {
        String draft = header(call("POST", "/customers/1/drafts", ""), "Location");
        assertThat(IntStream.rangeClosed(1, 101)
                        .filter(line -> call("POST", draft + "/lines", "{\"trackId\": 1, \"quantity\": 1}")
                                        .statusCode()
                                != 200))
                .containsExactly(101);
    }

    @Test
    void aDiscardedDraftLeavesNothing() {
        String draft = header(call("POST", "/customers/1/drafts", ""), "Location");
        assertThat(call("DELETE", draft, "").statusCode()).isEqualTo(204);
        assertThat(call("POST", draft + "/checkout", "").statusCode()).isEqualTo(404);
        assertThat(eo.sql("select * from invoice")).isEmpty();
    }

    @Test
    void theReportShowsAHeldLockAndTheFilterReleasesALeakedOne(EOEditingContext held) {
        held.setName("stock-taking");
        try (EOLogCapture log = EOLogCapture.of("eo.control.locks", Level.WARN)) {
            call("GET", "/leak", "");
            await().until(() -> log.messages().toString().contains("Request '/leak' left"));
        }
        await().untilAsserted(() -> assertThat(call("GET", "/locks", "").body())
                .contains("stock-taking")
                .containsOnlyOnce("editing context #"));
    }
}
