package eo.access;

import static java.util.Objects.requireNonNull;

import eo.control.EOAttributeDescription;
import eo.control.EOModelException;
import eo.control.internal.Values;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One column of an entity. Immutable. */
public final class EOAttribute extends EOAttributeDescription {
    /** Where a primary key's values come from. */
    enum KeySource {
        APPLICATION,
        KEY_TABLE,
        SEQUENCE,
        IDENTITY,
        RANDOM_UUID
    }

    /** What the attribute does for its entity. That depends on the other attributes, so the linker works it out. */
    record Role(String entityName, boolean visible, KeySource keySource, boolean usedForLocking) {}

    final ValueMapping mapping;

    /** The width or the precision, or 0 if the model gives none. */
    final int size;

    final int scale;
    final boolean large;
    final boolean readBack;
    final @Nullable String sequence;

    final boolean trimmed;
    final @Nullable EOConverter<?, ?> converter;

    /** The SQL of a derived attribute, which has no column. */
    final @Nullable String definition;

    final @Nullable String readFormat;
    final @Nullable String writeFormat;

    /** What a bundle said that means nothing to us. */
    final Map<String, Object> extras;

    // The mapping's, at hand for each value that is read or written.
    private final ColumnType type;
    private final boolean converts;
    private final boolean mutable;

    private final boolean readOnly;
    private final String column;
    private final boolean required;
    private final boolean primaryKey;
    private final boolean version;
    private final Role role;

    EOAttribute(Builder definition, int index, ValueMapping mapping, Role role) {
        super(definition.name, index, role.visible());
        this.mapping = mapping;
        this.type = mapping.type();
        this.converts = !mapping.converters().isEmpty();
        this.mutable = converts && Mutability.mayChange(mapping.valueClass());
        this.size = Math.max(definition.width, definition.precision);
        this.scale = definition.scale;
        this.large = definition.large;
        this.readOnly = definition.readOnly || definition.definition != null;
        this.readBack =
                definition.readBack || readOnly || definition.readFormat != null || definition.writeFormat != null;
        this.trimmed = definition.trimmed;
        this.converter = definition.converter;
        this.definition = definition.definition;
        this.readFormat = definition.readFormat;
        this.writeFormat = definition.writeFormat;
        this.extras = definition.extras;
        this.sequence = definition.sequence;
        this.column = definition.column;
        this.required = definition.required;
        this.primaryKey = definition.primaryKey;
        this.version = definition.version;
        this.role = role;
    }

    /** The same attribute in one table of a hierarchy. Only the first table can make the key. */
    EOAttribute(EOAttribute whole, int index, String column, boolean inFirstTable) {
        this(
                whole.definedAgain().column(column),
                index,
                whole.mapping,
                new Role(
                        whole.role.entityName(),
                        true,
                        inFirstTable ? whole.keySource() : KeySource.APPLICATION,
                        whole.isUsedForLocking()));
    }

    private Builder definedAgain() {
        Builder copy = new Builder(name(), valueClass());
        copy.width = size;
        copy.scale = scale;
        copy.large = large;
        copy.readBack = readBack;
        copy.readOnly = readOnly;
        copy.trimmed = trimmed;
        copy.definition = definition;
        copy.readFormat = readFormat;
        copy.writeFormat = writeFormat;
        copy.required = required;
        copy.primaryKey = primaryKey;
        copy.version = version;
        return copy;
    }

    /** The class as the model spells it, which may be one that was not found. */
    public String valueClassName() {
        return String.valueOf(extras.getOrDefault("valueClassName", valueClass().getName()));
    }

    /** The {@code userInfo} of its bundle: texts, lists and maps. */
    public Map<String, Object> userInfo() {
        return Plist.userInfo(extras);
    }

    @Override
    public boolean isReadOnly() {
        return readOnly;
    }

    /** The name of the column, as the model spells it. */
    public String columnName() {
        return column;
    }

    ColumnType type() {
        return type;
    }

    KeySource keySource() {
        return role.keySource();
    }

    boolean isPrimaryKey() {
        return primaryKey;
    }

    @Override
    public Class<?> valueClass() {
        return mapping.valueClass();
    }

    @Override
    public boolean allowsNull() {
        return !required;
    }

    @Override
    public boolean isUsedForLocking() {
        return role.usedForLocking();
    }

    @Override
    public boolean isVersion() {
        return version;
    }

    @Override
    public boolean isGenerated() {
        return keySource() != KeySource.APPLICATION;
    }

    @Override
    public boolean isMadeByInsertion() {
        return keySource() == KeySource.IDENTITY;
    }

    /** Only its converter knows how to make another value of a user's class. */
    @Override
    protected Object copyOf(Object value) {
        return mutable && valueClass().isInstance(value)
                ? mapping.load(super.copyOf(mapping.store(value)))
                : super.copyOf(value);
    }

    @Override
    protected Object storedForm(Object value) {
        return converts ? mapping.store(value) : value;
    }

