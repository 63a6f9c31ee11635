package eo.test.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.test.fixture.ChildProgram;
import eo.test.fixture.Database;
import eo.test.fixture.Library;
import eo.test.fixture.OnEveryDatabase;
import eo.test.fixture.OwnServer;
import eo.test.fixture.TcpProxy;
import eo.test.fixture.Threads;
import eo.test.internal.ScratchSchema;
import eo.test.internal.WatchedDatabase;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2.tools.Server;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.TempDir;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.JedisPubSub;

/** Real processes, killed and cut off. {@code -Psoak} runs each at full length. */
@Tag("faults")
@Tag("processes")
@Timeout(value = 900, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class HardFaultsTest {
    private static final boolean SOAK = Boolean.getBoolean("eo.soak");
    private static final int OPENING_BALANCE = 1000;

    private final Queue<Process> started = new ConcurrentLinkedQueue<>();
    private final List<EOStack> observers = new ArrayList<>();

    private final Set<String> acknowledged = ConcurrentHashMap.newKeySet();
    private final Set<String> refused = ConcurrentHashMap.newKeySet();

    private volatile boolean isOver;

    /** A running {@link Bank}. */
    private final class Branch {
        final Process process;
        final Semaphore transfers = new Semaphore(0);
        final Queue<String> otherLines = new ConcurrentLinkedQueue<>();
        final Threads.Job<Void> reader;

        Branch(String url, int threads, String... redis) throws IOException {
            this.process = ChildProgram.start(
                    "128m",
                    Bank.class,
                    Stream.concat(Stream.of(url, Integer.toString(threads)), Stream.of(redis))
                            .toArray(String[]::new));
            started.add(process);
            this.reader = Threads.start(
                    "bank-output",
                    () -> process.inputReader(StandardCharsets.UTF_8).lines().forEach(this::note));
        }

        /** A kill may cut the last line short. */
        private void note(String line) {
            if (line.matches("acknowledged .{36}")) {
                acknowledged.add(line.substring(line.indexOf(' ') + 1));
                transfers.release();
            } else if (line.matches("refused .{36}")) {
                refused.add(line.substring(line.indexOf(' ') + 1));
            } else if (!line.startsWith("\tat ") && !line.startsWith("WARN com.zaxxer")) {
                otherLines.add(line);
            }
        }

        void awaitMore(int count) throws InterruptedException {
            transfers.drainPermits();
            assertThat(transfers.tryAcquire(count, 60, TimeUnit.SECONDS))
                    .as("the bank goes on: %s", otherLines)
                    .isTrue();
        }

        /** Through its handle, which leaves what it has printed to be read. */
        void kill() throws InterruptedException {
            process.toHandle().destroyForcibly();
            process.waitFor();
            reader.join();
            assertThat(otherLines).doesNotContain("a teller has died");
        }

        void close() throws IOException {
            process.getOutputStream().close();
            reader.join();
            assertThat(otherLines)
                    .as("every teller has finished, and holds no lock")
                    .contains("closed 0");
        }
    }

    @AfterEach
    void endProcesses() {
        started.forEach(Process::destroyForcibly);
        isOver = true;
        observers.forEach(EOStack::close);
    }

    private static void openAccounts(String url) {
        try (EOStack stack = EOStack.builder().model(Bank.MODEL).url(url).build()) {
            stack.createSchema();
            Library.asPeer(
                    stack,
                    ec -> IntStream.range(0, Bank.ACCOUNTS)
                            .forEach(
                                    id -> OnEveryDatabase.insert(ec, "Account", "id", id, "balance", OPENING_BALANCE)));
        }
    }

    private static List<String> column(Connection connection, String query) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(query)) {
            List<String> values = new ArrayList<>();
            while (rows.next()) {
                values.add(rows.getString(1));
            }
            return values;
        }
    }

    private void audit(String url) throws SQLException {
        Set<String> expected = new HashSet<>(acknowledged);
        try (Connection connection = DriverManager.getConnection(url)) {
            assertThat(column(connection, "select sum(balance) from account"))
                    .containsExactly(Integer.toString(Bank.ACCOUNTS * OPENING_BALANCE));
            assertThat(
                            column(
                                    connection,
                                    "select id from account a where balance <> " + OPENING_BALANCE
                                            + " + (select coalesce(sum(amount), 0) from transfer where target_id = a.id) - (select coalesce(sum(amount), 0) from transfer where source_id = a.id)"))
                    .as("accounts that disagree with their transfers")
                    .isEmpty();
            List<String> receipts = column(connection, "select receipt from transfer");
            Set<String> stored = new HashSet<>(receipts);
            expected.removeAll(stored);
            assertThat(expected).as("acknowledged, and lost").isEmpty();
            assertThat(refused).as("refused, and stored").noneMatch(stored::contains);
            assertThat(stored.size()).as("each is stored once").isEqualTo(receipts.size());
        }
    }

    @Test
    @EnabledIf("eo.test.fixture.Database#hasDirectPostgreSQL")
    void twoServersLoseNoMoneyThroughCutConnectionsAndAKill() throws Exception {
        try (ScratchSchema schema = new ScratchSchema(Database.POSTGRESQL.url().orElseThrow());
                TcpProxy proxy = new TcpProxy(schema.url)) {
            openAccounts(schema.url);
            Runnable awaitObserver = observe(schema.url, builder -> builder.synchronizeProcesses(true));
            Branch doomed = new Branch(proxy.url, 16);
            Branch survivor = new Branch(proxy.url, 16);
            doomed.awaitMore(1);
            int cuts = SOAK ? 200 : 6;
            for (int cut = 0; cut < cuts; cut++) {
                survivor.awaitMore(100);
                if (cut <= cuts / 2) {
                    doomed.awaitMore(20);
                }
                if (cut == cuts / 2) {
                    doomed.kill();
                }
                proxy.cut();
                audit(schema.url);
            }
            survivor.awaitMore(100);
            survivor.close();
            audit(schema.url);
            awaitObserver.run();
        }
    }

    /** Opens a stack that only reads. The result waits until its objects show the balances that are stored. */
    private Runnable observe(String url, UnaryOperator<EOStack.Builder> synchronizing) {
        EOStack observer = synchronizing
                .apply(EOStack.builder().model(Bank.MODEL).url(url).poolSize(1).snapshotMaxAge(Duration.ofHours(1)))
                .build();
        observers.add(observer);
        EOEditingContext ec = observer.newEditingContext();
        List<EOEnterpriseObject> accounts = ec.withLock(() -> OnEveryDatabase.all(ec, "Account"));
        Supplier<List<String>> shown = () -> ec.withLock(() -> accounts.stream()
                .map(account -> account.valueForKey("balance").toString())
                .toList());
        // It reads all the while, or its objects would be faults from the first message on.
        Threads.start(
                "observer",
                () -> await().forever()
                        .pollInterval(Duration.ofMillis(20))
                        .until(() -> isOver || shown.get().isEmpty()));
        return () -> await("another JVM has followed it all")
                .atMost(Duration.ofSeconds(20))
                .untilAsserted(() -> {
                    try (Connection connection = DriverManager.getConnection(url)) {
                        assertThat(shown.get())
                                .containsExactlyInAnyOrderElementsOf(column(connection, "select balance from account"));
                    }
                });
    }

    @Test
    @EnabledIf("eo.test.fixture.Database#hasMariaDB")
    void fourServersLoseNoMoneyWhileTheirRedisIsCutAndRestarted() throws Exception {
        try (OwnServer redis = OwnServer.redis("EO_REDIS");
                ScratchSchema schema = new ScratchSchema(Database.MARIADB.url().orElseThrow());
                TcpProxy proxy = new TcpProxy("redis://127.0.0.1:" + redis.port)) {
            openAccounts(schema.url);
            Runnable awaitObserver = observe(
                    schema.url, builder -> builder.synchronizeProcesses(URI.create("redis://127.0.0.1:" + redis.port)));
            List<Branch> branches = new ArrayList<>();
            for (int i = 0; i < 4; i++) {
                branches.add(new Branch(schema.url, 4, proxy.url));
            }

            for (int round = 0; round < (SOAK ? 100 : 4); round++) {
                awaitMoreOfEach(branches);
                if (round % 2 == 0) {
                    proxy.cut();
                } else {
                    redis.kill();
                    awaitMoreOfEach(branches);
                    redis.start();
                }
                audit(schema.url);
            }
            // The last commits of one are never heard of, and it dies.

            Branch doomed = branches.remove(0);
            for (Branch branch : branches) {
                branch.close();
            }
            awaitContact(redis);
            proxy.refuseNewConnections(true);
            proxy.silence();
            doomed.awaitMore(20);
            doomed.kill();

            audit(schema.url);
            assertThat(refused).as("saves that failed").hasSizeLessThan(acknowledged.size() / 10);
            awaitObserver.run();
        }
    }

    private static void awaitMoreOfEach(List<Branch> branches) throws InterruptedException {
        for (Branch branch : branches) {
            branch.awaitMore(40);
        }
    }

    /** Returns once both subscribe again, and a frame of the branch's has gone out since. */
    private static void awaitContact(OwnServer redis) {
        try (Jedis tap = new Jedis("127.0.0.1", redis.port)) {
            await().until(() -> tap.pubsubChannels().size() == 1
                    && tap.pubsubNumSub(tap.pubsubChannels().get(0)).containsValue(2L));
            tap.subscribe(
                    new JedisPubSub() {
                        @Override
                        public void onMessage(String channel, String frame) {
                            if (frame.contains("R:Account")) {
                                unsubscribe();
                            }
                        }
                    },
                    tap.pubsubChannels().get(0));
        }
    }

    @Test
    void aFileH2ThatIsKilledInItsSavesKeepsEachWholeOrNotAtAll(@TempDir Path folder) throws Exception {
        String url = "jdbc:h2:" + folder.resolve("bank");
        openAccounts(url);
        Random random = new Random(9);
        for (int kill = 0; kill < (SOAK ? 20 : 3); kill++) {
            Branch bank = new Branch(url, 4);
            bank.awaitMore(50 + random.nextInt(300));
            bank.kill();
            audit(url);
        }
    }

    @Test
    void heapThreadsAndConnectionsStayFlatIn128Megabytes() throws Exception {
        int requests = SOAK ? 200_000 : 20_000;
        int rows = SOAK ? 1_000_000 : 200_000;
        // H2 serves its rows from this process, so that they are no part of the small heap.
        Server h2 = Server.createTcpServer("-tcpPort", "0").start();
        try (WatchedDatabase scratch = new WatchedDatabase(new ScratchSchema(null))) {
            Library.createManyBooks(scratch, Database.H2, rows);
            scratch.run(
                    "create table counter(id int primary key, hits int, note varchar) as select x - 1, 0, null from system_range(1, "
                            + Marathon.COUNTERS + ")",
                    new Object[0]);
            Process server = ChildProgram.start(
                    "128m",
                    Marathon.class,
                    scratch.url.replace("jdbc:h2:", "jdbc:h2:tcp://127.0.0.1:" + h2.getPort() + "/"),
                    Integer.toString(requests),
                    Integer.toString(rows));
            started.add(server);
            String output = ChildProgram.readThrough(server.inputReader(StandardCharsets.UTF_8), "done");
            List<long[]> laps = output.lines()
                    .filter(line -> line.startsWith("lap "))
                    .map(line -> Stream.of(line.split(" "))
                            .skip(1)
                            .mapToLong(Long::parseLong)
                            .toArray())
                    .toList();
            // By then the cache and the pool are full.
            long[] warm = laps.get(2);
            assertThat(laps.subList(2, Marathon.LAPS))
                    .as(output)
                    .allMatch(lap -> lap[0] == rows / Marathon.LAPS
                            && lap[1] < warm[1] + (2 << 20)
                            && lap[2] <= warm[2] + 1
                            && lap[3] == 0);
            assertThat(scratch.run("select sum(hits) from counter", new Object[0]))
                    .containsExactly(List.of((long) requests));
        } finally {
            h2.stop();
        }
    }
}
