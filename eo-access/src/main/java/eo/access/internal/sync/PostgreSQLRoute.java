package eo.access.internal.sync;

import eo.access.EOChangeTransport;
import eo.access.internal.dialect.RenderedSql;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.access.internal.jdbc.Connections;
import eo.control.EOChangeRelay;
import eo.control.EOCooperatingObjectStore;
import eo.control.EOUsageException;
import java.io.IOException;
import java.util.List;
import org.jooq.SQLDialect;
import org.jspecify.annotations.Nullable;

/** Through the database, which sends each message with its commit and loses none. The channel is named after the schema. */
final class PostgreSQLRoute implements Route {
    private final PostgreSQLTransport transport;
    private final EOChangeRelay relay;
    private final String channel;

    PostgreSQLRoute(Connections connections, @Nullable String directUrl, EOCooperatingObjectStore store) {
        if (connections.dialect.dsl.dialect() != SQLDialect.POSTGRES) {
            throw new EOUsageException(
                    "synchronizeProcesses needs PostgreSQL, and this database is "
                            + connections.dialect.dsl.dialect().getName()
                            + ". Add eo:eo-redis and give it the URI of a Redis, or leave it off: saves are checked against other processes' changes in any case.");
        }
        this.transport = new PostgreSQLTransport(connections, directUrl);
        this.relay = new EOChangeRelay(store, transport.maxLength());
        try (BorrowedConnection link = connections.borrow()) {
            // The cast cuts it to the length of a name.
            this.channel = link.query(
                            RenderedSql.plain("select concat('eo_', current_schema())::name", 0),
                            new Object[0],
                            row -> row.getString(1))
                    .get(0);
        }
    }

    @Override
    public EOChangeRelay relay() {
        return relay;
    }

    @Override
    public boolean sendAtCommit(BorrowedConnection link, String message) {
        PostgreSQLTransport.send(link, channel, message);
        return true;
    }

    @Override
    public void sendAfterCommit(List<String> messages, boolean isInDoubt) {}

    @Override
    public Listening listen() throws IOException {
        EOChangeTransport.Subscription subscription = transport.subscribe(channel);
        return new Listening() {
            @Override
            public void hear() throws IOException {
                subscription.receive().forEach(relay::receive);
            }

            @Override
            public void close() {
                subscription.close();
            }
        };
    }

    @Override
    public void noteDeafness() {}

    @Override
    public void close() {
        transport.close();
    }
}
