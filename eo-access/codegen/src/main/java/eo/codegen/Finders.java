package eo.codegen;

import com.palantir.javapoet.ArrayTypeName;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import com.palantir.javapoet.TypeVariableName;
import com.palantir.javapoet.WildcardTypeName;
import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.internal.model.Mappings;
import eo.control.EOCondition;
import eo.control.EOEditingContext;
import eo.control.EOFetchSpecification;
import eo.control.EOPropertyDescription;
import eo.control.EOQualifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;

/**
 * The static methods of one class, which create, fetch and count its objects.
 *
 * <p>A subclass cannot hide a static method by one that returns a list of its own. So the methods of a class that has
 * subclasses end in an array of that class, which callers leave out. Java then picks the method of the lowest class.
 */
final class Finders {
    /** Java allows 255. */
    private static final int MAX_PARAMETERS = 250;

    private final EOEntity entity;
    private final ClassName name;
    private final ClassNames classes;
    private final int levelsBeneath;

    Finders(EOEntity entity, ClassName name, ClassNames classes) {
        this.entity = entity;
        this.name = name;
        this.classes = classes;
        this.levelsBeneath = levelsBeneath(entity);
    }

    private int levelsBeneath(EOEntity above) {
        return above.subEntities().stream()
                .mapToInt(each -> levelsBeneath(each) + (classes.of(each).equals(classes.of(above)) ? 0 : 1))
                .max()
                .orElse(0);
    }

    void addTo(TypeSpec.Builder type) {
        addCreators(type);
        CodeBlock all = CodeBlock.of("$T.of($T.class)", EOFetchSpecification.class, name);
        addQueries(type, method -> method, all, " of all objects");
        CodeBlock some = CodeBlock.of("$L.where(condition)", all);
        for (UnaryOperator<MethodSpec.Builder> parameter : List.<UnaryOperator<MethodSpec.Builder>>of(
                this::withCondition, method -> method.addParameter(EOQualifier.class, "condition"))) {
            type.addMethod(finish(parameter
                    .apply(method("where", of(EOFetchSpecification.class), "A query to sort, page or prefetch for."))
                    .addStatement("return $L", some)));
            addQueries(type, parameter, some, " of those that meet a condition");
        }
        if (entity.hasPrimaryKey()) {
            addLookUp(type);
        }
        MemberNames names = new MemberNames(Stream.of("fetch", "fetchOne", "fetchByKey"));
        // The ancestors' go first, so that they keep their names.
        for (EOEntity level : EntityClasses.lineOf(entity)) {
            for (String fetch : level.fetchSpecificationNames()) {
                String method = names.free("fetch" + MemberNames.capitalized(fetch));
                if (level.equals(entity)) {
                    type.addMethod(new NamedFetchMethod(entity, fetch, classes).build(method, name));
                }
            }
        }
    }

    private void addQueries(
            TypeSpec.Builder type, UnaryOperator<MethodSpec.Builder> parameter, CodeBlock query, String which) {
        type.addMethod(finish(parameter
                .apply(inContext("fetch", of(List.class), "The list" + which + "."))
                .addStatement("return ec.objectsWithFetchSpecification($L)", query)));
        type.addMethod(finish(parameter
                .apply(inContext(
                        "fetchOne",
                        of(Optional.class),
                        "The only one" + which + ". It is an error if there are several."))
                .addStatement("return ec.objectWithFetchSpecification($L)", query)));
        type.addMethod(finish(parameter
                .apply(inContext("count", TypeName.LONG, "The number" + which + "."))
                .addStatement("return ec.countWithFetchSpecification($L)", query)));
    }

    /** Between two methods that both end in an array, Java prefers the lower one only if the upper one is generic. */
    private MethodSpec.Builder withCondition(MethodSpec.Builder method) {
        TypeName about = name;
        if (levelsBeneath > 1) {
            TypeVariableName kind = TypeVariableName.get("K_", name);
            method.addTypeVariable(kind);
            about = kind;
        }
        return method.addParameter(
                ParameterizedTypeName.get(ClassName.get(EOCondition.class), WildcardTypeName.supertypeOf(about)),
                "condition");
    }

