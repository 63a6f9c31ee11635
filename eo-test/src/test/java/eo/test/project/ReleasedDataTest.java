package eo.test.project;

import static eo.test.project.ReleasedWriter.SHELF;
import static eo.test.project.ReleasedWriter.VALUES;
import static eo.test.project.ReleasedWriter.find;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.slf4j.event.Level.WARN;

import eo.access.EOModel;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOKey;
import eo.control.EOOptimisticLockException;
import eo.test.EOLogCapture;
import eo.test.fixture.Database;
import eo.test.fixture.Library;
import eo.test.fixture.Threads;
import eo.test.internal.ScratchSchema;
import eo.test.internal.WatchedDatabase;
import java.io.File;
import java.io.ObjectStreamClass;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Opens what release 1.0.0 has just written, in a JVM of its own. The property names the folder of its build. */
@EnabledIfSystemProperty(named = "eo.released", matches = ".+")
@Timeout(180)
class ReleasedDataTest {
    @TempDir
    Path folder;

    private final Path jar = Path.of(System.getProperty("eo.released"), "eo-access/tools/target/eo.jar");

    private void runRelease(String task, String url) throws Exception {
        Path tests = Path.of(ReleasedWriter.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        Path log = folder.resolve("log");
        Process program = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        // What is stored must not depend on the writer's zone.
                        "-Duser.timezone=Asia/Kathmandu",
                        "-cp",
                        jar + File.pathSeparator + tests,
                        ReleasedWriter.class.getName(),
                        task,
                        url,
                        folder.toString())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            assertThat(program.waitFor(80, TimeUnit.SECONDS)).isTrue();
            assertThat(program.exitValue()).as(Files.readString(log)).isZero();
            assertThat(Files.readString(log)).contains("EO 1.0.0");
        } finally {
            program.destroyForcibly();
        }
    }

    private static EOStack.Builder on(EOModel model, String url) {
        return EOStack.builder().model(model).url(url).checkSchema(true);
    }

    @ParameterizedTest
    @MethodSource("eo.test.fixture.Database#configured")
    void itsRowsKeysBundleAndTokensStillWork(Database database) throws Exception {
        assumeTrue(database != Database.MYSQL, "that release refuses it");
        try (ScratchSchema schema = new ScratchSchema(database.url().orElse(null))) {
            String url = database == Database.H2 ? "jdbc:h2:" + folder.resolve("db") : schema.url;
            runRelease("write", url);
            EOModel bundled = EOModel.load(folder.resolve("Released.eomodeld"));
            assertThat(bundled).isEqualTo(ReleasedWriter.model(false));
            try (EOStack stack = on(bundled, url).build()) {
                Library.asPeer(stack, ReleasedDataTest::checkRows);
            }
            try (EOStack stack = on(ReleasedWriter.model(true), url).build()) {
                Library.asPeer(stack, ec -> {
                    checkRows(ec);
                    assertThat(find(ec, "Sample", 1L).valueForKey("price")).isEqualTo(ReleasedWriter.PRICE);
                });
                checkKeys(stack, url);
                for (var row : ReleasedWriter.rows().entrySet()) {
                    String token = Files.readString(folder.resolve(row.getKey() + ".token"));
                    submitForm(stack, row.getKey(), row.getValue(), token, "first");
                    assertThatThrownBy(() -> submitForm(stack, row.getKey(), row.getValue(), token, "second"))
                            .isInstanceOf(EOOptimisticLockException.class);
                }
            }
        }
    }

    /** Unless an error declares that number, it changes with any member, even one that is not exported. */
    @Test
    void itsErrorsKeepTheirSerialVersions() throws Exception {
        try (JarFile classes = new JarFile(jar.toFile());
                URLClassLoader release =
                        new URLClassLoader(new URL[] {jar.toUri().toURL()}, ClassLoader.getPlatformClassLoader())) {
            assertThat(classes.stream().map(JarEntry::getName))
                    .filteredOn(file -> file.matches("eo/\\w+/EO\\w*Exception\\.class"))
                    .map(file -> file.replace(".class", "").replace('/', '.'))
                    .isNotEmpty()
                    .allSatisfy(name -> assertThat(serialVersionOf(Class.forName(name)))
                            .as("The serialVersionUID that %s must declare", name)
                            .isEqualTo(serialVersionOf(release.loadClass(name))));
        }
    }

    private static long serialVersionOf(Class<?> type) {
        return ObjectStreamClass.lookup(type).getSerialVersionUID();
    }

    private static void checkRows(EOEditingContext ec) {
        EOEnterpriseObject full = find(ec, "Sample", 1L);
        VALUES.forEach((key, value) -> {
            assertThat(full.valueForKey(key)).as(key).isEqualTo(value);
            assertThat(find(ec, "Sample", 2L).valueForKey(key)).as(key).isNull();
            if (!key.contains("Large")) {
                assertThat(ec.objectsWithFetchSpecification(EOFetchSpecification.of("Sample")
                                .where(EOKey.of(key).eq(value))))
                        .as(key)
                        .containsExactly(full);
            }
        });
        assertThat(find(ec, "Shelf", SHELF).valueForKey("samples")).isEqualTo(List.of(full));
        assertThat(full.valueForKey("labels")).isEqualTo(List.of(find(ec, "Label", ReleasedWriter.LABEL)));
        assertThat(find(ec, "Animal", 1).valueForKey("note")).isEqualTo("Rex");
    }

    /** A server of the old release may still hand out the block that it has reserved. */
    private static void checkKeys(EOStack stack, String url) throws SQLException {
        List<Long> reserved = keyTable(url);
        assertThat(reserved).hasSize(1).allMatch(last -> last > 2);
        EOEditingContext ec = stack.newEditingContext();
        ec.withLock(() -> {
            EOEnterpriseObject sample = ec.createAndInsertInstance("Sample");
            EOEnterpriseObject dog = ec.createAndInsertInstance("Dog");
            ec.saveChanges();
            assertThat(keyOf(sample)).isEqualTo(reserved.get(0) + 1);
            assertThat(keyOf(dog)).isGreaterThan(100);
        });
        assertThat(keyTable(url)).hasSize(1).allMatch(last -> last > reserved.get(0));
    }

    private static long keyOf(EOEnterpriseObject object) {
        return ((Number) object.globalID().keyValues().get(0)).longValue();
    }

    private static List<Long> keyTable(String url) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery("select PK from EO_PK_TABLE")) {
            List<Long> keys = new ArrayList<>();
            while (rows.next()) {
                keys.add(rows.getLong(1));
            }
            return keys;
        }
    }

    private static void submitForm(EOStack stack, String entity, Object key, String token, String note) {
        Library.asPeer(stack, ec -> {
            EOEnterpriseObject object = find(ec, entity, key);
            ec.expectBaseline(object, token);
            object.takeValueForKey(note, "note");
        });
    }

    @Test
    @EnabledIf("eo.test.fixture.Database#hasDirectPostgreSQL")
    void itsMessageMakesStaleWhatItNamesAndNothingElse() throws Exception {
        try (WatchedDatabase database =
                new WatchedDatabase(new ScratchSchema(Database.POSTGRESQL.url().orElseThrow()))) {
            runRelease("write", database.url);
            try (EOLogCapture log = EOLogCapture.of("eo.control", WARN);
                    EOStack stack = on(ReleasedWriter.model(true), database.url)
                            .snapshotMaxAge(Duration.ofHours(1))
                            .synchronizeProcesses(true)
                            .build()) {
                EOEditingContext ec = stack.newEditingContext();
                EOEnterpriseObject shelf = ec.withLock(() -> find(ec, "Shelf", SHELF));
                EOEnterpriseObject dog = ec.withLock(() -> find(ec, "Dog", 1));
                ec.withLock(
                        () -> assertThat((List<?>) shelf.valueForKey("samples")).hasSize(1));
                database.run("update dog set note = 'unannounced'", new Object[0]);

                runRelease("edit", database.url);

                await().atMost(Duration.ofSeconds(30))
                        .until(() -> ec.withLock(() -> "edited".equals(shelf.valueForKey("note"))));
                ec.withLock(() -> {
                    assertThat((List<?>) shelf.valueForKey("samples")).hasSize(2);
                    assertThat(dog.valueForKey("note")).isEqualTo("Rex");
                });
                assertThat(log.messages()).isEmpty();
            }
        }
    }

    @Test
    @EnabledIf("eo.test.fixture.Database#hasDirectPostgreSQL")
    void itUnderstandsOurMessageAndIsNotTroubledByOurStart() throws Exception {
        try (ScratchSchema schema = new ScratchSchema(Database.POSTGRESQL.url().orElseThrow())) {
            runRelease("write", schema.url);
            Threads.Job<Void> release = Threads.start("release", () -> runRelease("hear", schema.url));
            await().atMost(Duration.ofSeconds(40)).until(() -> Files.exists(folder.resolve("listening")));

            try (EOStack stack = on(ReleasedWriter.model(true), schema.url)
                    .synchronizeProcesses(true)
                    .build()) {
                Library.asPeer(stack, ec -> find(ec, "Shelf", SHELF).takeValueForKey("newer", "note"));
            }
            release.join();
            assertThat(folder.resolve("log")).content().doesNotContain("WARN");
        }
    }
}
