package eo.access;

import static java.util.Objects.requireNonNull;

import eo.control.EOAttributeDescription;
import eo.control.EOClassDescription;
import eo.control.EOFetchSpecification;
import eo.control.EOGenericRecord;
import eo.control.EOModelException;
import eo.control.EOPropertyDescription;
import eo.control.EOQualifier;
import eo.control.EOUsageException;
import eo.control.internal.Limits;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One kind of object, and its table. Immutable once its model is built. */
public final class EOEntity extends EOClassDescription {
    final String modelName;
    final Lineage lineage;
    final Map<String, FlattenedKeys.Definition> flattenedDefinitions = new LinkedHashMap<>();
    final Map<String, EONamedFetch> fetches;

    /** The names of the fetch specifications that fill the shared context. */
    final List<String> sharedFetches;

    /** What a bundle said that means nothing to us. */
    final Map<String, Object> extras;

    private final @Nullable String className;
    private final boolean isAbstract;
    private final int batchSize;
    private final String table;

    private final boolean readOnly;
    private final boolean uniqued;
    private final Class<? extends EOGenericRecord> objectClass;
    private final Supplier<? extends EOGenericRecord> constructor;

    // Filled while the model is linked, and published through its final fields.
    private final Map<String, EOPropertyDescription> properties = new HashMap<>();
    private List<EOAttribute> attributes = List.of();
    private List<EOAttribute> primaryKey = List.of();
    private List<EORelationship> toOnes = List.of();
    private List<EORelationship> toManys = List.of();
    private List<TableIndex> indexes = List.of();
    private List<TableIndex> uniqueKeys = List.of();
    private final Map<String, String> flattened = new LinkedHashMap<>();
    private boolean readBack;
    private List<EOEntity> overTable = List.of(this);
    private List<EOEntity> twins = List.of();

    EOEntity(Builder definition) {
        super(definition.name);
        this.modelName = definition.modelName;
        this.table = definition.table;
        this.sharedFetches = definition.sharedFetches;
        this.fetches = Collections.unmodifiableMap(new TreeMap<>(definition.fetches));
        this.extras = definition.extras;
        this.className = definition.className;
        this.isAbstract = definition.isAbstract;
        this.batchSize = definition.batchSize;
        this.lineage = new Lineage(this, definition);
        this.readOnly = definition.readOnly;
        this.uniqued = definition.uniqued;
        this.objectClass = definition.objectClass;
        this.constructor = definition.constructor;
    }

    /** Returns false if the name is taken. */
    boolean add(EOPropertyDescription property) {
        if (properties.putIfAbsent(property.name(), property) != null) {
            return false;
        }
        if (property instanceof EOAttribute attribute) {
            attributes = with(attributes, attribute);
            readBack |= attribute.readBack;
            primaryKey = attribute.isPrimaryKey() ? with(primaryKey, attribute) : primaryKey;
        } else if (property instanceof EORelationship relationship) {
            toManys = relationship.isKeyedByDestination() ? with(toManys, relationship) : toManys;
            toOnes = relationship.isKeyedByDestination() ? toOnes : with(toOnes, relationship);
        }
        return true;
    }

    void add(TableIndex index) {
        if (!indexes.contains(index) && !index.attributes().equals(primaryKey)) {
            indexes = with(indexes, index);
            uniqueKeys = index.unique() ? with(uniqueKeys, index) : uniqueKeys;
        }
    }

    void addFlattened(FlattenedKeys.Definition definition) {
        flattened.put(definition.key(), definition.path());
        flattenedDefinitions.put(definition.key(), definition);
    }

    @Override
    public boolean showsFlattenedKey(String key) {
        FlattenedKeys.Definition definition = flattenedDefinitions.get(key);
        return definition != null && definition.visible();
    }

    /** The attributes that have columns. */
    List<EOAttribute> storedAttributes() {
        return attributes.stream()
                .filter(attribute -> attribute.definition == null)
                .toList();
    }

    @Override
    public @Nullable EOEntity parentEntity() {
        return lineage.parent;
    }

    @Override
    public List<EOEntity> subEntities() {
        return lineage.children;
    }

