package manual.use;

import static org.assertj.core.api.Assertions.assertThat;

import eo.access.EOInheritance;
import eo.access.EOModel;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.test.EOExtension;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class InheritanceTest {
    // @start model
    static final EOModel MODEL = EOModel.builder("Payments")
            .entity("Payment", e -> {
                e.abstractEntity();
                e.primaryKey("id", Long.class);
                e.attribute("kind", String.class).required();
                e.attribute("amount", BigDecimal.class).precision(10, 2);
            })
            .entity("CardPayment", e -> {
                e.inherits("Payment", EOInheritance.SINGLE_TABLE).restrictedTo("kind = 'card'");
                e.attribute("lastDigits", String.class).width(4);
            })
            .entity("Transfer", e -> {
                e.inherits("Payment", EOInheritance.SINGLE_TABLE).restrictedTo("kind = 'transfer'");
                e.attribute("iban", String.class).width(34);
            })
            .build();
    // @end

    @RegisterExtension
    final EOExtension eo = EOExtension.forModel(MODEL);

    // @start fetch
    List<EOEnterpriseObject> addTwoAndFetchAll(EOEditingContext ec) {
        ec.createAndInsertInstance("CardPayment"); // its kind is 'card' already
        ec.createAndInsertInstance("Transfer");
        ec.saveChanges();
        return ec.objectsWithFetchSpecification(EOFetchSpecification.of("Payment"));
    }
    // @end

    @Test
    void aFetchIncludesSubEntities(EOEditingContext ec) {
        assertThat(addTwoAndFetchAll(ec))
                .extracting(EOEnterpriseObject::entityName)
                .containsExactlyInAnyOrder("CardPayment", "Transfer");
        assertThat(eo.sql("select kind from payment order by kind"))
                .containsExactly(List.of("card"), List.of("transfer"));
    }
}
