package eo.access;

import static java.util.Objects.requireNonNull;

import eo.control.EODeleteRule;
import eo.control.EORelationshipDescription;
import eo.control.internal.Limits;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A link from one entity to another. Immutable once its model is built. */
public final class EORelationship extends EORelationshipDescription {
    private final EOEntity destination;
    private final List<EOAttribute> foreignKey;
    private final List<EORelationship> flattenedPath;
    private final Rules rules;

    /** What a bundle said that means nothing to us. */
    final Map<String, Object> extras;

    /** How a relationship behaves. An owner takes what it owns with it, unless another rule is given. */
    private record Rules(
            boolean toMany,
            boolean mandatory,
            boolean owns,
            @Nullable EODeleteRule deleteRule,
            boolean propagatesKey,
            boolean constrained,
            int batchSize) {}

    // Set while the model is linked.
    private @Nullable EORelationship inverse;
    private @Nullable EOAttribute position;

    /** A to-one has a foreign key, a many-to-many has a path, and a plain to-many has neither. */
    private EORelationship(
            String name,
            int index,
            boolean visible,
            EOEntity destination,
            List<EOAttribute> foreignKey,
            List<EORelationship> flattenedPath,
            Rules rules,
            Map<String, Object> extras) {
        super(name, index, visible);
        this.destination = destination;
        this.foreignKey = foreignKey;
        this.flattenedPath = flattenedPath;
        this.rules = rules;
        this.extras = extras;
    }

    static EORelationship toOne(ToOne given, int index, EOEntity destination, List<EOAttribute> foreignKey) {
        boolean mandatory =
                given.required || (given.constrained && foreignKey.stream().noneMatch(EOAttribute::allowsNull));
        return new EORelationship(
                given.name,
                index,
                given.visible,
                destination,
                foreignKey,
                List.of(),
                new Rules(false, mandatory, given.owns, given.deleteRule, false, given.constrained, 0),
                given.extras);
    }

    static EORelationship toMany(ToMany given, int index, EOEntity destination) {
        return new EORelationship(
                given.name,
                index,
                given.visible,
                destination,
                List.of(),
                List.of(),
                new Rules(
                        !given.single,
                        given.required,
                        given.owns,
                        given.deleteRule,
                        given.propagatesKey,
                        false,
                        given.batchSize),
                given.extras);
    }

    static EORelationship manyToMany(
            FlattenedKeys.Definition given, int index, EORelationship joins, EORelationship far) {
        return new EORelationship(
                given.key(),
                index,
                given.visible(),
                far.destination(),
                List.of(),
                List.of(joins, far),
                new Rules(true, false, false, null, false, false, 0),
                given.extras());
    }

    /** False for a to-one that is there only so that a bundle's to-many has an inverse. */
    boolean isConstrained() {
        return rules.constrained();
    }

    boolean propagatesPrimaryKey() {
        return rules.propagatesKey();
    }

    @Override
    protected int faultBatchSize() {
        return rules.batchSize();
    }

    /** The {@code userInfo} of its bundle: texts, lists and maps. */
    public Map<String, Object> userInfo() {
        return Plist.userInfo(extras);
    }

    void orderBy(EOAttribute attribute) {
        position = attribute;
    }

    @Override
    public @Nullable EOAttribute positionAttribute() {
        return position;
    }

    void pairWith(EORelationship other) {
        inverse = other;
        other.inverse = this;
    }

    @Override
    public EOEntity destination() {
        return destination;
    }

    @Override
    public boolean isToMany() {
        return rules.toMany();
    }

    @Override
    public boolean ownsDestination() {
        return rules.owns();
    }

    @Override
    public @Nullable EORelationship inverse() {
        return inverse;
    }

    @Override
    public List<EOAttribute> foreignKeyAttributes() {
        return foreignKey;
    }

    @Override
    public List<EORelationship> flattenedPath() {
        return flattenedPath;
    }

    @Override
    public boolean isMandatory() {
        return rules.mandatory();
    }

    @Override
    public EODeleteRule deleteRule() {
        return Objects.requireNonNullElse(
                rules.deleteRule(), rules.owns() ? EODeleteRule.CASCADE : EODeleteRule.NULLIFY);
    }

    /** Defines a to-one. */
    public static final class ToOne {
        final String name;
        final String destination;
        List<String> columns = List.of();
        List<String> foreignKey = List.of();

