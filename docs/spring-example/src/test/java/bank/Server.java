package bank;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The packaged jar, as a process. It runs on H2, or in a schema of its own if {@code -Dbank.postgresql} gives a server's URL. */
final class Server {
    private static final String POSTGRESQL = System.getProperty("bank.postgresql", "");
    private static final Pattern STARTED = Pattern.compile("started on port (\\d+)");

    private final String schema = "bank_" + UUID.randomUUID().toString().replace("-", "");
    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private Process process;
    private String address;

    void start() throws IOException, SQLException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-jar",
                "target/bank.jar",
                "--server.port=0",
                "--spring.threads.virtual.enabled=true",
                "--logging.level.org.springframework.web.servlet.mvc=error"));
        if (!POSTGRESQL.isEmpty()) {
            onServer("create schema " + schema);
            command.add("--spring.datasource.url=" + POSTGRESQL + (POSTGRESQL.contains("?") ? "&" : "?")
                    + "currentSchema=" + schema);
        }
        Path log = Path.of("target/bank.log");
        process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        await().atMost(Duration.ofMinutes(2))
                .until(() -> !process.isAlive()
                        || STARTED.matcher(Files.readString(log)).find());
        Matcher port = STARTED.matcher(Files.readString(log));
        if (!port.find()) {
            throw new IllegalStateException("The application did not start:\n" + Files.readString(log));
        }
        address = "http://127.0.0.1:" + port.group(1);
    }

    HttpResponse<String> send(String method, String path, String... headers) throws IOException, InterruptedException {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(address + path))
                .method(method, HttpRequest.BodyPublishers.noBody())
                .timeout(Duration.ofSeconds(30));
        return client.send(
                (headers.length == 0 ? request : request.headers(headers)).build(),
                HttpResponse.BodyHandlers.ofString());
    }

    void stop() throws InterruptedException, SQLException {
        if (process != null) {
            process.destroyForcibly().waitFor();
        }
        if (!POSTGRESQL.isEmpty()) {
            onServer("drop schema if exists " + schema + " cascade");
        }
    }

    private static void onServer(String sql) throws SQLException {
        try (Connection connection = DriverManager.getConnection(POSTGRESQL);
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }
}
