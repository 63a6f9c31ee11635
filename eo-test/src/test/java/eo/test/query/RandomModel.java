package eo.test.query;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.EOInheritance;
import eo.access.EOModel;
import eo.access.EORelationship;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A model of three entities with random attributes, relationships, sub-entities and restrictions, and values for its rows. */
final class RandomModel {
    enum Colour {
        RED,
        GREEN,
        BLUE
    }

    /** Floating-point values are multiples of a quarter, so that their sums do not depend on the order. */
    static final Map<Class<?>, List<?>> VALUES = new LinkedHashMap<>();

    static {
        VALUES.put(
                String.class,
                List.of(
                        "", "a", "A", "ab", "a b", "a%", "a_", "a!", "a\\", "b'", "é", "É", "*", "a*", "?", "ß", "ΑΣ",
                        "x😀", "a\n"));
        VALUES.put(Integer.class, List.of(0, 1, 2, 3, -2, Integer.MAX_VALUE));
        VALUES.put(Long.class, List.of(0L, 1L, 7L, -1L));
        VALUES.put(
                BigDecimal.class,
                Stream.of("0", "0.10", "0.99", "1.00", "2.50", "-3.33")
                        .map(BigDecimal::new)
                        .toList());
        VALUES.put(Double.class, List.of(0.0, 0.25, 1.0, 2.5, -3.0));
        VALUES.put(Float.class, List.of(0.5f, 1f, 2.75f));
        VALUES.put(
                LocalDate.class,
                List.of(LocalDate.of(1962, 2, 18), LocalDate.of(2001, 1, 1), LocalDate.of(2040, 12, 31)));
        VALUES.put(
                LocalDateTime.class,
                List.of(LocalDateTime.parse("2001-02-03T01:02:03.9"), LocalDateTime.parse("1999-12-31T23:59:59")));
        VALUES.put(
                Instant.class, List.of(Instant.parse("2000-12-31T23:30:01.7Z"), Instant.parse("2001-01-01T00:02:00Z")));
        VALUES.put(LocalTime.class, List.of(LocalTime.of(1, 2, 3, 600_000_000), LocalTime.of(23, 0)));
        VALUES.put(Colour.class, List.of(Colour.values()));
        VALUES.put(Boolean.class, List.of(true, false));
    }

    private static final List<String> ROOTS = List.of("Ant", "Bee", "Cat");

    final EOModel model;

    /** The entities that a restriction hides rows of, unless their {@code live} is 1. */
    final List<String> restricted = new ArrayList<>();

    private final Random random;
    private final Map<String, List<Consumer<EOEntity.Builder>>> parts = new LinkedHashMap<>();
    private final Set<String> compound = new HashSet<>();
    private int names;
    private int keys;

    RandomModel(Random random) {
        this.random = random;
        ROOTS.forEach(this::addRoot);
        for (int i = 0; i < 5; i++) {
            addRelationship(ROOTS.get(i % 3), pick(ROOTS), i);
        }
        EOModel.Builder builder = EOModel.builder("Random");
        parts.forEach((name, all) -> builder.entity(name, e -> all.forEach(part -> part.accept(e))));
        this.model = builder.build();
    }

    <T> T pick(List<T> some) {
        return some.get(random.nextInt(some.size()));
    }

    private void add(String entity, Consumer<EOEntity.Builder> part) {
        parts.computeIfAbsent(entity, unused -> new ArrayList<>()).add(part);
    }

    private void addAttribute(String entity, Class<?> type) {
        String name = type.getSimpleName().toLowerCase(Locale.ROOT) + "_" + names++;
        add(entity, e -> {
            EOAttribute.Builder attribute = e.attribute(name, type);
            if (type == BigDecimal.class) {
                attribute.precision(10, 2);
            } else if (type == String.class) {
                attribute.width(20);
            }
        });
    }

    private void addRoot(String name) {
        boolean isCompound = random.nextInt(4) == 0;
        if (isCompound) {
            compound.add(name);
        }
        add(name, e -> {
            e.primaryKey("id", Integer.class).assigned();
            if (isCompound) {
                e.primaryKey("branch", Integer.class);
            }
        });
        Stream.of(String.class, Integer.class, BigDecimal.class).forEach(type -> addAttribute(name, type));
        IntStream.range(0, 3).forEach(i -> addAttribute(name, pick(List.copyOf(VALUES.keySet()))));
        int shape = random.nextInt(6);
        if (shape < 3) {
            EOInheritance how = pick(List.of(EOInheritance.values()));
            add(name, e -> e.attribute("kind", String.class).width(5).hidden());
            add("Big" + name, e -> e.inherits(name, how));
            if (how == EOInheritance.SINGLE_TABLE) {
                add("Big" + name, e -> e.restrictedTo("kind = 'big'"));
            }
            addAttribute("Big" + name, Integer.class);
            addAttribute("Big" + name, String.class);
        } else if (shape == 3) {
            add(
                    name,
                    e -> e.restrictedTo("live = 1")
                            .attribute("live", Integer.class)
                            .hidden());
            restricted.add(name);
        }
    }

    private void addRelationship(String from, String to, int number) {
        int kind = random.nextInt(5);
        if (kind < 2 && !from.equals(to) && !compound.contains(from) && !compound.contains(to)) {
            add(from, e -> e.manyToMany("peers" + number, to, "link" + number));
            add(to, e -> e.manyToMany("fans" + number, from, "link" + number));
        } else {
            add(from, e -> e.toOne("boss" + number, to));
            add(to, e -> e.toMany("staff" + number, from, "boss" + number));
        }
    }

    /** Those with objects of their own, without the join entities. */
    List<EOEntity> entities() {
        return parts.keySet().stream().map(model::entityNamed).toList();
    }

    static List<EOAttribute> attributesOf(EOEntity entity) {
        return entity.attributes().stream()
                .filter(each ->
                        each.isClassProperty() && !entity.primaryKeyAttributes().contains(each))
                .toList();
    }

    static List<EORelationship> relationshipsOf(EOEntity entity) {
        return Stream.concat(entity.toOneRelationships().stream(), entity.toManyRelationships().stream())
                .filter(EORelationship::isClassProperty)
                .toList();
    }

    static List<EOEnterpriseObject> all(EOEditingContext ec, EOEntity entity) {
        return ec.objectsWithFetchSpecification(
                EOFetchSpecification.of(entity.name()).includingUnsavedChanges());
    }

    EOEnterpriseObject insert(EOEditingContext ec, EOEntity entity) {
        EOEnterpriseObject object = ec.createAndInsertInstance(entity.name());
        entity.primaryKeyAttributes()
                .forEach(part -> object.takeValueForKey(part.name().equals("id") ? ++keys : keys % 2, part.name()));
        attributesOf(entity).forEach(attribute -> set(object, attribute));
        return object;
    }

    void set(EOEnterpriseObject object, EOAttribute attribute) {
        object.takeValueForKey(
                random.nextInt(5) == 0 ? null : pick(VALUES.get(attribute.valueClass())), attribute.name());
    }

    /** Links or unlinks the object through one relationship. */
    void link(EOEnterpriseObject object, EORelationship relationship) {
        List<EOEnterpriseObject> others = all(object.editingContext(), relationship.destination());
        if (!others.isEmpty() && random.nextInt(5) > 0) {
            object.addObjectToBothSidesOfRelationshipWithKey(pick(others), relationship.name());
        } else {
            object.takeValueForKey(relationship.isToMany() ? List.of() : null, relationship.name());
        }
    }
}
