package eo.access;

import eo.control.EOGenericRecord;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a model says of one entity, before it is linked. {@link EOEntity.Builder} explains the settings. */
final class EntityDefinition {
    final String modelName;
    final String name;
    final Class<? extends EOGenericRecord> objectClass;
    final Supplier<? extends EOGenericRecord> constructor;
    final List<AttributeDefinition> attributes = new ArrayList<>();
    final List<ToOneDefinition> toOnes = new ArrayList<>();
    final List<ToManyDefinition> toManys = new ArrayList<>();
    final List<ManyToManyDefinition> manyToManys = new ArrayList<>();
    final List<TableIndex.Definition> indexes = new ArrayList<>();
    final List<FlattenedKey> flattened = new ArrayList<>();
    final Map<String, NamedFetch> fetches = new HashMap<>();
    final Map<String, String> inheritedColumns = new HashMap<>();
    List<String> sharedFetches = List.of();
    Map<String, Object> extras = Map.of();
    String table;
    boolean hasTable = true;
    boolean isAbstract;
    int batchSize;
    boolean readOnly;
    boolean uniqued = true;

    @Nullable
    String className;

    @Nullable
    String parent;

    @Nullable
    EOInheritance inheritance;

    @Nullable
    String restriction;

    @Nullable
    List<String> lockedKeys;

    /** An entity of generic records. */
    EntityDefinition(String modelName, String name) {
        this(modelName, name, EOGenericRecord.class, EOGenericRecord::new);
    }

    EntityDefinition(
            String modelName,
            String name,
            Class<? extends EOGenericRecord> objectClass,
            Supplier<? extends EOGenericRecord> constructor) {
        this.modelName = modelName;
        this.name = name;
        this.objectClass = objectClass;
        this.constructor = constructor;
        this.table = SqlNames.snakeCase(name);
        this.className = objectClass == EOGenericRecord.class ? null : objectClass.getName();
        this.isAbstract = Modifier.isAbstract(objectClass.getModifiers());
    }

    AttributeDefinition addAttribute(String key, Class<?> valueClass) {
        return added(attributes, new AttributeDefinition(key, valueClass));
    }

    ToOneDefinition addToOne(String key, String destination) {
        return added(toOnes, new ToOneDefinition(key, destination));
    }

    ToManyDefinition addToMany(String key, String destination, String inverse) {
        return added(toManys, new ToManyDefinition(key, destination, inverse));
    }

    ManyToManyDefinition addManyToMany(String key, String destination, String joinTable) {
        return added(manyToManys, new ManyToManyDefinition(key, destination, joinTable));
    }

    void addFlattened(String key, String path) {
        flattened.add(new FlattenedKey(key, path, true, Map.of()));
    }

    void addIndex(List<String> keys, boolean unique) {
        indexes.add(new TableIndex.Definition(keys, unique));
    }

    private static <T> T added(List<T> list, T item) {
        list.add(item);
        return item;
    }
}
