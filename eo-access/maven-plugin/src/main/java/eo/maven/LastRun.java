package eo.maven;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a run of a generating goal has read and written, so that the next can tell whether it has anything to do. */
final class LastRun {
    private static final String SETTINGS = "settings";
    private static final String READ = "read ";
    private static final String WROTE = "wrote ";

    /** Each path with the hash of what was there. A file that was looked for and missed counts too. */
    private final Properties entries = new Properties();

    /** One that cannot be read is as good as none. */
    static LastRun in(Path file) {
        LastRun run = new LastRun();
        try (Reader text = Files.newBufferedReader(file)) {
            run.entries.load(text);
            return run;
        } catch (IOException | IllegalArgumentException e) {
            return new LastRun();
        }
    }

    void noteRead(Path file) {
        entries.setProperty(READ + file, hashOf(file));
    }

    void noteWritten(Path file) {
        entries.setProperty(WROTE + file, hashOf(file));
    }

    /** Only whether it is there counts, since users edit their subclasses all the time. */
    boolean finds(Path file) {
        boolean exists = Files.exists(file);
        entries.setProperty((exists ? "found " : READ) + file, exists ? "" : hashOf(file));
        return exists;
    }

    Set<Path> written() {
        return entries.stringPropertyNames().stream()
                .filter(key -> key.startsWith(WROTE))
                .map(LastRun::pathIn)
                .collect(Collectors.toSet());
    }

    private static Path pathIn(String key) {
        return Path.of(key.substring(key.indexOf(' ') + 1));
    }

    boolean stillHolds(String settings) {
        return settings.equals(entries.getProperty(SETTINGS))
                && entries.stringPropertyNames().stream()
                        .filter(key -> !key.equals(SETTINGS))
                        .allMatch(key -> entries.getProperty(key).isEmpty()
                                ? Files.exists(pathIn(key))
                                : entries.getProperty(key).equals(hashOf(pathIn(key))));
    }

    void save(String settings, Path file) throws IOException {
        entries.setProperty(SETTINGS, settings);
        Files.createDirectories(requireNonNull(file.getParent()));
        try (Writer text = Files.newBufferedWriter(file)) {
            entries.store(text, null);
        }
    }

    /** Of a folder, the names and contents of its files. */
    static String hashOf(Path path) {
        if (!Files.exists(path)) {
            return "none";
        }
        try (Stream<Path> all = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
            MessageDigest hash = MessageDigest.getInstance("SHA-256");
            for (Path file : all.filter(Files::isRegularFile).sorted().toList()) {
                hash.update((path.relativize(file) + "/" + Files.size(file) + "/").getBytes(StandardCharsets.UTF_8));
                try (InputStream in = new DigestInputStream(Files.newInputStream(file), hash)) {
                    in.transferTo(OutputStream.nullOutputStream());
                }
            }
            return HexFormat.of().formatHex(hash.digest());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError("Every Java has SHA-256.", e);
        }
    }
}
