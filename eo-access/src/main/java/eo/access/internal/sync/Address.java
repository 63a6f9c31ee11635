package eo.access.internal.sync;

import static java.util.Objects.requireNonNull;

import eo.access.EOChangeTransport;
import eo.control.EOUsageException;
import eo.control.internal.Text;
import java.net.URI;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where one database of a stack is to hear of commits.
 *
 * @param uri what the builder was given, if anything
 * @param isDefault whether this is the stack's default database, or its only one
 */
public record Address(@Nullable URI uri, boolean isDefault) {
    private static final Pattern DIRECT = Pattern.compile(
            "(?:jdbc:)?postgres(?:ql)?://(?:(?<login>[^/?@]*)@)?(?<place>(?:(?:[\\w.-]++|\\[[^]]+])(?::\\d+)?,?)+/[^/?@]*)(?:\\?(?<query>.*))?");

    /** Whether the messages go through the database itself. */
    boolean isDatabase() {
        return uri == null || String.valueOf(uri.getScheme()).matches("(?i)jdbc|postgres(ql)?");
    }

    /** The JDBC URL to listen at, if that is not the stack's own. */
    @Nullable
    String directUrl() {
        if (uri == null || !isDefault) {
            return null;
        }
        Matcher parts = DIRECT.matcher(uri.toString());
        if (!parts.matches()) {
            // The driver would log the whole of it.
            throw new EOUsageException(
                    "A direct URL for synchronizeProcesses is jdbc:postgresql://host:port/database, or postgresql://user:password@host:port/database. Escape a password's marks, as in %2F for /.");
        }
        Stream<String> login = Stream.ofNullable(parts.group("login"))
                .map(both ->
                        "user=" + both.replace("+", "%2B").replace("&", "%26").replaceFirst(":", "&password="));
        return "jdbc:postgresql://" + parts.group("place")
                + Stream.concat(login, Stream.ofNullable(parts.group("query")))
                        .collect(Collectors.joining("&", "?", ""));
    }

    EOChangeTransport findTransport() {
        URI given = requireNonNull(uri);
        // A framework may keep the application's jars in a loader of its own.
        return Stream.of(Thread.currentThread().getContextClassLoader(), Address.class.getClassLoader())
                .flatMap(loader -> ServiceLoader.load(EOChangeTransport.Provider.class, loader).stream())
                .flatMap(provider -> provider.get().transportFor(given).stream())
                .findFirst()
                .orElseThrow(() -> new EOUsageException("synchronizeProcesses has no transport for the scheme "
                        + Text.quote(String.valueOf(given.getScheme()))
                        + ". For redis:// and rediss://, add eo:eo-redis to the class path."));
    }

    /** The channel, as far as the user has named it. */
    Optional<String> channel() {
        return Stream.ofNullable(requireNonNull(uri).getRawQuery())
                .flatMap(query -> Stream.of(query.split("&", -1)))
                .filter(part -> part.matches("channel=.+"))
                .map(part -> part.substring(part.indexOf('=') + 1))
                .findFirst();
    }

    /** The URI may hold a password. */
    @Override
    public String toString() {
        return "an address";
    }
}
