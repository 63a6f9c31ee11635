package eo.tools;

import com.palantir.javapoet.AnnotationSpec;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.JavaFile;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.EORelationship;
import eo.control.EOEnterpriseObject;
import eo.control.EOGenericRecord;
import eo.control.EOKey;
import eo.control.EOKeyPath;
import eo.control.EOModelException;
import eo.control.EOPropertyDescription;
import eo.control.EOToManyKey;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.Modifier;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;

/** The source of one entity's two classes. Text from the model reaches it only as a checked name or a quoted string. */
final class EntityClasses {
    private static final AnnotationSpec NULLABLE =
            AnnotationSpec.builder(Nullable.class).build();

    final ClassName name;
    private final ClassName baseName;
    private final EOEntity entity;
    private final List<String> valueClasses;

    /** The names of members, those of the superclasses included. */
    private final Set<String> taken = new HashSet<>();

    EntityClasses(EOEntity entity, List<String> valueClasses) {
        this.entity = entity;
        this.valueClasses = valueClasses;
        this.name = classOf(entity).orElseThrow();
        this.baseName = name.peerClass("_" + name.simpleName());
    }

    private static Optional<ClassName> classOf(@Nullable EOEntity entity) {
        return entity == null
                ? Optional.empty()
                : entity.className().map(given -> checked(given, entity)).or(() -> classOf(entity.parentEntity()));
    }

    private static ClassName checked(String given, EOEntity entity) {
        int dot = given.lastIndexOf('.');
        if (dot < 0
                || !SourceVersion.isName(given)
                || given.chars().anyMatch(Character::isIdentifierIgnorable)
                || given.matches(".*\\.(record|var|yield|sealed|permits)")) {
            throw new EOModelException(entity + " names a class that "
                    + (dot < 0 ? "has no package. Add --package." : "is no Java name."));
        }
        return ClassName.get(given.substring(0, dot), given.substring(dot + 1));
    }

    boolean hasParentsClass() {
        return classOf(entity.parentEntity()).filter(name::equals).isPresent();
    }

    JavaFile subclass() {
        TypeSpec.Builder type = TypeSpec.classBuilder(name)
                .addModifiers(Modifier.PUBLIC)
                .superclass(baseName)
                .addJavadoc("Your own code for this entity goes here.\n");
        return file((hasNoObjects(entity) ? type.addModifiers(Modifier.ABSTRACT) : type).build());
    }

    /** A sub-entity may have the same class. */
    private boolean hasNoObjects(EOEntity each) {
        return !classOf(each).equals(Optional.of(name))
                || (each.isAbstractEntity() && each.subEntities().stream().allMatch(this::hasNoObjects));
    }

    JavaFile base() {
        TypeSpec.Builder type = TypeSpec.classBuilder(baseName)
                .addModifiers(Modifier.PUBLIC, Modifier.ABSTRACT)
                .superclass(classOf(entity.parentEntity()).orElse(ClassName.get(EOGenericRecord.class)))
                .addAnnotation(NullMarked.class)
                .addJavadoc("Generated from the model, and written again each time. Edit {@link $T}.\n", name);
        taken.clear();
        Stream.of(EOGenericRecord.class.getMethods(), Object.class.getDeclaredMethods())
                .flatMap(Stream::of)
                .forEach(method -> taken.add(method.getName()));
        // The ancestors' keys go first, so that they get the names that they have there.
        List<EOEntity> line = new ArrayList<>(
                Stream.iterate(entity, Objects::nonNull, EOEntity::parentEntity).toList());
        Collections.reverse(line);
        Set<String> done = new HashSet<>();
        for (EOEntity level : line) {
            TypeSpec.Builder target =
                    classOf(level).filter(other -> !other.equals(name)).isPresent()
                            ? TypeSpec.classBuilder("Unused")
                            : type;
            keysOf(level).filter(done::add).forEach(key -> addKey(target, key));
        }
        return file(type.build());
    }

    private JavaFile file(TypeSpec type) {
        return JavaFile.builder(name.packageName(), type).indent("    ").build();
    }

