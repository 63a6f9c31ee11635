package eo.test.schema;

import static org.assertj.core.api.Assertions.assertThat;

import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.test.fixture.Database;
import eo.test.fixture.OnEveryDatabase;
import eo.test.internal.ScratchSchema;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Migrates a filled database from one random model to another, twice for each seed. The properties {@code eo.seed} and
 * {@code eo.scripts} set the first seed and their number.
 */
class RandomMigrationTest {
    private static final int ROWS = 3;

    static Stream<Arguments> databasesAndSeeds() {
        long first = Long.getLong("eo.seed", 0);
        return Database.configured()
                .flatMap(database -> LongStream.range(first, first + Integer.getInteger("eo.scripts", 8))
                        .mapToObj(seed -> Arguments.of(database, seed)));
    }

    @ParameterizedTest(name = "{0} {1}")
    @MethodSource("databasesAndSeeds")
    void nothingDiffersAndNothingIsLost(Database database, long seed) throws SQLException {
        RandomModel model = new RandomModel(seed);
        Map<List<String>, Object> stored = Map.of();
        try (ScratchSchema scratch = new ScratchSchema(database.url().orElse(null))) {
            for (int round = 0; round < 3; round++) {
                try (EOStack stack = EOStack.builder()
                        .model(model.toModel())
                        .url(scratch.url)
                        .poolSize(2)
                        .build()) {
                    assertThat(stack.schemaDecisions()).isEmpty();
                    List<String> changes = stack.schemaChanges();
                    assertThat(changes)
                            .isNotEmpty()
                            .noneMatch(sql -> sql.matches("(?is).*\\b(drop(?! not null)|delete|truncate)\\b.*"));
                    run(scratch.url, changes);

                    assertThat(stack.schemaChanges()).as("after %s", changes).isEmpty();
                    assertThat(stack.schemaDecisions()).isEmpty();
                    assertThat(stack.schemaDifferences()).isEmpty();
                    assertShows(contentsOf(stack, model), stored);
                    Map<List<String>, Object> written = fill(stack, model, round);
                    stored = contentsOf(stack, model);
                    assertShows(stored, written);
                }
                model.grow();
            }
        }
    }

    private static void assertShows(Map<List<String>, Object> contents, Map<List<String>, Object> expected) {
        assertThat(contents.keySet()).containsAll(expected.keySet());
        expected.forEach(
                (key, value) -> assertThat(contents.get(key)).as("%s", key).isEqualTo(value));
    }

    private static void run(String url, List<String> statements) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        }
    }

    /** Returns what the new rows should show. In the last round, one has the widest values, and one leaves out all that it may. */
    private static Map<List<String>, Object> fill(EOStack stack, RandomModel model, int round) {
        Map<List<String>, Object> expected = new HashMap<>();
        try (EOEditingContext ec = stack.newEditingContext()) {
            ec.lock();
            Map<RandomModel.Entity, List<EOEnterpriseObject>> objects = new HashMap<>();
            for (RandomModel.Entity entity : model.entities) {
                for (int row = 0; row < ROWS; row++) {
                    String label = entity.name + " " + round + " " + row;
                    EOEnterpriseObject object = OnEveryDatabase.insert(ec, entity.name, "label", label);
                    objects.computeIfAbsent(entity, unused -> new ArrayList<>()).add(object);
                    int n = round * 15 + siblingsBefore(model, entity) * ROWS + row;
                    for (RandomModel.Value value : entity.allValues()) {
                        boolean isUnset =
                                row == 1 && (!value.required || value.byDefault != null) && !isUnique(entity, value);
                        Object given = isUnset
                                ? value.byDefault
                                : round == 2 && row == 2 && entity.parent == null ? value.widest() : value.numbered(n);
                        if (!isUnset) {
                            object.takeValueForKey(given, value.name);
                        }
                        if (!isUnset || given != null) {
                            expected.put(List.of(label, value.name), plain(given));
                        }
                    }
                }
            }
            ec.saveChanges();
            objects.forEach((entity, own) -> {
                entity.toOnes.forEach((name, target) ->
                        own.get(0).takeValueForKey(objects.get(target).get(1), name));
                entity.manyToManys.forEach((name, target) -> own.get(0).takeValueForKey(objects.get(target), name));
            });
            ec.saveChanges();
        }
        return expected;
    }

    /** Entities of one hierarchy need values of their own, for the root's unique keys. */
    private static int siblingsBefore(RandomModel model, RandomModel.Entity entity) {
        return entity.parent == null
                ? 0
                : 1
                        + model.entities.stream()
                                .filter(each -> entity.parent.equals(each.parent))
                                .toList()
                                .indexOf(entity);
    }

    private static boolean isUnique(RandomModel.Entity entity, RandomModel.Value value) {
        return Stream.of(entity, entity.parent)
                .filter(Objects::nonNull)
                .flatMap(each -> each.indexes.entrySet().stream())
                .anyMatch(index -> index.getValue() && index.getKey().contains(value.name));
    }

    /** Each value and link, by the label of its object and its key. */
    private static Map<List<String>, Object> contentsOf(EOStack stack, RandomModel model) {
        Map<List<String>, Object> contents = new HashMap<>();
        try (EOEditingContext ec = stack.newEditingContext()) {
            ec.lock();
            ec.invalidateAllObjects();
            for (RandomModel.Entity entity : model.entities) {
                for (EOEnterpriseObject object : OnEveryDatabase.all(ec, entity.name)) {
                    String label = (String) object.valueForKey("label");
                    Stream.concat(
                                    entity.values.stream().map(value -> value.name),
                                    Stream.concat(entity.toOnes.keySet().stream(), entity.manyToManys.keySet().stream())
                                            .map(name -> name + ".label"))
                            .forEach(key -> contents.put(List.of(label, key), plain(object.valueForKeyPath(key))));
                }
            }
        }
        return contents;
    }

    /** The same for a value before and after its type was widened. */
    private static Object plain(Object value) {
        if (value instanceof Number number) {
            return new BigDecimal(number.toString()).stripTrailingZeros();
        } else if (value instanceof LocalDate day) {
            return day.atStartOfDay();
        } else if (value instanceof List<?> list) {
            return Set.copyOf(list);
        }
        return value instanceof byte[] bytes ? HexFormat.of().formatHex(bytes) : value;
    }
}
