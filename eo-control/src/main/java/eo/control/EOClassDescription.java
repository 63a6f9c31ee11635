package eo.control;

import static eo.control.ErrorAccess.ERRORS;
import static java.util.Objects.requireNonNull;

import eo.control.internal.Text;
import eo.control.internal.Values;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What contexts need to know of an entity. Immutable. The entities of a model are class descriptions, so there is
 * seldom a reason to extend this.
 */
public abstract class EOClassDescription {
    private final String name;

    /** Made at the first row, since a model is complete by then. Threads may each make one. */
    private @Nullable RowLayout layout;

    /** Takes the entity's name. */
    protected EOClassDescription(String name) {
        this.name = name;
    }

    /** The entity's name. */
    public final String name() {
        return name;
    }

    /** Every attribute, hidden ones too. Their indexes count up from 0; a sub-entity's own follow on from its parent's to-ones. */
    public abstract List<? extends EOAttributeDescription> attributes();

    /** The attributes of the primary key, in order. */
    public abstract List<? extends EOAttributeDescription> primaryKeyAttributes();

    /** The to-ones whose foreign key is here. Their indexes follow on from those of the attributes. */
    public abstract List<? extends EORelationshipDescription> toOneRelationships();

    /** The other relationships: to-manys, and the far ends of one-to-ones. Their indexes count up from 0. */
    public abstract List<? extends EORelationshipDescription> toManyRelationships();

    /** The class of this entity's objects. */
    public abstract Class<? extends EOGenericRecord> objectClass();

    /** Makes an object that belongs to no context yet. */
    protected abstract EOGenericRecord newObject();

    /** The attribute or relationship of that name, hidden or not, or null. */
    protected abstract @Nullable EOPropertyDescription propertyNamed(String key);

    /** The flattened attributes and relationships: keys that stand for key paths. */
    public abstract Map<String, String> flattenedKeyPaths();

    /** The entity that this one inherits from. It has the same property descriptions, and they come first. */
    public @Nullable EOClassDescription parentEntity() {
        return null;
    }

    /** The entities that inherit directly from this one. */
    public List<? extends EOClassDescription> subEntities() {
        return List.of();
    }

    /** Whether the entity only has sub-entities, and no objects of its own. */
    public boolean isAbstractEntity() {
        return false;
    }

    /** The values that mark a row as this entity's. New objects start with them, and they cannot change. */
    protected Map<? extends EOAttributeDescription, Object> discriminators() {
        return Map.of();
    }

    /**
     * What a row of the table has to meet to be one of this entity's, or null. It uses the row's own attributes.
     *
     * @since 1.1
     */
    protected @Nullable EOQualifier restriction() {
        return null;
    }

    /** How many faults fire together at most, or 0 for as many as the context allows. */
    protected int faultBatchSize() {
        return 0;
    }

    /** Whether objects show a flattened key. Qualifiers and orderings can use the others too. */
    public boolean showsFlattenedKey(String key) {
        return flattenedKeyPaths().containsKey(key);
    }

    final EOClassDescription root() {
        EOClassDescription parent = parentEntity();
        return parent == null ? this : parent.root();
    }

    /** The name in this entity's global IDs. */
    final String rootName() {
        return root().name;
    }

    final boolean isKindOf(EOClassDescription other) {
        EOClassDescription parent = parentEntity();
        return equals(other) || (parent != null && parent.isKindOf(other));
    }

    /** Whether only its row can tell which entity an ID stands for. */
    final boolean isInHierarchy() {
        return parentEntity() != null || !subEntities().isEmpty();
    }

    /** Whether every row that a to-one to this entity can point at is one of its objects. */
    protected boolean isWholeTable() {
        return !isInHierarchy();
    }

    final Stream<EOClassDescription> withDescendants() {
        return Stream.concat(Stream.of(this), subEntities().stream().flatMap(EOClassDescription::withDescendants));
    }

    final boolean has(EOPropertyDescription property) {
        return property.equals(propertyNamed(property.name()));
    }

    /** Whether objects can be neither inserted, edited nor deleted. */
    public boolean isReadOnly() {
        return false;
    }

    /** Whether a context keeps one instance per row. If not, each query makes new objects, which it does not track. */
    public boolean isUniqued() {
        return true;
    }

    /** Whether no two rows agree on all of these attributes. */
    protected boolean isUnique(Set<EOAttributeDescription> attributes) {
        return attributes.equals(Set.copyOf(primaryKeyAttributes()));
    }

    /** The other entities that show the same stored rows, under the same key. */
    protected List<? extends EOClassDescription> twins() {
        return List.of();
    }

    final Stream<EOClassDescription> withTwins() {
        return Stream.concat(Stream.of(this), twins().stream());
    }

    /** This entity's attribute for the stored value that a twin's attribute shows, if it has one. */
    protected @Nullable EOAttributeDescription counterpartOf(EOAttributeDescription twinAttribute) {
        return null;
    }

    final void checkWritable() {
        if (isReadOnly()) {
            throw new EOUsageException(name + " is read-only in the model, so its rows cannot be changed through it.");
        }
    }

