package eo.access.internal.sync;

import eo.access.internal.jdbc.BorrowedConnection;
import eo.access.internal.jdbc.Connections;
import eo.control.EOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;

/** The channel of one application on one database. All its servers arrive at the same, however their URLs spell the host. */
record ChannelName(Address address, List<String> models, Connections connections) {

    String atStart() {
        return given().orElseGet(() -> {
            try (BorrowedConnection link = connections.borrow()) {
                return askOn(link);
            }
        });
    }

    /** Empty if the database does not answer promptly, or a source may lead the listener's thread to another. */
    Optional<String> now() {
        try (BorrowedConnection link =
                given().isPresent() || connections.hasSeveralPlaces ? null : connections.borrowIfSpare(null)) {
            return Optional.ofNullable(link).map(this::askOn);
        } catch (EOException unknown) {
            return Optional.empty();
        }
    }

    private Optional<String> given() {
        return address.channel().map(name -> "eo:" + name + (address.isDefault() ? "" : ":" + application()));
    }

    private String application() {
        return models.stream()
                .sorted()
                .map(name -> URLEncoder.encode(name, StandardCharsets.UTF_8))
                .collect(Collectors.joining(","));
    }

    private String askOn(BorrowedConnection link) {
        String identity = link.ask(connections.dialect.identity()).orElseThrow();
        UUID hash = UUID.nameUUIDFromBytes(identity.getBytes(StandardCharsets.UTF_8));
        return "eo:" + application() + ":" + HexFormat.of().toHexDigits(hash.getMostSignificantBits());
    }
}
