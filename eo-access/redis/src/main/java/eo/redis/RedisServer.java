package eo.redis;

import eo.control.EOUsageException;
import java.io.IOException;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.JedisClientConfig;
import redis.clients.jedis.RedisProtocol;

/** Where a Redis is, and how to log in. It never shows the password. Immutable. */
final class RedisServer {
    static final int TIMEOUT_MILLIS = 2_000;

    private static final int DEFAULT_PORT = 6379;
    /** Read here, since {@link URI} finds no host in a name with an underscore. */
    private static final Pattern AUTHORITY =
            Pattern.compile("(?:(?:([^:]*):)?(.*)@)?(?:\\[(.+)]|([^:@]+))(?::(\\d{1,5}))?");

    private final HostAndPort address;
    private final String password;
    private final JedisClientConfig config;

    RedisServer(URI uri) {
        Matcher parts = AUTHORITY.matcher(Objects.requireNonNullElse(uri.getRawAuthority(), ""));
        String path = Objects.requireNonNullElse(uri.getRawPath(), "");
        String query = Objects.requireNonNullElse(uri.getRawQuery(), "");
        // A password with a slash in it would pass its start off as the host, which errors name.
        if (!parts.matches()
                || !path.matches("(/\\d*)?")
                || !query.matches("(channel=[^&@]+)?")
                || uri.getRawFragment() != null) {
            throw new EOUsageException(
                    "The URI of a Redis is redis://user:password@host:port?channel=name, where only the host is needed. Use rediss:// for TLS, and escape a password's marks, as in %40 for @.");
        }
        this.address = new HostAndPort(
                Objects.requireNonNullElse(parts.group(3), parts.group(4)),
                parts.group(5) == null ? DEFAULT_PORT : Integer.parseInt(parts.group(5)));
        this.password = decoded(parts.group(2));
        this.config =
                configFor(decoded(parts.group(1)), password, uri.getScheme().matches("(?i)rediss|valkeys"));
    }

    private static String decoded(@Nullable String part) {
        return part == null ? "" : URLDecoder.decode(part.replace("+", "%2B"), StandardCharsets.UTF_8);
    }

    @SuppressWarnings("deprecation") // Spring Boot picks older releases of the client, and these mean the same in all.
    private static JedisClientConfig configFor(String user, String password, boolean usesTls) {
        SSLParameters checkingHost = new SSLParameters();
        checkingHost.setEndpointIdentificationAlgorithm("HTTPS");
        return DefaultJedisClientConfig.builder()
                .timeoutMillis(TIMEOUT_MILLIS)
                .user(user.isEmpty() ? null : user)
                .password(password.isEmpty() && user.isEmpty() ? null : password)
                .protocol(RedisProtocol.RESP2)
                .ssl(usesTls)
                .sslParameters(checkingHost)
                .build();
    }

    Jedis connect() throws IOException {
        try {
            return new Jedis(address, config);
        } catch (RuntimeException e) {
            throw failure(e);
        }
    }

    /** Without the client's exception, since a server may repeat the command that had the password. */
    IOException failure(Throwable error) {
        String reason = Stream.iterate(
                        error,
                        Objects::nonNull,
                        each -> each.getSuppressed().length > 0 ? each.getSuppressed()[0] : each.getCause())
                .limit(3)
                .map(Throwable::getMessage)
                .filter(Objects::nonNull)
                .reduce((outer, inner) -> outer.contains(inner) ? outer : outer + " " + inner)
                .orElse(error.getClass().getName())
                .replaceFirst("(?s),? with args beginning.*", "");
        return new IOException("Redis at " + address + ": "
                + reason.replaceAll("(?<=['\"`])" + Pattern.quote(password) + "(?=['\"`])", "..."));
    }

    static void close(@Nullable Jedis connection) {
        try {
            if (connection != null) {
                connection.disconnect();
            }
        } catch (RuntimeException broken) {
            // Its socket is closed all the same.
        }
    }
}
