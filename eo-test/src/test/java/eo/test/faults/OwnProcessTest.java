package eo.test.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.slf4j.event.Level.WARN;

import eo.access.EOStack;
import eo.control.EOFetchSpecification;
import eo.test.EOLogCapture;
import eo.test.fixture.ChildProgram;
import eo.test.fixture.Database;
import eo.test.fixture.Library;
import eo.test.internal.ScratchSchema;
import eo.test.internal.WatchedDatabase;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.h2.tools.Server;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class OwnProcessTest {
    /** Kills the program, without warning, as soon as it says that it is done. */
    private static String runAndKill(String heap, String task, String url) throws Exception {
        Process program = ChildProgram.start(heap, ChildProgram.class, task, url);
        try {
            return ChildProgram.readThrough(program.inputReader(StandardCharsets.UTF_8), "done");
        } finally {
            program.destroyForcibly().waitFor();
        }
    }

    @Test
    void aKilledProcessLosesNoSaveOnAFileH2(@TempDir Path folder) throws Exception {
        String url = "jdbc:h2:" + folder.resolve("db");
        runAndKill("128m", "save", url);
        try (EOLogCapture log = EOLogCapture.of("eo.access", WARN);
                EOStack stack = EOStack.builder()
                        .model(Library.MODEL)
                        .url(url + ";WRITE_DELAY=500")
                        .build()) {
            Library.asPeer(
                    stack,
                    ec -> assertThat(ec.countWithFetchSpecification(EOFetchSpecification.of("Author")))
                            .isEqualTo(200));
            assertThat(log.messages()).singleElement().asString().contains("WRITE_DELAY=0");
        }
    }

    @Tag("long")
    @ParameterizedTest
    @MethodSource("eo.test.fixture.Database#configured")
    void aMillionObjectsThatFireFaultsStreamThrough64Megabytes(Database database) throws Exception {
        // H2 serves its rows from this process, so that they are no part of the small heap.
        Server h2 = Server.createTcpServer("-tcpPort", "0").start();
        try (WatchedDatabase scratch =
                new WatchedDatabase(new ScratchSchema(database.url().orElse(null)))) {
            Library.createManyBooks(scratch, database, 1_000_000);
            assertThat(runAndKill(
                            "64m",
                            "stream",
                            scratch.url.replace("jdbc:h2:", "jdbc:h2:tcp://127.0.0.1:" + h2.getPort() + "/")))
                    .contains("read 1000000");
        } finally {
            h2.stop();
        }
    }
}
