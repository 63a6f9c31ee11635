package eo.access;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a model says of one attribute, before it is linked. {@link EOAttribute.Builder} explains the settings. */
final class AttributeDefinition {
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
    boolean trimmed;
    boolean readOnly;

    /** For a bundle's key of another number class, which WebObjects counts up too. */
    boolean countsAsKey;

    @Nullable
    KeySource keySource;

    @Nullable
    String sequence;

    @Nullable
    EOConverter<?, ?> converter;

    /** Unless the model says, only a generated key is hidden. */
    @Nullable
    Boolean visible;

    /** The SQL of a derived attribute, which has no column. */
    @Nullable
    String derivation;

    @Nullable
    String readFormat;

    @Nullable
    String writeFormat;

    Map<String, Object> extras = Map.of();

    AttributeDefinition(String name, Class<?> valueClass) {
        this.name = name;
        this.valueClass = valueClass;
        this.column = SqlNames.snakeCase(name);
    }

    void useSequence(String sequenceName) {
        this.keySource = KeySource.SEQUENCE;
        this.sequence = sequenceName;
    }
}
