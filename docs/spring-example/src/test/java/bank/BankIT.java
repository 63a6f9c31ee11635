package bank;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpResponse;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The application as its clients see it. */
@Timeout(120)
class BankIT {
    private static final Server SERVER = new Server();

    @BeforeAll
    static void start() throws Exception {
        SERVER.start();
    }

    @AfterAll
    static void stop() throws Exception {
        SERVER.stop();
    }

    private static String get(String path) throws Exception {
        HttpResponse<String> response = SERVER.send("GET", path);
        assertThat(response.statusCode()).isEqualTo(200);
        return response.body().replace('"', '\'');
    }

    /** Returns the account's path. */
    private static String open(String owner) throws Exception {
        String body = SERVER.send("POST", "/accounts?owner=" + owner).body();
        assertThat(body).matches("\\{.id.:\\d+,.owner.:." + owner + ".,.balance.:0,.version.:\\d}");
        return "/accounts/" + body.replaceAll("^\\D+(\\d+).*", "$1");
    }

    private static int deposit(String account, int amount) throws Exception {
        return SERVER.send("POST", account + "/deposits?amount=" + amount).statusCode();
    }

    @Test
    void bothKindsOfWriteAreCommitted() throws Exception {
        String account = open("Ann");
        assertThat(deposit(account, 5)).isEqualTo(200);
        assertThat(get(account)).contains("'balance':5,");
        assertThat(get(account + "/audit")).isEqualTo("[{'note':'For Ann'},{'note':'Paid 5'}]");
    }

    @Test
    void aSaveThatFailsTakesBackJdbcTemplatesRow() throws Exception {
        String account = open("Bea");
        HttpResponse<String> refusal = SERVER.send("POST", account + "/deposits?amount=-1");
        assertThat(refusal.statusCode()).isEqualTo(400);
        assertThat(refusal.body()).startsWith("[\"balance ");
        assertThat(get(account + "/audit")).isEqualTo("[{'note':'For Bea'}]");
    }

    @Test
    void aStatementThatFailsTakesBackTheSave() throws Exception {
        String tooLongForTheNote = "C".repeat(50);
        HttpResponse<String> refusal = SERVER.send("POST", "/accounts?owner=" + tooLongForTheNote);
        assertThat(refusal.statusCode()).isEqualTo(400);
        assertThat(refusal.body()).contains("The database has refused");
        assertThat(get("/accounts")).doesNotContain(tooLongForTheNote);
    }

    @Test
    void anEditOfWhatHasChangedMeanwhileIsAConflict() throws Exception {
        String account = open("Dot");
        String tag = SERVER.send("GET", account).headers().firstValue("ETag").orElseThrow();
        assertThat(SERVER.send("PUT", account + "?owner=Eve", "If-Match", tag).statusCode())
                .isEqualTo(200);
        assertThat(SERVER.send("PUT", account + "?owner=Fay", "If-Match", tag).statusCode())
                .isEqualTo(409);
        assertThat(get(account)).contains("'owner':'Eve'");
    }

    @Test
    void noneOf400ContendedDepositsIsLost() throws Exception {
        String account = open("Gil");
        Callable<Integer> untilStored = () -> {
            int status;
            do {
                status = deposit(account, 1);
            } while (status == 409);
            return status;
        };
        ExecutorService clients = Executors.newFixedThreadPool(8);
        try {
            for (Future<Integer> status : clients.invokeAll(Collections.nCopies(400, untilStored))) {
                assertThat(status.get()).isEqualTo(200);
            }
        } finally {
            clients.shutdownNow();
        }
        assertThat(get(account)).contains("'balance':400,");
        assertThat(get(account + "/audit").split("Paid 1", -1)).hasSize(401);
        assertThat(get("/actuator/metrics/eo.conflicts")).containsPattern("'value':[1-9]");
    }

    @Test
    void theHealthShowsAndTheLockReportDoesNot() throws Exception {
        assertThat(get("/actuator/health")).contains("'eo':{'status':'UP'}");
        assertThat(SERVER.send("GET", "/actuator/eolocks").statusCode()).isEqualTo(404);
    }
}