    private static Stream<String> keysOf(EOEntity entity) {
        return Stream.concat(
                Stream.<List<? extends EOPropertyDescription>>of(
                                entity.attributes(), entity.toOneRelationships(), entity.toManyRelationships())
                        .flatMap(List::stream)
                        .filter(EOPropertyDescription::isClassProperty)
                        .map(EOPropertyDescription::name),
                entity.flattenedKeyPaths().keySet().stream().filter(entity::showsFlattenedKey));
    }

    private String member(String wanted) {
        String free = wanted;
        while (!SourceVersion.isName(free) || free.equals("yield") || !taken.add(free)) {
            free += "_";
        }
        return free;
    }

    private void addKey(TypeSpec.Builder type, String key) {
        List<EOPropertyDescription> path = EOKeyPath.of(key).propertiesFrom(entity);
        EOPropertyDescription end = path.get(path.size() - 1);
        boolean many =
                path.stream().anyMatch(step -> step instanceof EORelationship relationship && relationship.isToMany());
        boolean flattened = entity.flattenedKeyPaths().containsKey(key);
        TypeName value = end instanceof EOAttribute attribute
                ? typeOf(attribute)
                : classOf(((EORelationship) end).destination()).orElse(ClassName.get(EOEnterpriseObject.class));
        String plain = key.replaceAll("[^\\p{L}\\p{N}_]", "_");
        String constant =
                member(plain.replaceAll("(?<=[\\p{Ll}\\p{N}])(?=\\p{Lu})", "_").toUpperCase(Locale.ROOT));
        String capitalized = plain.substring(0, 1).toUpperCase(Locale.ROOT) + plain.substring(1);
        Class<?> keyClass = many ? EOToManyKey.class : EOKey.class;
        type.addField(FieldSpec.builder(
                        ParameterizedTypeName.get(ClassName.get(keyClass), name, value),
                        constant,
                        Modifier.PUBLIC,
                        Modifier.STATIC,
                        Modifier.FINAL)
                .initializer("$T.of($S)", keyClass, key)
                .build());
        MethodSpec.Builder getter = method(plain);
        if (many) {
            type.addMethod(getter.returns(ParameterizedTypeName.get(ClassName.get(List.class), value))
                    .addStatement("return valueForKey($N)", constant)
                    .build());
            if (!flattened) {
                type.addMethod(method("addTo" + capitalized)
                        .addParameter(value, "object")
                        .addStatement("addObjectToBothSidesOfRelationshipWithKey(object, $S)", key)
                        .build());
                type.addMethod(method("removeFrom" + capitalized)
                        .addParameter(value, "object")
                        .addStatement("removeObjectFromBothSidesOfRelationshipWithKey(object, $S)", key)
                        .build());
            }
            return;
        }
        boolean computed = end instanceof EOAttribute attribute
                && (attribute.isVersion() || !attribute.isInsertable() || attribute.isMadeByInsertion());
        boolean required = !flattened
                && !computed
                && (end instanceof EOAttribute attribute
                        ? !attribute.allowsNull() && !attribute.isGenerated()
                        : ((EORelationship) end).isMandatory());
        TypeName shown = required ? value : value.annotated(NULLABLE);
        type.addMethod(getter.returns(shown)
                .addStatement(
                        required
                                ? CodeBlock.of(
                                        "return $T.requireNonNull(valueForKey($N), $S)",
                                        Objects.class,
                                        constant,
                                        entity + "." + key + " has not been set.")
                                : CodeBlock.of("return valueForKey($N)", constant))
                .build());
        if (!computed && entity.isInsertable()) {
            type.addMethod(method("set" + capitalized)
                    .addParameter(shown, "value")
                    .addStatement("takeValueForKey(value, $N)", constant)
                    .build());
        }
    }

    private MethodSpec.Builder method(String wanted) {
        return MethodSpec.methodBuilder(member(wanted)).addModifiers(Modifier.PUBLIC);
    }

    private TypeName typeOf(EOAttribute attribute) {
        return valueClasses.contains(attribute.valueClassName())
                ? checked(attribute.valueClassName().replace('$', '.'), entity)
                : TypeName.get(attribute.valueClass());
    }
}
