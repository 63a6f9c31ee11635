package eo.access.internal.jdbc;

import eo.access.internal.watch.Timeouts;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * How to reach a database: a URL that we pool, or the user's data source.
 *
 * @param url null with a data source
 */
public record ConnectionSettings(
        @Nullable String url,
        @Nullable String user,
        @Nullable String password,
        @Nullable DataSource dataSource,
        int poolSize,
        Timeouts timeouts,
        boolean logsValues) {
    /** A data source counts by identity, whatever its own equals says. */
    public boolean leadsToSamePlaceAs(ConnectionSettings other) {
        return dataSource == other.dataSource && Objects.equals(url, other.url);
    }

    /** As the URL's parameter of this name has it, or else as it was given apart from that. */
    @Nullable
    String loginPart(String parameter, @Nullable String given) {
        Matcher inUrl = Pattern.compile("[?&]" + parameter + "=([^&]*)").matcher(String.valueOf(url));
        return inUrl.find() ? URLDecoder.decode(inUrl.group(1), StandardCharsets.UTF_8) : given;
    }

    /** The texts that no message may hold. */
    List<String> secrets() {
        return Stream.of(url, password).filter(Objects::nonNull).toList();
    }

    @Override
    public String toString() {
        return "connection settings";
    }
}
