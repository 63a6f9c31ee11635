package eo.test.locking;

import static org.assertj.core.api.Assertions.assertThat;

import eo.test.fixture.ChildProgram;
import java.io.BufferedReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("locks")
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@DisabledOnOs(OS.WINDOWS)
class ThreadDumpTest {
    private static final Path BIN = Path.of(System.getProperty("java.home"), "bin");

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theJVMFindsTheDeadlockAndPrintsTheRoles(boolean throughMonitor) throws Exception {
        Process server = ChildProgram.start("256m", FrozenServer.class, String.valueOf(throughMonitor));
        try (BufferedReader output = server.inputReader(StandardCharsets.UTF_8)) {
            ChildProgram.readThrough(output, "frozen");
            String pid = String.valueOf(server.pid());

            String fromJstack = run(BIN.resolve("jstack").toString(), "-l", pid);
            run("sh", "-c", "kill -3 " + pid);
            String fromSignal = ChildProgram.readThrough(output, "Found 1 deadlock.");

            for (String dump : List.of(fromJstack, fromSignal)) {
                assertThat(dump.substring(dump.indexOf("Found one Java-level deadlock")))
                        .contains("CoordinatorLock)", "held by \"handler-1\"", "held by \"handler-2\"")
                        .contains(throughMonitor ? "waiting to lock monitor" : "EditingContextLock)");
            }
            assertThat(fromJstack).contains("ObjectStoreLock)");
        } finally {
            server.destroyForcibly().waitFor();
        }
    }

    private static String run(String... command) throws Exception {
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }
}