    @Override
    protected Map<EOAttribute, Object> discriminators() {
        return lineage.discriminators;
    }

    @Override
    protected @Nullable EOQualifier restriction() {
        return lineage.restriction;
    }

    @Override
    protected boolean isWholeTable() {
        return !lineage.isMapped();
    }

    @Override
    protected int faultBatchSize() {
        return batchSize;
    }

    /** The class that the model names for its objects, whether or not that exists. Empty for generic records. */
    public Optional<String> className() {
        return Optional.ofNullable(className);
    }

    /** The {@code userInfo} of its bundle: texts, lists and maps. */
    public Map<String, Object> userInfo() {
        return Plist.userInfo(extras);
    }

    /** The names of its fetch specifications. */
    public Set<String> fetchSpecificationNames() {
        return fetches.keySet();
    }

    /**
     * The fetch specification of that name.
     *
     * @throws EOModelException if there is none
     */
    public EONamedFetch fetchSpecificationNamed(String name) {
        return EOModel.find(fetches, name, this + " has no fetch specification");
    }

    void shareTableWith(List<EOEntity> all) {
        overTable = all;
        EOEntity whole = lineage.whole;
        whole.twins = Stream.concat(whole.twins.stream(), all.stream().map(other -> other.lineage.whole.lineage.root()))
                .filter(root -> !root.equals(whole.lineage.root()))
                .distinct()
                .toList();
    }

    /** The plain entities and parts over this one's table, the widest first. */
    List<EOEntity> overTable() {
        return overTable;
    }

    /** The table's version, which may be an attribute of a twin alone. */
    @Nullable
    EOAttribute tableVersion() {
        return overTable.stream()
                .flatMap(entity -> entity.attributes.stream())
                .filter(EOAttribute::isVersion)
                .findFirst()
                .orElse(null);
    }

    @Override
    protected List<EOEntity> twins() {
        return twins;
    }

    @Override
    protected @Nullable EOAttribute counterpartOf(EOAttributeDescription twinAttribute) {
        String column = Names.folded(((EOAttribute) twinAttribute).columnName());
        return attributes.stream()
                .filter(attribute -> Names.folded(attribute.columnName()).equals(column))
                .findFirst()
                .orElse(null);
    }

    @Override
    protected boolean isUnique(Set<EOAttributeDescription> given) {
        return super.isUnique(given) || uniqueKeys.stream().anyMatch(key -> given.equals(Set.copyOf(key.attributes())));
    }

    @Override
    public boolean isReadOnly() {
        return readOnly;
    }

    @Override
    public boolean isUniqued() {
        return uniqued;
    }

    List<TableIndex> indexes() {
        return indexes;
    }

    List<TableIndex> uniqueKeys() {
        return uniqueKeys;
    }

    boolean isReadBack() {
        return readBack;
    }

    @Nullable
    EOAttribute identity() {
        return primaryKey.get(0).isMadeByInsertion() ? primaryKey.get(0) : null;
    }

    @Override
    public Map<String, String> flattenedKeyPaths() {
        return flattened.isEmpty() ? Map.of() : Collections.unmodifiableMap(flattened);
    }

    private static <T> List<T> with(List<T> list, T last) {
        return Stream.concat(list.stream(), Stream.of(last)).toList();
    }

    /** The name of the table, as the model spells it. With vertical inheritance, that of the entity's own attributes. */
    public String tableName() {
        return lineage.kind == EOInheritance.SINGLE_TABLE && lineage.parent != null
                ? lineage.parent.tableName()
                : table;
    }

    /** Whether a stack puts objects of this entity in its shared context. */
    public boolean isShared() {
        return !sharedFetches.isEmpty();
    }

    @Override
    public boolean isAbstractEntity() {
        return isAbstract;
    }

    @Override
    public List<EOAttribute> attributes() {
        return attributes;
    }

    @Override
    public List<EOAttribute> primaryKeyAttributes() {
        return primaryKey;
    }

    @Override
    public List<EORelationship> toOneRelationships() {
        return toOnes;
    }

    @Override
    public List<EORelationship> toManyRelationships() {
        return toManys;
    }

