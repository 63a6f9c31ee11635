package eo.test.project;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.simpleName;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.methods;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import eo.control.EOGenericRecord;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses LIBRARY = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("eo");

    @Test
    void internalPackagesHaveNoCycles() {
        slices().matching("eo.(*).internal.(*)").should().beFreeOfCycles().check(LIBRARY);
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
        methods()
                .that()
                .areDeclaredIn(EOGenericRecord.class)
                .and()
                .haveNameMatching("place|setCondition")
                .should()
                .onlyBeCalled()
                .byClassesThat(simpleName("Lifecycle"))
                .check(LIBRARY);
        fields().that()
                .areDeclaredIn(EOGenericRecord.class)
                .and()
                .haveNameMatching("state|baseline|edits")
                .should()
                .bePrivate()
                .check(LIBRARY);
    }

    @Test
    void onlyTheChangeSetMarksItsMembers() {
        noClasses()
                .that()
                .doNotHaveSimpleName("ChangedObjects")
                .should()
                .accessField(EOGenericRecord.class, "isInChangeSet")
                .check(LIBRARY);
    }
}
