package eo.test.schema;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.EOInheritance;
import eo.access.EOModel;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Stream;

/** A model that a seed makes, and that can grow in the ways that a migration has to follow. */
final class RandomModel {
    /** Each kind but the last of a row widens to the next. */
    private static final List<List<Class<?>>> KINDS = List.of(
            List.of(Short.class, Integer.class, Long.class, BigDecimal.class),
            List.of(Float.class, Double.class),
            List.of(LocalDate.class, LocalDateTime.class),
            List.of(String.class),
            List.of(String.class),
            List.of(byte[].class),
            List.of(Boolean.class),
            List.of(UUID.class),
            List.of(Instant.class),
            List.of(LocalTime.class));

    static final class Value {
        String name;
        List<Class<?>> kinds;
        int kind;
        int size = 5;
        int scale = 1;
        boolean large;
        boolean required;
        Object byDefault;
        /** Whether several rows may have its default. */
        boolean repeats;

        Class<?> type() {
            return kinds.get(kind);
        }

        boolean canBeIndexed() {
            return !large && type() != Boolean.class;
        }

        /** Another one for each small number, but for a flag. */
        Object numbered(int n) {
            Class<?> type = type();
            if (type == String.class) {
                return "é'\\" + n;
            } else if (type == byte[].class) {
                return new byte[] {0, (byte) n};
            } else if (type == Boolean.class) {
                return n % 2 == 0;
            } else if (type == UUID.class) {
                return new UUID(7, n);
            } else if (type == Instant.class) {
                return Instant.ofEpochSecond(n * 1_000_000L);
            } else if (type == LocalTime.class) {
                return LocalTime.of(1, n % 60);
            } else if (type == LocalDate.class) {
                return LocalDate.ofEpochDay(n);
            } else if (type == LocalDateTime.class) {
                return LocalDate.ofEpochDay(n).atTime(3, 4);
            } else if (type == Float.class) {
                return n + 0.5f;
            } else if (type == Double.class) {
                return n + 0.25;
            } else if (type == BigDecimal.class) {
                return BigDecimal.valueOf(n * 10L + 1, 1);
            }
            return n;
        }

        /** One that a narrower column could not hold. */
        Object widest() {
            Class<?> type = type();
            if (type == String.class) {
                return "w".repeat(large ? 70_000 : size);
            } else if (type == byte[].class) {
                return new byte[large ? 70_000 : size];
            } else if (type == BigDecimal.class) {
                return new BigDecimal("9".repeat(size)).movePointLeft(scale);
            }
            return Map.<Class<?>, Object>of(
                            Integer.class, Integer.MAX_VALUE, Long.class, Long.MAX_VALUE, Double.class, 0.1)
                    .getOrDefault(type, numbered(99));
        }
    }

    static final class Entity {
        String name;
        /** Null for a root. */
        Entity parent;

        EOInheritance inheritance;
        String keys;
        boolean versioned;
        final List<Value> values = new ArrayList<>();
        final Map<String, Entity> toOnes = new LinkedHashMap<>();
        final Map<String, Entity> manyToManys = new LinkedHashMap<>();
        final Map<List<String>, Boolean> indexes = new LinkedHashMap<>();

        List<Value> allValues() {
            return parent == null
                    ? values
                    : Stream.concat(parent.values.stream(), values.stream()).toList();
        }
    }

    final List<Entity> entities = new ArrayList<>();
    private final Random random;
    private int names;
    /** Whether a new value must suit rows that exist. */
    private boolean isFilled;

    RandomModel(long seed) {
        random = new Random(seed * 0x9E3779B97F4A7C15L);
        for (int i = 0; i < 3; i++) {
            addEntity();
        }
        for (int i = 0; i < 10; i++) {
            change();
        }
    }

    void grow() {
        isFilled = true;
        for (int i = 0; i < 14; i++) {
            change();
        }
    }

    private <T> T any(List<T> some) {
        return some.get(random.nextInt(some.size()));
    }

    private Entity anyRoot() {
        return any(entities.stream().filter(entity -> entity.parent == null).toList());
    }

    private void change() {
        Entity entity = any(entities);
        Value value = any(entity.values);
        switch (random.nextInt(13)) {
            case 0 -> addEntity();
            case 1 -> addSubEntity(anyRoot());
            case 2, 3 -> addValue(entity, isFilled);
            case 4 -> entity.toOnes.put("link" + ++names, anyRoot());
            case 5 -> anyRoot().manyToManys.put("list" + ++names, anyRoot());
            case 6 -> addIndex(entity, value);
            case 7 -> {
                value.required = false;
            }
            case 8 -> {
                if (!isIndexed(entity, value)) {
                    value.byDefault = value.numbered(random.nextInt(50, 90));
                    value.repeats = true;
                }
            }
            case 9 -> {
                Entity root = anyRoot();
                root.versioned = true;
                root.keys = root.keys.equals("table") ? "sequence" : root.keys;
            }
            default -> widen(entity, value);
        }
    }

