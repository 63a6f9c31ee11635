package eo.test.server;

import static org.assertj.core.api.Assertions.assertThat;

import eo.access.EOModel;
import eo.access.EOStack;
import eo.control.EOEnterpriseObject;
import eo.test.fixture.Database;
import eo.test.fixture.Library;
import eo.test.fixture.OnEveryDatabase;
import eo.test.fixture.OwnServer;
import eo.test.fixture.Threads;
import eo.test.internal.ScratchSchema;
import eo.test.internal.WatchedDatabase;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each mode of MySQL's counters takes a server of its own. These keep a binary log, as one does by default. */
@Tag("long")
@Timeout(120)
class LockModesTest {
    private static final EOModel MODEL = EOModel.builder("Own")
            .entity("Made", e -> {
                e.primaryKey("id", Long.class).identity();
                e.attribute("name", String.class).width(40);
            })
            .build();

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void eachObjectGetsTheKeyOfItsOwnRow(int mode) throws Exception {
        try (OwnServer server = OwnServer.mysql("--innodb-autoinc-lock-mode=" + mode)) {
            for (String driver : List.of("mysql", "mariadb")) {
                try (WatchedDatabase database = new WatchedDatabase(new ScratchSchema("jdbc:" + driver + "://127.0.0.1:"
                                + server.port + "/?user=root&rewriteBatchedStatements=true"));
                        EOStack stack =
                                EOStack.builder().model(MODEL).url(database.url).build()) {
                    stack.createSchema();
                    Map<Object, Object> names = insertBesideBulkInserts(stack, database);

                    assertThat(database.run("select id, name from made where name <> 'bulk'", new Object[0]))
                            .hasSize(900)
                            .allMatch(row -> row.get(1).equals(names.get(row.get(0))));
                }
            }
        }
    }

    /** One thread changes its session's step behind the driver's back. */
    private static Map<Object, Object> insertBesideBulkInserts(EOStack stack, WatchedDatabase database) {
        Map<Object, Object> names = new ConcurrentHashMap<>();
        Threads.together(
                4,
                thread -> IntStream.range(0, 10).forEach(round -> {
                    if (thread == 3) {
                        database.run(
                                "insert into made(name) select 'bulk' from " + Database.MYSQL.series(1, 300),
                                new Object[0]);
                        return;
                    }
                    Library.asPeer(stack, ec -> {
                        if (thread == 0) {
                            ServerCase.dsl(ec).execute("set auto_increment_increment = " + (round + 2));
                        }
                        List<EOEnterpriseObject> made = Stream.generate(() -> OnEveryDatabase.insert(
                                        ec, "Made", "name", UUID.randomUUID().toString()))
                                .limit(30)
                                .toList();
                        ec.saveChanges();
                        made.forEach(
                                each -> names.put(each.globalID().keyValues().get(0), each.valueForKey("name")));
                    });
                }));
        return names;
    }
}