    @Override
    public Class<? extends EOGenericRecord> objectClass() {
        return classGiver().objectClass;
    }

    /** A sub-entity without a class of its own has its parent's. */
    private EOEntity classGiver() {
        return objectClass == EOGenericRecord.class && lineage.parent != null ? lineage.parent.classGiver() : this;
    }

    @Override
    protected EOGenericRecord newObject() {
        if (isAbstract) {
            throw new EOUsageException(this + " is abstract. Make an object of one of " + lineage.concrete + ".");
        }
        return classGiver().constructor.get();
    }

    @Override
    protected @Nullable EOPropertyDescription propertyNamed(String key) {
        return properties.get(key);
    }

    /** Defines one entity. Tables and columns default to the names in snake case: {@code unit_price}. */
    public static final class Builder {
        final String modelName;
        final String name;
        final Class<? extends EOGenericRecord> objectClass;
        final Supplier<? extends EOGenericRecord> constructor;
        final List<EOAttribute.Builder> attributes = new ArrayList<>();
        final List<EORelationship.ToOne> toOnes = new ArrayList<>();
        final List<EORelationship.ToMany> toManys = new ArrayList<>();
        final List<EORelationship.ManyToMany> manyToManys = new ArrayList<>();
        final List<TableIndex.Definition> indexes = new ArrayList<>();
        final List<FlattenedKeys.Definition> flattened = new ArrayList<>();
        final Map<String, EONamedFetch> fetches = new HashMap<>();
        final Map<String, String> inheritedColumns = new HashMap<>();
        List<String> sharedFetches = List.of();
        Map<String, Object> extras = Map.of();

        @Nullable
        String className;

        @Nullable
        String parent;

        @Nullable
        EOInheritance inheritance;

        @Nullable
        String restriction;

        boolean hasTable = true;
        boolean isAbstract;
        int batchSize;
        boolean readOnly;
        boolean uniqued = true;
        String table;

        @Nullable
        List<String> lockedKeys;

        Builder(
                String modelName,
                String name,
                Class<? extends EOGenericRecord> objectClass,
                Supplier<? extends EOGenericRecord> constructor) {
            this.modelName = modelName;
            this.name = name;
            this.objectClass = objectClass;
            this.constructor = requireNonNull(constructor);
            this.table = Names.snakeCase(name);
            this.className = objectClass == EOGenericRecord.class ? null : objectClass.getName();
            this.isAbstract = Modifier.isAbstract(objectClass.getModifiers());
        }

        /** Makes this a sub-entity. It has all its parent's keys, the primary key included. */
        public Builder inherits(String parentEntity, EOInheritance how) {
            this.parent = requireNonNull(parentEntity);
            this.inheritance = requireNonNull(how);
            return this;
        }

        /** Names an inherited attribute's column in this entity's own table, if it differs from the parent's. */
        public Builder inheritedColumn(String key, String columnName) {
            inheritedColumns.put(key, Names.checked(columnName));
            return this;
        }

        /** Takes only the rows that meet a qualifier on their own attributes. New objects get the values that it requires. */
        public Builder restrictedTo(String qualifierFormat) {
            this.restriction = requireNonNull(qualifierFormat);
            return this;
        }

        /** Gives the entity no objects of its own. */
        public Builder abstractEntity() {
            this.isAbstract = true;
            return this;
        }

        /** Makes the entity abstract, and leaves its attributes to the tables of its sub-entities. */
        public Builder withoutTable() {
            this.hasTable = false;
            return abstractEntity();
        }

        /** Loads at most this many of its faults together. */
        public Builder faultBatchSize(int objects) {
            this.batchSize = Limits.checkedBatchSize(objects);
            return this;
        }

        /** Keeps a query of this entity under a name. Its qualifier may have {@code $variables}. */
        public Builder fetchSpecification(String fetchName, EOFetchSpecification<?> specification) {
            fetches.put(fetchName, new EONamedFetch(specification, false, List.of(), Map.of()));
            return this;
        }

