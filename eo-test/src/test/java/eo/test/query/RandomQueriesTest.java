package eo.test.query;

import static org.assertj.core.api.Assertions.assertThat;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOKey;
import eo.control.EOKeyPath;
import eo.control.EOPage;
import eo.control.EOProjection;
import eo.control.EOQualifier;
import eo.control.EOSortOrdering;
import eo.control.EOUsageException;
import eo.control.EOValueKey;
import eo.test.fixture.Database;
import eo.test.internal.ScratchSchema;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random queries of random models and rows give one answer, on each database and in memory. */
@ParameterizedClass(name = "{0}")
@MethodSource("eo.test.fixture.Database#configured")
class RandomQueriesTest {
    private static final EOSortOrdering BY_KEY = EOSortOrdering.ascending("id");
    private static final int QUERIES = 25;

    /** Tables without statistics look large, and PostgreSQL would spend seconds on compiling their queries. */
    private static final String WITHOUT_JIT = "&options=-c%20jit=off";

    @Parameter
    Database database;

    private Random random;
    private RandomModel model;
    private RandomQueries queries;
    private int selective;

    /** For a longer search, set {@code eo.query.seeds}, and {@code eo.query.first} to start later. */
    static IntStream seeds() {
        return IntStream.range(Integer.getInteger("eo.query.first", 0), Integer.getInteger("eo.query.seeds", 6));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void sqlAndMemoryAgree(int seed) throws SQLException {
        random = new Random(seed * 1_000_003L);
        model = new RandomModel(random);
        queries = new RandomQueries(random, model);
        try (ScratchSchema schema = new ScratchSchema(database.url().orElse(null));
                EOStack stack = EOStack.builder()
                        .model(model.model)
                        .url(schema.url + database.pick("", database.isPooled() ? "" : WITHOUT_JIT, ""))
                        .poolSize(1)
                        .build();
                EOEditingContext ec = stack.newEditingContext()) {
            stack.createSchema();
            ec.lock();
            fill(ec);
            for (int i = 0; i < QUERIES; i++) {
                EOEntity entity = model.pick(model.entities());
                compareObjects(ec, entity, EOFetchSpecification.of(entity.name()));
                compareValues(ec, entity);
            }
            EOEditingContext child = new EOEditingContext(ec);
            for (int i = 0; i < QUERIES; i++) {
                EOEditingContext context = i < QUERIES / 2 ? ec : child;
                edit(context);
                EOEntity entity = model.pick(model.entities());
                compareObjects(
                        context, entity, EOFetchSpecification.of(entity.name()).includingUnsavedChanges());
            }
            child.close();
            ec.revert();
            for (int i = 0; i < QUERIES / 5; i++) {
                comparePages(ec, model.pick(model.entities()));
                compareBulkUpdate(ec, model.pick(model.entities()));
            }
        }
        assertThat(selective)
                .as("queries that took some objects and left others")
                .isGreaterThan(QUERIES / 3);
    }

    private void fill(EOEditingContext ec) {
        List<EOEnterpriseObject> objects = new ArrayList<>();
        model.entities().forEach(entity -> IntStream.range(0, 7).forEach(i -> objects.add(model.insert(ec, entity))));
        ec.saveChanges();
        for (EOEnterpriseObject object : objects) {
            RandomModel.relationshipsOf(model.model.entityNamed(object.entityName()))
                    .forEach(each -> model.link(object, each));
        }
        ec.saveChanges();
        for (String entity : model.restricted) {
            ec.bulkChanges()
                    .update(
                            EOFetchSpecification.of(entity).where(EOKey.of("id").in(List.of(2, 9, 11, 16, 23, 30))),
                            Map.of("live", 0));
        }
        ec.invalidateAllObjects();
    }

    private void edit(EOEditingContext ec) {
        EOEntity entity = model.pick(model.entities());
        List<EOEnterpriseObject> all = RandomModel.all(ec, entity);
        EOEnterpriseObject object =
                all.isEmpty() || random.nextInt(4) == 0 ? model.insert(ec, entity) : model.pick(all);
        switch (random.nextInt(5)) {
            case 0 -> ec.deleteObject(object);
            case 1, 2 -> model.set(object, model.pick(RandomModel.attributesOf(entity)));
            default -> model.link(object, model.pick(RandomModel.relationshipsOf(entity)));
        }
    }

    private void compareObjects(EOEditingContext ec, EOEntity entity, EOFetchSpecification<EOEnterpriseObject> all) {
        EOQualifier qualifier = queries.qualifier(entity, 2);
        EOSortOrdering order = queries.ordering(queries.value(entity));
        EOFetchSpecification<EOEnterpriseObject> query = all.where(qualifier).orderBy(order, BY_KEY);
        List<EOEnterpriseObject> objects = RandomModel.all(ec, entity);
        List<EOEnterpriseObject> expected = EOSortOrdering.sorted(qualifier.filter(objects), order, BY_KEY);

        assertThat(ec.objectsWithFetchSpecification(query)).as("%s", query).isEqualTo(expected);
        assertThat(ec.pageWithFetchSpecification(query.offset(1).limit(3)))
                .as("a page of %s", query)
                .isEqualTo(new EOPage<>(expected.stream().skip(1).limit(3).toList(), expected.size()));
        selective += !expected.isEmpty() && expected.size() < objects.size() ? 1 : 0;
    }

    private record Pair(Object first, Object second) {
        /** A database may give a number more zeros. */
        Pair {
            first = plain(first);
            second = plain(second);
        }

        private static Object plain(Object value) {
            return value instanceof BigDecimal number
                    ? number.stripTrailingZeros()
                    : value instanceof Float number ? (Object) number.doubleValue() : value;
        }
    }

    private static Object valueOf(EOEnterpriseObject object, EOKeyPath path) {
        // A plain path would throw at a row that a restriction hides.
        return object.valueForKey(EOValueKey.at(EOKeyPath.computed("coalesce(%K, nil)", path)));
    }

    private void compareValues(EOEditingContext ec, EOEntity entity) {
        EOFetchSpecification<EOEnterpriseObject> all = EOFetchSpecification.of(entity.name());
        List<EOEnterpriseObject> objects = ec.objectsWithFetchSpecification(all.orderBy(BY_KEY));
        EOKeyPath first = queries.value(entity);
        EOKeyPath second = queries.number(entity);
        EOProjection[] both = {
            new EOProjection(EOProjection.Kind.VALUE, first), new EOProjection(EOProjection.Kind.VALUE, second)
        };
        List<Pair> pairs = objects.stream()
                .map(object -> new Pair(valueOf(object, first), valueOf(object, second)))
                .toList();
        assertThat(ec.recordsWithFetchSpecification(all.orderBy(BY_KEY), Pair.class, both))
                .as("%s, %s", first, second)
                .isEqualTo(pairs);

        EOSortOrdering order = queries.ordering(first);
        assertThat(ec.recordsWithFetchSpecification(
                        all.distinct().orderBy(order, new EOSortOrdering(second, true, false)), Pair.class, both))
                .as("distinct %s, %s", order, second)
                .isEqualTo(EOSortOrdering.sorted(objects, order, new EOSortOrdering(second, true, false)).stream()
                        .map(object -> pairs.get(objects.indexOf(object)))
                        .distinct()
                        .toList());

        Map<Optional<Object>, Long> counts = pairs.stream()
                .filter(pair -> pair.second != null)
                .collect(Collectors.groupingBy(pair -> Optional.ofNullable(pair.first), Collectors.counting()));
        EOKeyPath count = EOKeyPath.computed("count(%K)", second);
        List<Pair> groups = ec.recordsWithFetchSpecification(
                all.having(EOQualifier.qualifierWithQualifierFormat("%K > 0", count))
                        .orderBy(new EOSortOrdering(count, true, false)),
                Pair.class,
                both[0],
                new EOProjection(EOProjection.Kind.COUNT, second));
        assertThat(groups)
                .as("count of %s by %s", second, first)
                .containsExactlyInAnyOrderElementsOf(counts.entrySet().stream()
                        .map(each -> new Pair(each.getKey().orElse(null), each.getValue()))
                        .toList())
                .isSortedAccordingTo(Comparator.comparing(pair -> (Long) pair.second));
    }

    private void comparePages(EOEditingContext ec, EOEntity entity) {
        EOSortOrdering[] order = Stream.concat(
                        Stream.generate(() -> queries.ordering(EOKeyPath.of(model.pick(RandomModel.attributesOf(entity))
                                        .name())))
                                .limit(2),
                        Stream.of(BY_KEY))
                .toArray(EOSortOrdering[]::new);
        EOFetchSpecification<EOEnterpriseObject> query =
                EOFetchSpecification.of(entity.name()).orderBy(order).limit(2);
        List<EOEnterpriseObject> paged = new ArrayList<>();
        for (List<EOEnterpriseObject> page = ec.objectsWithFetchSpecification(query);
                !page.isEmpty();
                page = ec.objectsWithFetchSpecification(query.after(page.get(page.size() - 1)))) {
            assertThat(paged).as("%s", query).doesNotContainAnyElementsOf(page);
            paged.addAll(page);
        }
        assertThat(paged).as("%s", query).isEqualTo(EOSortOrdering.sorted(RandomModel.all(ec, entity), order));
    }

    private void compareBulkUpdate(EOEditingContext ec, EOEntity entity) {
        List<EOAttribute> texts = RandomModel.attributesOf(entity).stream()
                .filter(each -> each.valueClass() == String.class)
                .toList();
        String key = model.pick(texts).name();
        EOKeyPath value = queries.text(entity);
        EOQualifier qualifier = queries.qualifier(entity, 1);
        List<EOEnterpriseObject> objects = RandomModel.all(ec, entity);
        List<EOEnterpriseObject> matching = qualifier.filter(objects);
        List<Object> expected = objects.stream()
                .map(object -> matching.contains(object) ? valueOf(object, value) : object.valueForKey(key))
                .toList();
        try {
            assertThat(ec.bulkChanges()
                            .update(EOFetchSpecification.of(entity.name()).where(qualifier), Map.of(key, value)))
                    .isEqualTo(matching.size());
        } catch (EOUsageException e) {
            assertThat(e).hasMessageContaining("takes several statements");
            assertThat(value.toString()).contains(key);
            return;
        }
        assertThat(objects.stream().map(object -> object.valueForKey(key)).toList())
                .as("%s = %s where %s", key, value, qualifier)
                .isEqualTo(expected);
    }
}
