package eo.access;

import eo.access.internal.model.AttributeDefinition;
import eo.access.internal.model.AttributeMapping;
import eo.access.internal.model.ColumnDefault;
import eo.access.internal.model.Extras;
import eo.access.internal.model.KeySource;
import eo.access.internal.model.SqlNames;
import eo.access.internal.type.ColumnType;
import eo.control.EOAttributeDescription;
import eo.control.internal.Values;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One column of an entity. Immutable. An entity's builder defines it, and the built model describes it.
 *
 * <pre>{@code
 * EOModel model = EOModel.builder("Shop")
 *     .entity("Track", e -> {
 *         e.primaryKey("trackId", Integer.class);
 *         e.attribute("name", String.class).width(200).required();
 *         e.attribute("unitPrice", BigDecimal.class).precision(10, 2).required();
 *     })
 *     .build();
 * for (EOAttribute attribute : model.entityNamed("Track").attributes()) {
 *     System.out.println(attribute.columnName()); // track_id, name, unit_price
 * }
 * }</pre>
 */
public final class EOAttribute extends EOAttributeDescription {
    final AttributeMapping mapping;

    // The mapping's, at hand for each value that is read or written.
    final ColumnType type;
    final boolean converts;
    private final boolean mutable;
    private final boolean readOnly;
    private final boolean required;
    private final boolean version;

    EOAttribute(AttributeMapping mapping, int index) {
        super(mapping.name, index, mapping.visible);
        this.mapping = mapping;
        this.type = mapping.type;
        this.converts = mapping.converts;
        this.mutable = mapping.hasMutableValues();
        this.readOnly = mapping.readOnly || mapping.onlyInserted;
        this.required = mapping.required;
        this.version = mapping.version;
    }

    /** The class as the model spells it, which may be one that was not found. */
    public String valueClassName() {
        return mapping.valueClassName();
    }

    /** The {@code userInfo} of its bundle: texts, lists and maps. */
    public Map<String, Object> userInfo() {
        return Extras.userInfo(mapping.extras);
    }

    @Override
    public boolean isReadOnly() {
        return readOnly;
    }

    /**
     * {@inheritDoc}
     *
     * @since 1.1
     */
    @Override
    public boolean hasDefault() {
        return mapping.hasDefault;
    }

    /**
     * {@inheritDoc}
     *
     * @since 1.1
     */
    @Override
    public boolean isKeptByStore() {
        return mapping.kept;
    }

    /**
     * {@inheritDoc}
     *
     * @since 1.1
     */
    @Override
    protected boolean isReadBack() {
        return mapping.readOnly || mapping.kept || mapping.isChangedByDatabase();
    }

    /**
     * {@inheritDoc}
     *
     * @since 1.1
     */
    @Override
    public boolean isInsertable() {
        return !mapping.readOnly;
    }

    /** The name of the column, as the model spells it. */
    public String columnName() {
        return mapping.column;
    }

    @Override
    public Class<?> valueClass() {
        return mapping.valueClass;
    }

    @Override
    public boolean allowsNull() {
        return !required;
    }

    @Override
    public boolean isUsedForLocking() {
        return mapping.usedForLocking;
    }

    @Override
    public boolean isVersion() {
        return version;
    }

    @Override
    public boolean isGenerated() {
        return mapping.keySource != KeySource.APPLICATION;
    }

    @Override
    public boolean isMadeByInsertion() {
        return mapping.keySource == KeySource.IDENTITY;
    }

    /**
     * {@inheritDoc} Only its converter knows how to make another value of a user's class.
     *
     * @since 1.1
     */
    @Override
    protected Object copyOf(Object value) {
        return mutable && valueClass().isInstance(value)
                ? mapping.load(super.copyOf(mapping.store(value)))
                : super.copyOf(value);
    }

    /**
     * {@inheritDoc}
     *
     * @since 1.1
     */
    @Override
    protected boolean hasConverter() {
        return mapping.converter != null;
    }

    @Override
    protected Object storedForm(Object value) {
        return converts ? mapping.store(value) : value;
    }

    @Override
    protected @Nullable String problemWith(Object value) {
        return mapping.problemWith(value);
    }

    /** Defines one attribute. */
    public static final class Builder {
        private final AttributeDefinition definition;

        Builder(AttributeDefinition definition) {
            this.definition = definition;
        }

