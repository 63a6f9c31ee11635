package eo.test.project;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.type;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.methods;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import eo.control.EOGenericRecord;
import eo.control.internal.graph.Lifecycle;
import eo.control.internal.index.ChangedObjects;
import eo.control.internal.index.MarkAccess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {
    private static final JavaClasses LIBRARY = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("eo");

    /** The order stands once, in the table beneath the heading that names the module's internal package. */
    private static List<String> orderIn(String internal) throws IOException {
        String page = Files.readString(Repository.ROOT.resolve("docs/architecture.md"));
        assertThat(page).contains("### `" + internal + "`");
        String section = page.substring(page.indexOf("### `" + internal + "`")).split("\n#", 2)[0];
        return Pattern.compile("(?m)^\\| `(\\w+)` \\|")
                .matcher(section)
                .results()
                .map(row -> internal + "." + row.group(1))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"eo.control.internal", "eo.access.internal"})
    void aPackageUsesOnlyThoseBeforeIt(String internal) throws IOException {
        List<String> order = orderIn(internal);
        assertThat(LIBRARY.stream().map(JavaClass::getPackageName).distinct())
                .filteredOn(name -> name.startsWith(internal + "."))
                .as("The packages that docs/architecture.md must list")
                .containsExactlyInAnyOrderElementsOf(order);
        for (int i = 0; i < order.size(); i++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(internal, i == 0 ? internal : order.get(i - 1))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(order.subList(i, order.size()).toArray(String[]::new))
                    .check(LIBRARY);
        }
    }

    @Test
    void internalPackagesHaveNoCycles() {
        slices().matching("eo.(*).internal.(*)").should().beFreeOfCycles().check(LIBRARY);
    }

    @ParameterizedTest
    @ValueSource(strings = {"eo.control", "eo.access", "eo.test"})
    void fewHiddenClassesStandBesideTheApi(String exported) {
        assertThat(LIBRARY.that(resideInAPackage(exported)))
                .isNotEmpty()
                .filteredOn(type -> type.isTopLevelClass()
                        && !type.getModifiers().contains(JavaModifier.PUBLIC)
                        && !type.getSimpleName().equals("package-info"))
                .hasSizeLessThanOrEqualTo(15);
    }

    private static Map<Path, List<String>> filesByFolder(String module, String root) throws IOException {
        try (Stream<Path> files = Files.walk(Repository.ROOT.resolve(module).resolve(root))) {
            return files.filter(file -> file.toString().endsWith(".java") && !file.endsWith("module-info.java"))
                    .collect(Collectors.groupingBy(
                            Path::getParent,
                            Collectors.mapping(file -> file.getFileName().toString(), Collectors.toList())));
        }
    }

    /** An exported package is as large as the API that it has promised. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "eo-control",
                "eo-access",
                "eo-access/codegen",
                "eo-access/tools",
                "eo-access/maven-plugin",
                "eo-access/redis",
                "eo-test",
                "eo-test/benchmarks",
                "docs/example"
            })
    void noOtherPackageHasMoreThanThirtyFiles(String module) throws IOException {
        Path exported = Path.of("main/java", module.replace('-', '/'));
        assertThat(filesByFolder(module, "src")).isNotEmpty().allSatisfy((folder, files) -> {
            if (!folder.endsWith(exported)) {
                assertThat(files).as("%s", folder).hasSizeLessThanOrEqualTo(30);
            }
        });
    }

    /** Without the mark, NullAway skips a package in silence. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "eo-control",
                "eo-access",
                "eo-access/codegen",
                "eo-access/tools",
                "eo-access/maven-plugin",
                "eo-access/redis",
                "eo-test"
            })
    void everyPackageIsDescribedAndNullMarked(String module) throws IOException {
        assertThat(filesByFolder(module, "src/main").keySet())
                .isNotEmpty()
                .allSatisfy(folder -> assertThat(folder.resolve("package-info.java"))
                        .content()
                        .startsWith("/**")
                        .contains("@NullMarked"));
    }

    @Test
    void controlKnowsNoSQL() {
        noClasses()
                .that()
                .resideInAPackage("eo.control..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.sql..", "javax.sql..", "org.jooq..")
                .check(LIBRARY);
    }

    @Test
    void onlyLifecycleSetsAnObjectsState() {
        fields().that()
                .areDeclaredIn(EOGenericRecord.class)
                .and()
                .haveNameMatching("state|baseline|edits")
                .should()
                .bePrivate()
                .check(LIBRARY);
        methods()
                .that()
                .areDeclaredIn(EOGenericRecord.class)
                .and()
                .haveNameMatching("place|setCondition")
                .should()
                .onlyBeCalled()
                .byClassesThat(JavaClass.Predicates.implement(Lifecycle.Setters.class))
                .check(LIBRARY);
        classes()
                .that()
                .areAssignableTo(Lifecycle.Setters.class)
                .should()
                .onlyBeAccessed()
                .byClassesThat(type(Lifecycle.class))
                .check(LIBRARY);
    }

    @Test
    void onlyTheChangeSetMarksItsMembers() {
        noClasses()
                .that()
                .doNotImplement(MarkAccess.class)
                .should()
                .accessField(EOGenericRecord.class, "isInChangeSet")
                .check(LIBRARY);
        methods()
                .that()
                .areDeclaredIn(MarkAccess.class)
                .and()
                .haveName("setInChangeSet")
                .should()
                .onlyBeCalled()
                .byClassesThat(type(ChangedObjects.class))
                .check(LIBRARY);
    }
}
