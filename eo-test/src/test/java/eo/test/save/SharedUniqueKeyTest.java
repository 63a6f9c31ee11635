package eo.test.save;

import static org.assertj.core.api.Assertions.assertThat;

import eo.access.EOInheritance;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.test.fixture.OnEveryDatabase;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A unique key holds across all the entities of its table. */
class SharedUniqueKeyTest extends OnEveryDatabase {
    private static void swapBays(EOEditingContext ec, String first, String firstKey, String second, String secondKey) {
        EOEnterpriseObject one = insert(ec, first, "id", 1, firstKey, 10);
        EOEnterpriseObject two = insert(ec, second, "id", 2, secondKey, 20);
        ec.saveChanges();
        one.takeValueForKey(20, firstKey);
        two.takeValueForKey(10, secondKey);
        ec.saveChanges();
        one.takeValueForKey(10, firstKey);
        two.takeValueForKey(30, secondKey);
        ec.saveChanges();
        ec.refreshObject(one);
        assertThat(one.valueForKey(firstKey)).isEqualTo(10);
    }

    @ParameterizedTest
    @EnumSource(EOInheritance.class)
    void siblingsSwapAValue(EOInheritance kind) {
        EOEditingContext ec = contextOf(model -> model.entity("Vehicle", e -> {
                    e.primaryKey("id", Integer.class).assigned();
                    e.attribute("kind", String.class).width(9);
                    e.attribute("bay", Integer.class);
                    e.version("version");
                    e.unique("bay");
                })
                .entity("Car", e -> e.inherits("Vehicle", kind).restrictedTo("kind = 'car'"))
                .entity("Van", e -> e.inherits("Vehicle", kind).restrictedTo("kind = 'van'")));
        swapBays(ec, "Car", "bay", "Van", "bay");
    }

    @Test
    void twinsSwapAValueThatOnlyOneDeclaresUnique() {
        EOEditingContext ec = contextOf(model -> model.entity("Vehicle", e -> {
                    e.primaryKey("id", Integer.class).assigned();
                    e.attribute("bay", Integer.class);
                    e.attribute("plate", String.class);
                    e.unique("bay");
                })
                .entity("Parked", e -> {
                    e.table("vehicle").primaryKey("id", Integer.class).assigned();
                    e.attribute("place", Integer.class).column("bay");
                }));
        swapBays(ec, "Vehicle", "bay", "Parked", "place");
    }
}
