package eo.test.sync;

import static eo.test.fixture.Library.MODEL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import eo.access.EOStack;
import eo.control.EOException;
import eo.test.EOLogCapture;
import eo.test.fixture.Database;
import eo.test.fixture.OwnServer;
import eo.test.fixture.TcpProxy;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.Map;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.event.Level;
import redis.clients.jedis.Jedis;

/** Each test starts a Redis of its own. */
class RedisTest extends SyncCase {
    private static URI uriOf(String start, OwnServer redis) {
        return URI.create(start + "127.0.0.1:" + redis.port);
    }

    /** For what no database has a part in. */
    private void once() {
        assumeTrue(database == Database.H2);
    }

    @ParameterizedTest
    @CsvSource({"EO_REDIS, redis://", "EO_VALKEY, valkey://"})
    void aUriIsAllThatItTakes(String program, String scheme) throws IOException {
        try (OwnServer redis = OwnServer.redis(program);
                EOStack here = server(uriOf(scheme, redis));
                EOStack there = server(uriOf(scheme, redis))) {
            Supplier<String> title = titleAt(here);
            setTitle(there, "heard");
            awaitValue(title, "heard");
        }
        awaitNoThreads();
    }

    @Test
    void aStartThatIsInterruptedLeavesNoSubscriber() throws IOException {
        once();
        try (OwnServer redis = OwnServer.redis("EO_REDIS")) {
            EOStack.Builder builder = EOStack.builder()
                    .model(MODEL)
                    .dataSource(eo.dataSource())
                    .synchronizeProcesses(URI.create(uriOf("redis://", redis) + "?channel=shop"));
            for (int i = 0; i < 6; i++) {
                Thread.currentThread().interrupt();
                assertThatThrownBy(builder::build).isInstanceOf(EOException.class);
                assertThat(Thread.interrupted()).isTrue();
            }
            awaitNoThreads();
        }
    }

    private static void awaitNoThreads() {
        await().until(() -> Thread.getAllStackTraces().keySet().stream()
                .noneMatch(thread -> thread.getName().matches("eo-(redis|process).*")));
    }

    @Test
    void anotherProgramCanMakeEverythingStale() throws IOException {
        once();
        try (OwnServer redis = OwnServer.redis("EO_REDIS");
                EOStack here = server(URI.create(uriOf("redis://", redis) + "/0?channel=shop"));
                Jedis other = new Jedis("127.0.0.1", redis.port)) {
            Supplier<String> title = titleAt(here);
            eo.sql("update book set title = 'by hand'");
            other.publish("eo:shop", "eo1 - A");
            awaitValue(title, "by hand");
        }
    }

    @Test
    void passwordsWorkAndAreNeverShown() throws IOException {
        once();
        try (EOLogCapture log = EOLogCapture.of("ROOT", Level.TRACE);
                OwnServer redis = OwnServer.redis(
                        "EO_REDIS",
                        "--requirepass",
                        "s3cret@+:/",
                        "--user",
                        "shop",
                        "on",
                        ">s3cret",
                        "&eo:*",
                        "+publish",
                        "+subscribe",
                        "--user",
                        "mute",
                        "on",
                        ">s3cret",
                        "&*",
                        "+subscribe")) {
            try (EOStack here = server(uriOf("redis://:s3cret%40+:%2F@", redis));
                    EOStack there = server(uriOf("redis://shop:s3cret@", redis))) {
                awaitDelivery(there, here);
                Map.of(
                                "redis://",
                                "NOAUTH",
                                "redis://:s3cretly@",
                                "WRONGPASS",
                                "redis://mute:s3cret@",
                                "NOPERM",
                                "redis://s3cret/x@",
                                "escape a password")
                        .forEach((start, reason) -> assertThatThrownBy(() -> server(uriOf(start, redis)))
                                .hasMessageContaining(reason)
                                .hasMessageNotContaining("s3cret")
                                .hasNoCause());
                redis.kill();
                await().until(() ->
                        log.messages().stream().anyMatch(line -> line.contains("cannot tell other processes")));
            }
            assertThat(log.messages()).noneMatch(line -> line.contains("s3cret") || line.contains("RESP3"));
        }
    }

    @Test
    void tlsChecksTheCertificateAndItsHost(@TempDir Path folder) throws Exception {
        once();
        KeyStore keys = certificateForLoopback(folder);
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(keys);
        SSLContext trusting = SSLContext.getInstance("TLS");
        trusting.init(null, trust.getTrustManagers(), null);
        SSLContext usual = SSLContext.getDefault();
        String pem = folder.resolve("redis.pem").toString();
        try (OwnServer redis = OwnServer.redis(
                "EO_REDIS",
                "--port",
                "0",
                "--tls-port",
                "PORT",
                "--tls-cert-file",
                pem,
                "--tls-key-file",
                pem,
                "--tls-auth-clients",
                "no")) {
            assertThatThrownBy(() -> server(uriOf("rediss://", redis))).hasMessageContaining("certification path");
            SSLContext.setDefault(trusting);
            assertThatThrownBy(() -> server(URI.create("rediss://localhost:" + redis.port)))
                    .hasMessageContaining("matching localhost");
            try (EOStack here = server(uriOf("rediss://", redis));
                    EOStack there = server(uriOf("rediss://", redis))) {
                awaitDelivery(there, here);
            }
        } finally {
            SSLContext.setDefault(usual);
        }
    }

    private static KeyStore certificateForLoopback(Path folder) throws Exception {
        Path store = folder.resolve("redis.p12");
        Process keytool = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "keytool")
                                .toString(),
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-alias",
                        "redis",
                        "-dname",
                        "CN=redis",
                        "-ext",
                        "SAN=IP:127.0.0.1",
                        "-storepass",
                        "unused",
                        "-keystore",
                        store.toString())
                .start();
        assertThat(keytool.waitFor()).isZero();
        KeyStore keys = KeyStore.getInstance(store.toFile(), "unused".toCharArray());
        String block = "-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n";
        Base64.Encoder lines = Base64.getMimeEncoder();
        Files.writeString(
                folder.resolve("redis.pem"),
                block.formatted(
                                "CERTIFICATE",
                                lines.encodeToString(
                                        keys.getCertificate("redis").getEncoded()))
                        + block.formatted(
                                "PRIVATE KEY",
                                lines.encodeToString(keys.getKey("redis", "unused".toCharArray())
                                        .getEncoded())));
        return keys;
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void savesGoOnWhileItIsAwayAndAreHeardOfAfterwards(boolean silently) throws IOException {
        once();
        try (OwnServer redis = OwnServer.redis("EO_REDIS");
                TcpProxy proxy = new TcpProxy(uriOf("redis://", redis).toString());
                EOStack here = server(URI.create(proxy.url));
                EOStack there = server(URI.create(proxy.url))) {
            Supplier<String> title = titleAt(here);
            if (silently) {
                proxy.silence();
            } else {
                redis.kill();
            }
            setTitle(there, "missed");
            if (!silently) {
                redis.start();
            }

            awaitValue(title, "missed");
            awaitDelivery(there, here);
        }
    }
}
