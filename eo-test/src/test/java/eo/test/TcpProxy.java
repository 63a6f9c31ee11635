package eo.test;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Stands between a client and a database server, on loopback, and breaks their connections when told to. */
final class TcpProxy implements AutoCloseable {
    /** The given URL, by way of this proxy. */
    final String url;

    private final ServerSocket door = new ServerSocket(0, 100, InetAddress.getLoopbackAddress());
    private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
    private final Set<Socket> silenced = ConcurrentHashMap.newKeySet();
    private final URI server;
    private volatile boolean refuses;

    TcpProxy(String jdbcUrl) throws IOException {
        this.server = URI.create(jdbcUrl.substring("jdbc:".length()));
        this.url = jdbcUrl.replace("//" + server.getRawAuthority(), "//127.0.0.1:" + door.getLocalPort());
        Threads.start("proxy", this::accept);
    }

    private void accept() throws IOException {
        while (!door.isClosed()) {
            Socket client = door.accept();
            if (refuses) {
                client.close();
                continue;
            }
            Socket upstream = new Socket(server.getHost(), server.getPort() < 0 ? 5432 : server.getPort());
            sockets.addAll(List.of(client, upstream));
            Threads.start("proxy-up", () -> pass(client, upstream));
            Threads.start("proxy-down", () -> pass(upstream, client));
        }
    }

    private void pass(Socket from, Socket to) throws IOException {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            byte[] buffer = new byte[8192];
            for (int count; (count = from.getInputStream().read(buffer)) >= 0; ) {
                if (!silenced.contains(from)) {
                    to.getOutputStream().write(buffer, 0, count);
                }
            }
        } finally {
            sockets.remove(from);
        }
    }

    /** Closes the connections that there are now. */
    void cut() throws IOException {
        for (Socket socket : sockets) {
            socket.close();
        }
    }

    /** Leaves them open, and passes nothing more on, as a failed network does. */
    void silence() {
        silenced.addAll(sockets);
    }

    void refuseNewConnections(boolean refuse) {
        refuses = refuse;
    }

    @Override
    public void close() throws IOException {
        door.close();
        cut();
    }
}
