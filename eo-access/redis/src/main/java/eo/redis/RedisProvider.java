package eo.redis;

import eo.access.EOChangeTransport;
import java.net.URI;
import java.util.Optional;

/** Takes the URIs that start with {@code redis://} or {@code valkey://}, and with TLS, {@code rediss://} or {@code valkeys://}. */
public final class RedisProvider implements EOChangeTransport.Provider {
    @Override
    public Optional<EOChangeTransport> transportFor(URI uri) {
        return String.valueOf(uri.getScheme()).matches("(?i)(redis|valkey)s?")
                ? Optional.of(new RedisTransport(new RedisServer(uri)))
                : Optional.empty();
    }
}