        @Nullable
        String position;

        @Nullable
        EODeleteRule deleteRule;

        boolean owns;
        boolean required;
        boolean primaryKey;
        boolean visible = true;
        boolean constrained = true;
        Map<String, Object> extras = Map.of();

        ToOne(String name, String destination) {
            this.name = name;
            this.destination = requireNonNull(destination);
        }

        /** Names the foreign key's column; one for each part of the destination's key. */
        public ToOne column(String... columnNames) {
            this.columns = Arrays.stream(columnNames).map(Names::checked).toList();
            return this;
        }

        /** Uses attributes that the entity declares as the foreign key, in place of hidden ones. */
        public ToOne foreignKey(String... attributeNames) {
            this.foreignKey = List.of(attributeNames);
            return this;
        }

        /** Keeps it from objects. Qualifiers and flattened keys can still use it. */
        public ToOne hidden() {
            this.visible = false;
            return this;
        }

        /** Refuses a save while the to-one is not set. */
        public ToOne required() {
            this.required = true;
            return this;
        }

        /** Makes the hidden foreign key part of the primary key, after the parts declared as attributes. */
        public ToOne inPrimaryKey() {
            this.primaryKey = true;
            return required();
        }

        /** Deletes a destination at the save once it has been replaced, or its source deleted. */
        public ToOne ownsDestination() {
            this.owns = true;
            return this;
        }

        /** Says what deleting the source does to the destination. */
        public ToOne deleteRule(EODeleteRule rule) {
            this.deleteRule = requireNonNull(rule);
            return this;
        }
    }

    /** Defines a to-many, or the far end of a one-to-one. */
    public static final class ToMany {
        final String name;
        final String destination;
        final String inverse;

        @Nullable
        EODeleteRule deleteRule;

        boolean single;
        boolean required;
        boolean owns;
        boolean propagatesKey;
        boolean visible = true;
        int batchSize;
        Map<String, Object> extras = Map.of();

        ToMany(String name, String destination, String inverse) {
            this.name = name;
            this.destination = requireNonNull(destination);
            this.inverse = requireNonNull(inverse);
        }

        /** Refuses a save that leaves the source without a member. */
        public ToMany required() {
            this.required = true;
            return this;
        }

        /** Keeps it from objects. Qualifiers and flattened keys can still use it. */
        public ToMany hidden() {
            this.visible = false;
            return this;
        }

        /** Loads the lists of at most this many objects together. */
        public ToMany faultBatchSize(int objects) {
            this.batchSize = Limits.checkedBatchSize(objects);
            return this;
        }

        /** Deletes a member at the save once it has been removed and has no other owner, or its source is deleted. */
        public ToMany ownsDestination() {
            this.owns = true;
            return this;
        }

        /** Gives each member the source's key, as its own or as the last part of it. The source then owns it. */
        public ToMany propagatesPrimaryKey() {
            this.propagatesKey = true;
            return ownsDestination();
        }

        /** Says what deleting the source does to the members. */
        public ToMany deleteRule(EODeleteRule rule) {
            this.deleteRule = requireNonNull(rule);
            return this;
        }
    }

    /** Defines a many-to-many. Deleting an object at either end deletes its join rows. */
    public static final class ManyToMany {
        final String name;
        final String destination;
        final String joinTable;

        @Nullable
        String positionColumn;

        boolean uniquePositions;
        boolean required;
        List<String> columns = List.of();

        ManyToMany(String name, String destination, String joinTable) {
            this.name = name;
            this.destination = requireNonNull(destination);
            this.joinTable = joinTable;
        }

        /** Names the join table's columns. Each is otherwise its entity's table followed by {@code _id}. */
        public ManyToMany columns(String toSource, String toDestination) {
            this.columns = List.of(Names.checked(toSource), Names.checked(toDestination));
            return this;
        }

        /** Keeps this side's members in order, by a column of the join table that counts from 0. Only one side can be ordered. */
        public ManyToMany orderedBy(String column) {
            this.positionColumn = Names.checked(column);
            return this;
        }

        /** Says that the join table has a unique key on the source and the position. The position must then allow null. */
        public ManyToMany uniquePositions() {
            this.uniquePositions = true;
            return this;
        }

        /** Refuses a save that leaves the source without a member. */
        public ManyToMany required() {
            this.required = true;
            return this;
        }
    }
}
