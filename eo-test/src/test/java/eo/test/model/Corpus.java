package eo.test.model;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import eo.access.EOModelGroup;
import eo.test.EOExtension;
import eo.test.EOLogCapture;
import eo.test.fixture.Database;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.slf4j.event.Level;

/** Public models and data, read in place. Tests that use them are skipped without the property {@code eo.corpus}. */
final class Corpus {
    private Corpus() {}

    static Path path(String name) {
        String root = System.getProperty("eo.corpus", "");
        assumeTrue(!root.isEmpty(), "eo.corpus is not set");
        return Path.of(root, name);
    }

    /** A bundle, with the others that it needs. */
    static EOModelGroup load(String bundle) {
        List<String> all = new ArrayList<>(List.of(bundle));
        if (bundle.endsWith("Rentals.eomodeld")) {
            all.add(bundle.replace("Rentals", "Movies"));
        }
        if (all.stream().anyMatch(name -> name.matches("wonder/(SecretPal|Uber|BugTracker|Movies).eomodeld"))) {
            all.add("wonder/ERAttachment.eomodeld");
        }
        if (bundle.startsWith("wonder") && !bundle.contains("erprototypes")) {
            all.add("wonder/erprototypes.eomodeld");
        }
        return quietly(() -> EOModelGroup.load(all.stream().map(Corpus::path).toArray(Path[]::new)));
    }

    @SuppressWarnings("try") // The warnings are on the model too.
    static <T> T quietly(Supplier<T> loading) {
        try (EOLogCapture quiet = EOLogCapture.of("eo.access", Level.WARN)) {
            return loading.get();
        }
    }

    /** Runs Apple's SQL files, in types that the database has. */
    static void run(EOExtension eo, Database database, String prefix) throws IOException {
        for (String file : List.of("_create.sql", "_insert.sql")) {
            for (String statement : Files.readString(path("apple/" + prefix + file))
                    .replaceAll("(?m)^--.*", "")
                    .split(";\\s*(\\n|$)", -1)) {
                if (!statement.isBlank()) {
                    eo.sql(database == Database.MARIADB ? statement.replace(" TIMESTAMP", " DATETIME") : statement);
                }
            }
        }
    }
}