    @Nullable
    Object read(Dialect dialect, ResultSet row, int position) throws SQLException {
        Object stored = dialect.read(type, row, position);
        if (!converts) {
            return stored;
        }
        try {
            return stored == null ? null : mapping.load(stored);
        } catch (RuntimeException e) {
            // The converter's own message may hold the value.
            throw new EOModelException("A stored value of " + role.entityName() + "." + name() + " is no "
                    + valueClass().getSimpleName() + " (" + e.getClass().getName()
                    + "). Correct the row or the model.");
        }
    }

    @Override
    protected @Nullable String problemWith(Object given) {
        Object value = storedForm(given);
        if (size == 0) {
            return null;
        } else if (value instanceof String text
                && text.length() > size
                && text.codePointCount(0, text.length()) > size) {
            return "is longer than " + size + " characters";
        } else if (value instanceof byte[] bytes && bytes.length > size) {
            return "is longer than " + size + " bytes";
        } else if (value instanceof BigDecimal number
                && (Values.decimal(number) == null
                        || number.setScale(scale, RoundingMode.HALF_UP).precision() > size)) {
            return "has more than " + (size - scale) + " digits before the point";
        }
        return null;
    }

    /** Defines one attribute. */
    public static final class Builder {
        String name;
        final Class<?> valueClass;
        String column;
        int width;
        int precision;
        int scale;
        boolean required;
        boolean primaryKey;
        boolean version;
        boolean large;
        boolean readBack;

        @Nullable
        KeySource keySource;

        @Nullable
        String sequence;

        @Nullable
        EOConverter<?, ?> converter;

        @Nullable
        Boolean visible;

        boolean trimmed;
        boolean readOnly;

        /** For a bundle's key of another number class, which WebObjects counts up too. */
        boolean countsAsKey;

        @Nullable
        String definition;

        @Nullable
        String readFormat;

        @Nullable
        String writeFormat;

        Map<String, Object> extras = Map.of();

        Builder(String name, Class<?> valueClass) {
            this.name = name;
            this.valueClass = requireNonNull(valueClass);
            this.column = Names.snakeCase(name);
        }

        /** Names the column. */
        public Builder column(String columnName) {
            this.column = Names.checked(columnName);
            return this;
        }

        /** Limits a text to so many characters, or a {@code byte[]} to so many bytes. */
        public Builder width(int limit) {
            if (limit < 1) {
                throw new IllegalArgumentException("The width of " + name + " must be positive, but is " + limit + ".");
            }
            this.width = limit;
            return this;
        }

        /** Gives a {@code BigDecimal} its digits in all, and after the point. A new table otherwise has 38 and 10. */
        public Builder precision(int digits, int afterThePoint) {
            if (digits < 1 || afterThePoint < 0 || afterThePoint > digits) {
                throw new IllegalArgumentException(
                        name + " cannot have " + afterThePoint + " of " + digits + " digits after the point.");
            }
            this.precision = digits;
            this.scale = afterThePoint;
            return this;
        }

        /** Gives text or bytes the database's column type for large objects. */
        public Builder large() {
            this.large = true;
            return this;
        }

        /** Reads the row back after each write, for a column that a trigger or the database itself changes. */
        public Builder readBack() {
            this.readBack = true;
            return this;
        }

        /** Reads text without its trailing blanks, as a {@code CHAR} column needs. */
        public Builder trimmed() {
            this.trimmed = true;
            return this;
        }

        /** Never writes the column, and reads it back after each write of its row. */
        public Builder readOnly() {
            this.readOnly = true;
            return this;
        }

        /** Has the database compute the value, with SQL in which the names of attributes stand for their columns. */
        public Builder derived(String sql) {
            this.definition = Names.checked(sql);
            return this;
        }

        /** Wraps the column in SQL when it is read, and the value when it is written. {@code %P} stands for either. */
        public Builder formats(@Nullable String read, @Nullable String write) {
            this.readFormat = read;
            this.writeFormat = write;
            return this;
        }

        /** Refuses null at the save. */
        public Builder required() {
            this.required = true;
            return this;
        }

        /** Lets objects show a generated key. */
        public Builder visible() {
            this.visible = true;
            return this;
        }

        /** Keeps the attribute from objects. Qualifiers and orderings can still use it. */
        public Builder hidden() {
            this.visible = false;
            return this;
        }

        /** Makes the application set this primary key, which would otherwise be generated. */
        public Builder assigned() {
            this.keySource = KeySource.APPLICATION;
            return this;
        }

        /** Takes this primary key from a sequence, many values at a time. The sequence may have any increment. */
        public Builder sequence(String sequenceName) {
            this.keySource = KeySource.SEQUENCE;
            this.sequence = Names.checked(sequenceName);
            return this;
        }

        /** Lets the database make this primary key as it inserts the row: an identity or auto-increment column. */
        public Builder identity() {
            this.keySource = KeySource.IDENTITY;
            return this;
        }
    }
}