        /** Names the column. */
        public Builder column(String columnName) {
            definition.column = SqlNames.checked(columnName);
            return this;
        }

        /** Limits a text to so many characters, or a {@code byte[]} to so many bytes. */
        public Builder width(int limit) {
            if (limit < 1) {
                throw new IllegalArgumentException(
                        "The width of " + definition.name + " must be positive, but is " + limit + ".");
            }
            definition.width = limit;
            return this;
        }

        /** Gives a {@code BigDecimal} its digits in all, and after the point. A new table otherwise has 38 and 10. */
        public Builder precision(int digits, int afterThePoint) {
            if (digits < 1 || afterThePoint < 0 || afterThePoint > digits) {
                throw new IllegalArgumentException(definition.name + " cannot have " + afterThePoint + " of " + digits
                        + " digits after the point.");
            }
            definition.precision = digits;
            definition.scale = afterThePoint;
            return this;
        }

        /** Gives text or bytes the database's column type for large objects. */
        public Builder large() {
            definition.large = true;
            return this;
        }

        /** Reads the row back after each write, for a column that a trigger or the database itself changes. */
        public Builder readBack() {
            definition.readBack = true;
            return this;
        }

        /**
         * Says that the database keeps the value up to date, as it may a change stamp or a total. It is read back, and a
         * save checks it only if it sets it.
         *
         * @since 1.1
         */
        public Builder keptByDatabase() {
            definition.kept = true;
            return this;
        }

        /**
         * Gives the column a default. A new object that never sets the attribute shows it after the save.
         *
         * @since 1.1
         */
        public Builder defaultValue(Object value) {
            Object converted = Values.convert(value, definition.valueClass);
            if (converted == null) {
                throw new IllegalArgumentException(
                        "The default of " + definition.name + " is no " + definition.valueClass.getSimpleName() + ".");
            }
            definition.columnDefault = ColumnDefault.of(converted);
            return this;
        }

        /**
         * As {@link #defaultValue}, for one that the database computes. {@code current_timestamp} and
         * {@code gen_random_uuid()} work on every database. Any other SQL is used as it is.
         *
         * @since 1.1
         */
        public Builder defaultSql(String sql) {
            if (sql.isBlank()) {
                throw new IllegalArgumentException("The default of " + definition.name + " cannot be blank SQL.");
            }
            definition.columnDefault = ColumnDefault.computedBy(sql);
            return this;
        }

        /**
         * As {@link #defaultValue}, for an existing column whose default, or trigger, only the database knows.
         *
         * @since 1.1
         */
        public Builder databaseDefault() {
            definition.columnDefault = ColumnDefault.UNKNOWN;
            return this;
        }

        /** Reads text without its trailing blanks, as a {@code CHAR} column needs. */
        public Builder trimmed() {
            definition.trimmed = true;
            return this;
        }

        /** Never writes the column, and reads it back after each write of its row. */
        public Builder readOnly() {
            definition.readOnly = true;
            return this;
        }

        /** Has the database compute the value, with SQL in which the names of attributes stand for their columns. */
        public Builder derived(String sql) {
            definition.derivation = SqlNames.checked(sql);
            return this;
        }

        /** Wraps the column in SQL when it is read, and the value when it is written. {@code %P} stands for either. */
        public Builder formats(@Nullable String read, @Nullable String write) {
            definition.readFormat = read;
            definition.writeFormat = write;
            return this;
        }

        /** Refuses null at the save. */
        public Builder required() {
            definition.required = true;
            return this;
        }

        /** Lets objects show a generated key. */
        public Builder visible() {
            definition.visible = true;
            return this;
        }

        /** Keeps the attribute from objects. Qualifiers and orderings can still use it. */
        public Builder hidden() {
            definition.visible = false;
            return this;
        }

        /** Makes the application set this primary key, which would otherwise be generated. */
        public Builder assigned() {
            definition.keySource = KeySource.APPLICATION;
            return this;
        }

        /** Takes this primary key, or this part of one, from a sequence, many values at a time. The sequence may have any increment. */
        public Builder sequence(String sequenceName) {
            definition.useSequence(SqlNames.checked(sequenceName));
            return this;
        }

        /** Lets the database make this primary key, or this part of one, as it inserts the row: an identity or auto-increment column. */
        public Builder identity() {
            definition.keySource = KeySource.IDENTITY;
            return this;
        }
    }
}
