package eo.codegen;

import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.EOSql;
import eo.access.internal.model.Lineage;
import eo.access.internal.model.Mappings;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;
import org.jooq.Field;
import org.jooq.Table;

/** The member class that gives jOOQ an entity's table and columns. */
final class SqlConstants {
    private SqlConstants() {}

    /** Empty for an entity without a table. */
    static Optional<TypeSpec> of(EOEntity entity, ClassNames classes) {
        List<Lineage.Placement> tables = Mappings.lineageOf(entity).placements;
        if (tables.isEmpty()) {
            return Optional.empty();
        }
        TypeSpec.Builder type = TypeSpec.classBuilder(classes.isTaken("Sql") ? "Sql_" : "Sql")
                .addJavadoc("The table and its columns, for jOOQ.\n")
                .addModifiers(Modifier.PUBLIC, Modifier.STATIC, Modifier.FINAL)
                .addMethod(MethodSpec.constructorBuilder()
                        .addModifiers(Modifier.PRIVATE)
                        .build())
                .addField(constant(ParameterizedTypeName.get(Table.class, org.jooq.Record.class), "TABLE")
                        .initializer(
                                "$T.table($S)",
                                EOSql.class,
                                tables.get(tables.size() - 1).table())
                        .build());
        MemberNames names = new MemberNames(Stream.of("TABLE"));
        for (EOAttribute attribute : entity.attributes()) {
            // Each table of a hierarchy has the key, and the last is the entity's own.
            tables.stream()
                    .filter(each -> each.columns().containsKey(attribute) && Mappings.mappingOf(attribute).hasColumn)
                    .reduce((first, second) -> second)
                    .ifPresent(table -> {
                        Class<?> stored = Mappings.typeOf(attribute).valueClass;
                        type.addField(constant(
                                        ParameterizedTypeName.get(Field.class, stored),
                                        names.free(MemberNames.constant(attribute.name())))
                                .initializer(
                                        "$T.field($S, $S, $T.class)",
                                        EOSql.class,
                                        table.table(),
                                        table.columns().get(attribute),
                                        stored)
                                .build());
                    });
        }
        return Optional.of(type.build());
    }

    private static FieldSpec.Builder constant(TypeName type, String name) {
        return FieldSpec.builder(type, name, Modifier.PUBLIC, Modifier.STATIC, Modifier.FINAL);
    }
}