    private void addLookUp(TypeSpec.Builder type) {
        MethodSpec.Builder method =
                inContext("fetchByKey", of(Optional.class), "The stored object with this primary key.");
        MemberNames names = new MemberNames(Stream.of("ec", "none"));
        List<CodeBlock> parts = new ArrayList<>();
        for (EOAttribute part : entity.primaryKeyAttributes()) {
            TypeName boxed = classes.valuesOf(part, entity);
            String parameter = names.free(MemberNames.plain(part.name()));
            method.addParameter(boxed.isBoxedPrimitive() ? boxed.unbox() : boxed, parameter);
            parts.add(CodeBlock.of("$N", parameter));
        }
        type.addMethod(finish(method.addStatement(
                "return ec.objectWithPrimaryKeyValue($T.class, $L)",
                name,
                parts.size() == 1
                        ? parts.get(0)
                        : CodeBlock.of("$T.of($L)", List.class, CodeBlock.join(parts, ", ")))));
    }

    /** One for each list of parameters that the class has or inherits, so that none makes an ancestor's object. */
    private void addCreators(TypeSpec.Builder type) {
        Set<List<TypeName>> signatures = new HashSet<>();
        List<EOEntity> line = EntityClasses.lineOf(entity);
        Collections.reverse(line);
        for (EOEntity level : canCreate(entity) ? line : List.<EOEntity>of()) {
            List<EOPropertyDescription> required = requiredOf(level);
            if (canCreate(level)
                    && signatures.add(required.stream()
                            .map(each -> classes.valuesOf(each, entity))
                            .toList())) {
                type.addMethod(creator(required, !level.equals(entity)));
            }
        }
    }

    private boolean canCreate(EOEntity each) {
        return each.isInsertable() && !each.isAbstractEntity() && classes.hasOwnClass(each);
    }

    private static List<EOPropertyDescription> requiredOf(EOEntity entity) {
        Set<EOAttribute> filled =
                new HashSet<>(Mappings.lineageOf(entity).discriminators.keySet());
        entity.toOneRelationships().stream()
                .filter(toOne -> toOne.isClassProperty() && toOne.isMandatory())
                .forEach(toOne -> filled.addAll(toOne.foreignKeyAttributes()));
        return Stream.<EOPropertyDescription>concat(
                        entity.attributes().stream().filter(each -> !each.hasDefault() && !filled.contains(each)),
                        entity.toOneRelationships().stream())
                .filter(each -> each.isClassProperty() && KeyMembers.isRequired(each))
                .limit(MAX_PARAMETERS)
                .toList();
    }

    private MethodSpec creator(List<EOPropertyDescription> values, boolean lacksSome) {
        MethodSpec.Builder method = inContext(
                "create",
                name,
                lacksSome
                        ? "Inserts an object that still lacks values.\n\n@deprecated Use the method that takes all the required values."
                        : "Inserts a new object with the values that it needs.");
        if (lacksSome) {
            method.addAnnotation(Deprecated.class);
        }
        MemberNames names = new MemberNames(Stream.of("ec", "created"));
        method.addStatement("$T created = ec.createAndInsertInstance($T.class)", name, name);
        for (EOPropertyDescription value : values) {
            String parameter = names.free(MemberNames.plain(value.name()));
            method.addParameter(classes.valuesOf(value, entity), parameter)
                    .addStatement("created.takeValueForKey($N, $S)", parameter, value.name());
        }
        return method.addStatement("return created").build();
    }

    private TypeName of(Class<?> container) {
        return ParameterizedTypeName.get(ClassName.get(container), name);
    }

    private static MethodSpec.Builder method(String method, TypeName result, String javadoc) {
        return MethodSpec.methodBuilder(method)
                .addJavadoc(javadoc + "\n")
                .addModifiers(Modifier.PUBLIC, Modifier.STATIC)
                .returns(result);
    }

    static MethodSpec.Builder inContext(String method, TypeName result, String javadoc) {
        return method(method, result, javadoc).addParameter(EOEditingContext.class, "ec");
    }

    private MethodSpec finish(MethodSpec.Builder method) {
        return (levelsBeneath == 0
                        ? method
                        : method.addJavadoc("\n@param none leave this out. It lets subclasses have this method too.\n")
                                .addParameter(ArrayTypeName.of(name), "none")
                                .varargs())
                .build();
    }
}