    final boolean isKeyedByInsertion() {
        return primaryKeyAttributes().get(0).isMadeByInsertion();
    }

    final RowLayout layout() {
        RowLayout known = layout;
        if (known == null) {
            known = new RowLayout(this);
            layout = known;
        }
        return known;
    }

    final int slotCount() {
        return layout().slots.length;
    }

    /** The attribute or to-one that a snapshot keeps at this index. */
    final EOPropertyDescription slot(int index) {
        return layout().slots[index];
    }

    final @Nullable EOAttributeDescription versionAttribute() {
        return layout().version;
    }

    /** Whether a to-one has the attribute among its columns. */
    final boolean isForeignKey(EOAttributeDescription attribute) {
        return toOneRelationships().stream()
                .anyMatch(toOne -> toOne.foreignKeyAttributes().contains(attribute));
    }

    /** Whether somebody else's change of an attribute or a to-one is a conflict. */
    final boolean isChecked(EOPropertyDescription property) {
        return versionAttribute() != null
                || Rows.columnsOf(property).stream().anyMatch(EOAttributeDescription::isUsedForLocking);
    }

    final ForeignKey foreignKey(EORelationshipDescription toOne) {
        return requireNonNull(layout().links[toOne.index()]);
    }

    /** Whether all of the to-one's foreign key is in the primary key. */
    final boolean isIdentifiedBy(EORelationshipDescription toOne) {
        return foreignKey(toOne).identifies;
    }

    /** Whether a row is nothing but a link between two others. */
    final boolean isJoin() {
        return layout().isJoin;
    }

    /** Whether the ID has this entity's name, and values of the kinds that its key has. */
    final boolean canHave(EOGlobalID id) {
        List<? extends EOAttributeDescription> key = primaryKeyAttributes();
        if (id.isWholeNumber()) {
            return key.size() == 1
                    && Number.class.isAssignableFrom(key.get(0).valueClass())
                    && id.entityName().equals(rootName());
        }
        List<Object> values = id.keyValues();
        boolean fits = id.entityName().equals(rootName()) && (id.isTemporary() || values.size() == key.size());
        for (int i = 0; fits && i < values.size(); i++) {
            Class<?> type = key.get(i).valueClass();
            fits = type.isInstance(values.get(i))
                    || (values.get(i) instanceof Number && Number.class.isAssignableFrom(type));
        }
        return fits;
    }

    /** The ID for a key as users give it: one value, a list, or a map by attribute name. */
    final EOGlobalID globalIDForKey(Object key) {
        if (key instanceof Number number) {
            return Values.isWhole(number)
                    ? EOGlobalID.ofWhole(rootName(), number.longValue())
                    : EOGlobalID.of(rootName(), key);
        }
        if (!(key instanceof Map<?, ?> byName)) {
            return key instanceof List<?> values
                    ? EOGlobalID.of(rootName(), values.toArray())
                    : EOGlobalID.of(rootName(), key);
        }
        Object[] values = primaryKeyAttributes().stream()
                .map(part -> byName.get(part.name()))
                .filter(Objects::nonNull)
                .toArray();
        if (values.length != primaryKeyAttributes().size() || values.length != byName.size()) {
            throw new EOUsageException(
                    "A key of " + name + " has one value for each of " + primaryKeyAttributes() + ".");
        }
        return EOGlobalID.of(rootName(), values);
    }

    final Stream<EOPropertyDescription> properties() {
        return Stream.of(attributes(), toOneRelationships(), toManyRelationships())
                .flatMap(List::stream);
    }

    /** The property that objects show under this key. */
    final EOPropertyDescription classProperty(String key) {
        EOPropertyDescription property = propertyNamed(key);
        if (property == null || !property.isClassProperty()) {
            throw unknownKey(key, false, key, 0);
        }
        return property;
    }

    final EOUnknownKeyException unknownKey(String key, boolean hiddenAllowed, String text, int position) {
        List<String> valid = Stream.concat(
                        properties()
                                .filter(property -> hiddenAllowed || property.isClassProperty())
                                .map(EOPropertyDescription::name),
                        flattenedKeyPaths().keySet().stream()
                                .filter(flattened -> hiddenAllowed || showsFlattenedKey(flattened)))
                .toList();
        String message = propertyNamed(key) != null || flattenedKeyPaths().containsKey(key)
                ? name + "." + key + " is hidden from objects. Use globalID() or a relationship, or make it visible in"
                        + " the model."
                : name + " has no key " + Text.quote(key) + "." + Text.suggestion(key, valid);
        if (key.contains(".")) {
            message = Text.quote(key) + " is a key path. Use valueForKeyPath or takeValueForKeyPath.";
        } else if (showsFlattenedKey(key)) {
            message = name + "." + key + " is flattened. Link the objects along "
                    + flattenedKeyPaths().get(key) + ".";
        }
        String place = text.equals(key) ? "" : Text.pointAt(text, position);
        return ERRORS.unknownKey(message + place, key, Text.nearest(key, valid).orElse(null), position);
    }

    @Override
    public String toString() {
        return name;
    }
}
