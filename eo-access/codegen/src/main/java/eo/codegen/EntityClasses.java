package eo.codegen;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.JavaFile;
import com.palantir.javapoet.TypeSpec;
import eo.access.EOEntity;
import eo.control.EOGenericRecord;
import eo.control.EOPropertyDescription;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;
import org.jspecify.annotations.NullMarked;

/** The source of one entity's two classes: a base class with all that the model says, and a subclass for the user. */
final class EntityClasses {
    final ClassName name;
    final EOEntity entity;
    private final ClassName baseName;
    private final ClassNames classes;
    private final Style style;

    EntityClasses(EOEntity entity, ClassNames classes, Style style) {
        this.entity = entity;
        this.classes = classes;
        this.style = style;
        this.name = classes.of(entity).orElseThrow();
        this.baseName = baseOf(name);
    }

    static ClassName baseOf(ClassName name) {
        return name.peerClass("_" + name.simpleName());
    }

    boolean hasParentsClass() {
        return classes.of(entity.parentEntity()).filter(name::equals).isPresent();
    }

    JavaFile subclass(String comment) {
        TypeSpec.Builder type = TypeSpec.classBuilder(name)
                .addModifiers(Modifier.PUBLIC)
                .superclass(baseName)
                .addJavadoc(comment + "\n");
        return file((hasNoObjects(entity) ? type.addModifiers(Modifier.ABSTRACT) : type).build());
    }

    /** A sub-entity may have the same class. */
    private boolean hasNoObjects(EOEntity each) {
        return !classes.of(each).equals(Optional.of(name))
                || (each.isAbstractEntity() && each.subEntities().stream().allMatch(this::hasNoObjects));
    }

    JavaFile base() {
        TypeSpec.Builder type = TypeSpec.classBuilder(baseName)
                .addModifiers(Modifier.PUBLIC, Modifier.ABSTRACT)
                .superclass(classes.of(entity.parentEntity()).orElse(ClassName.get(EOGenericRecord.class)))
                .addAnnotation(NullMarked.class)
                .addJavadoc("Generated from the model, and written again each time. Edit {@link $T}.\n", name);
        KeyMembers members = new KeyMembers(entity, name, classes, style);
        // The ancestors' keys go first, so that they get the names that they have there.
        Set<String> done = new HashSet<>();
        for (EOEntity level : lineOf(entity)) {
            TypeSpec.Builder target =
                    classes.of(level).filter(other -> !other.equals(name)).isPresent()
                            ? TypeSpec.classBuilder("Unused")
                            : type;
            keysOf(level).filter(done::add).forEach(key -> members.add(target, key));
        }
        if (style.typed()) {
            new Finders(entity, name, classes).addTo(type);
            SqlConstants.of(entity, classes).ifPresent(type::addType);
        }
        return file(type.build());
    }

    /** From the root of its hierarchy down to the entity. */
    static List<EOEntity> lineOf(EOEntity entity) {
        List<EOEntity> line = new ArrayList<>(
                Stream.iterate(entity, Objects::nonNull, EOEntity::parentEntity).toList());
        Collections.reverse(line);
        return line;
    }

    private JavaFile file(TypeSpec type) {
        return JavaFile.builder(name.packageName(), type).indent("    ").build();
    }

    static Stream<String> keysOf(EOEntity entity) {
        return Stream.concat(
                Stream.<List<? extends EOPropertyDescription>>of(
                                entity.attributes(), entity.toOneRelationships(), entity.toManyRelationships())
                        .flatMap(List::stream)
                        .filter(EOPropertyDescription::isClassProperty)
                        .map(EOPropertyDescription::name),
                entity.flattenedKeyPaths().keySet().stream().filter(entity::showsFlattenedKey));
    }
}