    private void addEntity() {
        Entity entity = newEntity();
        entity.keys = any(List.of("table", "table", "sequence", "identity", "uuid"));
    }

    private void addSubEntity(Entity root) {
        if (entities.stream().filter(each -> root.equals(each.parent)).count() == 3) {
            return;
        }
        Entity entity = newEntity();
        entity.parent = root;
        entity.inheritance = any(List.of(EOInheritance.SINGLE_TABLE, EOInheritance.VERTICAL));
    }

    private Entity newEntity() {
        Entity entity = new Entity();
        entity.name = "Kind" + ++names;
        entities.add(entity);
        for (int i = random.nextInt(3); i >= 0; i--) {
            addValue(entity, false);
        }
        return entity;
    }

    private void addValue(Entity entity, boolean mayHaveRows) {
        Value value = new Value();
        value.name = "value" + ++names;
        value.kinds = any(KINDS);
        value.kind = random.nextInt(value.kinds.size());
        value.required = random.nextInt(3) == 0;
        value.byDefault = value.required && mayHaveRows ? value.numbered(random.nextInt(50, 90)) : null;
        value.repeats = value.byDefault != null;
        entity.values.add(value);
    }

    private void addIndex(Entity entity, Value value) {
        Value second = any(entity.values);
        if (value.canBeIndexed() && second.canBeIndexed() && !isIndexed(entity, value)) {
            entity.indexes.put(
                    Stream.of(value.name, second.name).distinct().toList(), !value.repeats && random.nextBoolean());
        }
    }

    private static boolean isIndexed(Entity entity, Value value) {
        return entity.indexes.keySet().stream().anyMatch(keys -> keys.contains(value.name));
    }

    private void widen(Entity entity, Value value) {
        if (value.kind + 1 < value.kinds.size()) {
            value.kind++;
            value.size = 20;
        } else if (value.type() == BigDecimal.class) {
            value.size += 2;
            value.scale += random.nextInt(3);
        } else if (random.nextBoolean() && !isIndexed(entity, value)) {
            value.large = true;
        } else {
            value.size += random.nextInt(1, 40);
        }
        value.byDefault = value.byDefault == null ? null : value.numbered(random.nextInt(50, 90));
    }

    EOModel toModel() {
        EOModel.Builder model = EOModel.builder("Random");
        for (Entity entity : entities) {
            model.entity(entity.name, e -> {
                declareKey(entity, e);
                entity.values.forEach(value -> declare(value, e.attribute(value.name, value.type())));
                entity.toOnes.forEach((name, target) -> e.toOne(name, target.name));
                entity.manyToManys.forEach(
                        (name, target) -> e.manyToMany(name, target.name, name).columns("source_id", "target_id"));
                entity.indexes.forEach((keys, unique) -> {
                    if (unique) {
                        e.unique(keys.toArray(String[]::new));
                    } else {
                        e.index(keys.toArray(String[]::new));
                    }
                });
            });
        }
        return model.build();
    }

    private static void declareKey(Entity entity, EOEntity.Builder e) {
        e.restrictedTo("kind = '" + entity.name + "'");
        if (entity.parent != null) {
            e.inherits(entity.parent.name, entity.inheritance);
            return;
        }
        EOAttribute.Builder key = e.primaryKey("id", entity.keys.equals("uuid") ? UUID.class : Long.class);
        if (entity.keys.equals("sequence")) {
            key.sequence(entity.name.toLowerCase(Locale.ROOT) + "_seq");
        } else if (entity.keys.equals("identity")) {
            key.identity();
        }
        e.attribute("kind", String.class).width(9).required();
        e.attribute("label", String.class).width(20).required();
        if (entity.versioned) {
            e.version("version");
        }
    }

    private static void declare(Value value, EOAttribute.Builder attribute) {
        if (value.type() == BigDecimal.class) {
            attribute.precision(value.size, value.scale);
        } else if (value.type() == String.class || value.type() == byte[].class) {
            if (value.large) {
                attribute.large();
            } else {
                attribute.width(value.size);
            }
        }
        if (value.required) {
            attribute.required();
        }
        if (value.byDefault != null) {
            attribute.defaultValue(value.byDefault);
        }
    }
}
