package eo.codegen;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;
import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.EORelationship;
import eo.control.EOEnterpriseObject;
import eo.control.EOModelException;
import eo.control.EOPropertyDescription;
import eo.control.internal.Text;
import java.util.Collection;
import java.util.Optional;
import java.util.Set;
import javax.lang.model.SourceVersion;
import org.jspecify.annotations.Nullable;

/** The Java types of a model's entities and values. */
final class ClassNames {
    private final Style style;
    private final Set<EOEntity> own;

    /** @param own the entities that may be given a class */
    ClassNames(Style style, Collection<EOEntity> own) {
        this.style = style;
        this.own = Set.copyOf(own);
    }

    /** Whether the entity gets a class, or a package for its class, that its model does not name. */
    boolean isGiven(EOEntity entity) {
        return style.packageName() != null
                && own.contains(entity)
                && entity.className()
                        .map(name -> !name.contains("."))
                        .orElseGet(() -> EntityClasses.keysOf(entity).findAny().isPresent()
                                || entity.primaryKeyAttributes().size() == 1
                                || !entity.subEntities().isEmpty());
    }

    boolean hasOwnClass(EOEntity entity) {
        return isGiven(entity) || entity.className().isPresent();
    }

    /** Its own class, or else its parent's. */
    Optional<ClassName> of(@Nullable EOEntity entity) {
        if (entity == null) {
            return Optional.empty();
        }
        Optional<String> name = isGiven(entity)
                ? Optional.of(style.packageName() + "." + entity.className().orElse(entity.name()))
                : entity.className();
        return name.map(given -> checked(given, entity)).or(() -> of(entity.parentEntity()));
    }

    private static ClassName checked(String given, EOEntity entity) {
        int dot = given.lastIndexOf('.');
        if (dot < 0
                || !SourceVersion.isName(given)
                || given.chars().anyMatch(Character::isIdentifierIgnorable)
                || given.matches(".*\\.(record|var|yield|sealed|permits)")) {
            throw new EOModelException(entity + " names a class that "
                    + (dot < 0 ? "has no package. Add --package." : "is no Java name: " + Text.quote(given) + "."));
        }
        return ClassName.get(given.substring(0, dot), given.substring(dot + 1));
    }

    /** The class of an attribute's values, or of a relationship's objects. */
    TypeName valuesOf(EOPropertyDescription property, EOEntity owner) {
        if (property instanceof EOAttribute attribute) {
            return hasUnloadedClass(attribute)
                    ? checked(attribute.valueClassName().replace('$', '.'), owner)
                    : TypeName.get(attribute.valueClass());
        }
        return of(((EORelationship) property).destination()).orElse(ClassName.get(EOEnterpriseObject.class));
    }

    /** If so, the attribute shows what is stored now, and will show the user's class at run time. */
    boolean hasUnloadedClass(EOAttribute attribute) {
        return !attribute.valueClassName().equals(attribute.valueClass().getName())
                && style.isValueClass().test(attribute.valueClassName());
    }

    /** Whether some entity's class has this name, so that a member class must not hide it. */
    boolean isTaken(String simpleName) {
        return own.stream()
                .anyMatch(entity -> of(entity)
                        .filter(name -> name.simpleName().equals(simpleName))
                        .isPresent());
    }
}
