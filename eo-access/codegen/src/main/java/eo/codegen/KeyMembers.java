package eo.codegen;

import com.palantir.javapoet.AnnotationSpec;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.EORelationship;
import eo.control.EODateKey;
import eo.control.EOGenericRecord;
import eo.control.EOKey;
import eo.control.EOKeyPath;
import eo.control.EOListKey;
import eo.control.EONumberKey;
import eo.control.EOObjectKey;
import eo.control.EOPropertyDescription;
import eo.control.EOTextKey;
import eo.control.EOToManyKey;
import eo.control.EOValueKey;
import eo.control.internal.term.ValueType;
import java.lang.reflect.Method;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;
import org.jspecify.annotations.Nullable;

/** The constant, the getter and the setters for each key of one class. */
final class KeyMembers {
    static final AnnotationSpec NULLABLE =
            AnnotationSpec.builder(Nullable.class).build();
    private static final Set<Class<?>> DATES = Set.of(
            LocalDate.class,
            LocalTime.class,
            LocalDateTime.class,
            Instant.class,
            OffsetDateTime.class,
            ZonedDateTime.class);

    private final EOEntity entity;
    private final ClassName owner;
    private final ClassNames classes;
    private final Style style;
    private final MemberNames names =
            new MemberNames(Stream.of(EOGenericRecord.class.getMethods(), Object.class.getDeclaredMethods())
                    .flatMap(Stream::of)
                    .map(Method::getName));

    KeyMembers(EOEntity entity, ClassName owner, ClassNames classes, Style style) {
        this.entity = entity;
        this.owner = owner;
        this.classes = classes;
        this.style = style;
    }

    void add(TypeSpec.Builder type, String key) {
        List<EOPropertyDescription> path = EOKeyPath.of(key).propertiesFrom(entity);
        EOPropertyDescription end = path.get(path.size() - 1);
        boolean many =
                path.stream().anyMatch(step -> step instanceof EORelationship relationship && relationship.isToMany());
        TypeName value = classes.valuesOf(end, entity);
        FieldSpec constant =
                constant(key, style.typed() ? typedKeyClass(end, many) : many ? EOToManyKey.class : EOKey.class, value);
        type.addField(constant);
        if (many) {
            addToMany(type, key, constant, value);
        } else {
            addSingle(type, key, end, constant, value);
        }
    }

    private Class<?> typedKeyClass(EOPropertyDescription end, boolean many) {
        if (!(end instanceof EOAttribute attribute)) {
            return many ? EOListKey.class : EOObjectKey.class;
        }
        ValueType type = ValueType.of(attribute);
        return type.isConverted() || classes.hasUnloadedClass(attribute)
                ? EOValueKey.class
                : type.isText()
                        ? EOTextKey.class
                        : type.isNumber()
                                ? EONumberKey.class
                                : DATES.contains(attribute.valueClass()) ? EODateKey.class : EOValueKey.class;
    }

    private FieldSpec constant(String key, Class<?> keyClass, TypeName value) {
        ClassName raw = ClassName.get(keyClass);
        return FieldSpec.builder(
                        keyClass.getTypeParameters().length == 1
                                ? ParameterizedTypeName.get(raw, owner)
                                : ParameterizedTypeName.get(raw, owner, value),
                        names.free(MemberNames.constant(key)),
                        Modifier.PUBLIC,
                        Modifier.STATIC,
                        Modifier.FINAL)
                .initializer("$T.$L($S)", keyClass, keyClass == EOValueKey.class ? "named" : "of", key)
                .build();
    }

    private void addToMany(TypeSpec.Builder type, String key, FieldSpec constant, TypeName value) {
        type.addMethod(getter(key)
                .returns(ParameterizedTypeName.get(ClassName.get(List.class), value))
                .addStatement("return valueForKey($N)", constant)
                .build());
        if (!entity.flattenedKeyPaths().containsKey(key)) {
            type.addMethod(method("addTo" + MemberNames.capitalized(key))
                    .addParameter(value, "object")
                    .addStatement("addObjectToBothSidesOfRelationshipWithKey(object, $S)", key)
                    .build());
            type.addMethod(method("removeFrom" + MemberNames.capitalized(key))
                    .addParameter(value, "object")
                    .addStatement("removeObjectFromBothSidesOfRelationshipWithKey(object, $S)", key)
                    .build());
        }
    }

    private void addSingle(
            TypeSpec.Builder type, String key, EOPropertyDescription end, FieldSpec constant, TypeName value) {
        boolean computed = isComputed(end);
        // A template or a mapper reads every property, also of an object that is still empty.
        boolean required = !style.javaBeans() && !entity.flattenedKeyPaths().containsKey(key) && isRequired(end);
        TypeName shown = required ? value : value.annotated(NULLABLE);
        CodeBlock read = style.typed()
                ? CodeBlock.of("($T) valueForKey($S)", value, key)
                : CodeBlock.of("valueForKey($N)", constant);
        type.addMethod(getter(key)
                .returns(shown)
                .addStatement(
                        required
                                ? CodeBlock.of(
                                        "return $T.requireNonNull($L, $S)",
                                        Objects.class,
                                        read,
                                        entity + "." + key + " has not been set.")
                                : CodeBlock.of("return $L", read))
                .build());
        if (!computed && entity.isInsertable()) {
            type.addMethod(method("set" + property(key))
                    .addParameter(shown, "value")
                    .addStatement(
                            "takeValueForKey(value, $L)",
                            style.typed() ? CodeBlock.of("$S", key) : CodeBlock.of("$N", constant))
                    .build());
        }
    }

    private static boolean isComputed(EOPropertyDescription property) {
        return property instanceof EOAttribute attribute
                && (attribute.isVersion() || !attribute.isInsertable() || attribute.isMadeByInsertion());
    }

    /** Whether a saved object has a value there, which no store has made up. */
    static boolean isRequired(EOPropertyDescription property) {
        return !isComputed(property)
                && (property instanceof EOAttribute attribute
                        ? !attribute.allowsNull() && !attribute.isGenerated()
                        : ((EORelationship) property).isMandatory());
    }

    private MethodSpec.Builder getter(String key) {
        return method(style.javaBeans() ? "get" + property(key) : MemberNames.plain(key));
    }

    /** JavaBeans would take {@code getXAxis} for the property {@code XAxis}. */
    private String property(String key) {
        return style.javaBeans() && key.length() > 1 && Character.isUpperCase(key.charAt(1))
                ? MemberNames.plain(key)
                : MemberNames.capitalized(key);
    }

    private MethodSpec.Builder method(String wanted) {
        return MethodSpec.methodBuilder(names.free(wanted)).addModifiers(Modifier.PUBLIC);
    }
}