        /** Names the table, which other entities may show too. A plain name is folded as the database folds it; one in double quotes is not. */
        public Builder table(String tableName) {
            this.table = Names.checked(tableName);
            return this;
        }

        /** Makes a stack put all the entity's objects in its shared context when it starts. */
        public Builder shared() {
            this.sharedFetches = List.of("FetchAll");
            return this;
        }

        /** Refuses to insert, edit or delete the entity's objects. */
        public Builder readOnly() {
            this.readOnly = true;
            return this;
        }

        /** Makes the entity read-only, and each query of it return new objects that the context does not keep or refresh. */
        public Builder withoutUniquing() {
            this.uniqued = false;
            return readOnly();
        }

        /**
         * Adds the primary key, or the next part of a compound one. A lone {@code Integer}, {@code Long} or
         * {@code UUID} key is generated and hidden; the application sets any other.
         */
        public EOAttribute.Builder primaryKey(String key, Class<?> valueClass) {
            EOAttribute.Builder attribute = attribute(key, valueClass).required();
            attribute.primaryKey = true;
            return attribute;
        }

        /** Adds an attribute, which may be null unless it is made {@linkplain EOAttribute.Builder#required required}. */
        public EOAttribute.Builder attribute(String key, Class<?> valueClass) {
            return added(attributes, new EOAttribute.Builder(key, valueClass));
        }

        /** Adds an attribute of a class of your own. */
        public EOAttribute.Builder attribute(String key, EOConverter<?, ?> converter) {
            EOAttribute.Builder attribute = attribute(key, converter.valueClass());
            attribute.converter = converter;
            return attribute;
        }

        /** Adds a key that stands for a path: a flattened attribute or relationship. One through a to-many is read-only, unless that leads to a join entity. */
        public Builder flattened(String key, String keyPath) {
            flattened.add(new FlattenedKeys.Definition(key, keyPath, true, Map.of()));
            return this;
        }

        /** Says that no two rows have the same values of these attributes and to-ones. Saves are ordered to suit. */
        public Builder unique(String... keys) {
            indexes.add(new TableIndex.Definition(List.of(keys), true));
            return this;
        }

        /** Gives a new table an index on these attributes and to-ones. */
        public Builder index(String... keys) {
            indexes.add(new TableIndex.Definition(List.of(keys), false));
            return this;
        }

        /** Adds a {@code Long} counter that every update advances. Saves then check it alone, and not every column. */
        public EOAttribute.Builder version(String key) {
            return version(key, Long.class);
        }

        /** As {@link #version(String)}, for a {@code Short}, {@code Integer} or {@code Long} column. */
        public EOAttribute.Builder version(String key, Class<? extends Number> valueClass) {
            EOAttribute.Builder attribute = attribute(key, valueClass).required();
            attribute.version = true;
            return attribute;
        }

        /** Makes saves check only these attributes and to-ones. For the others, the last save wins. */
        public Builder lockOn(String... keys) {
            this.lockedKeys = List.of(keys);
            return this;
        }

        /** Adds a to-one. Its foreign key is a hidden attribute, {@code albumId} in {@code album_id} for {@code album}. */
        public EORelationship.ToOne toOne(String key, String destination) {
            return added(toOnes, new EORelationship.ToOne(key, destination));
        }

        /** Adds the to-many that mirrors a to-one of the destination. */
        public EORelationship.ToMany toMany(String key, String destination, String inverseToOne) {
            return added(toManys, new EORelationship.ToMany(key, destination, inverseToOne));
        }

        /** Adds the far end of a one-to-one: it mirrors a to-one of the destination, whose foreign key becomes unique. */
        public EORelationship.ToMany oneToOne(String key, String destination, String inverseToOne) {
            EORelationship.ToMany end = toMany(key, destination, inverseToOne);
            end.single = true;
            return end;
        }

        /** Adds a many-to-many. The destination gets its side by naming the same join table. */
        public EORelationship.ManyToMany manyToMany(String key, String destination, String joinTable) {
            return added(manyToManys, new EORelationship.ManyToMany(key, destination, Names.checked(joinTable)));
        }

        private static <T> T added(List<T> list, T item) {
            list.add(item);
            return item;
        }
    }
}
