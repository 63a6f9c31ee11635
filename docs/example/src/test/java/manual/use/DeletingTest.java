package manual.use;

import static org.assertj.core.api.Assertions.assertThat;

import eo.access.EOModel;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.test.EOExtension;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class DeletingTest {
    // @start model
    static final EOModel MODEL = EOModel.builder("Billing")
            .entity("Invoice", e -> {
                e.primaryKey("id", Long.class);
                e.toMany("lines", "Line", "invoice").ownsDestination();
            })
            .entity("Line", e -> {
                e.primaryKey("id", Long.class);
                e.toOne("invoice", "Invoice").required();
            })
            .build();
    // @end

    @RegisterExtension
    final EOExtension eo = EOExtension.forModel(MODEL);

    @Test
    void linesGoWithTheirOwner(EOStack stack) {
        eo.sql("insert into invoice (id) values (1), (2)");
        eo.sql("insert into line (id, invoice_id) values (1, 1), (2, 1), (3, 2)");
        // @start delete
        EOEditingContext ec = stack.newEditingContext();
        ec.withLock(() -> {
            EOEnterpriseObject invoice =
                    ec.objectWithPrimaryKeyValue("Invoice", 1).orElseThrow();
            EOEnterpriseObject line = ec.objectWithPrimaryKeyValue("Line", 1).orElseThrow();

            invoice.removeObjectFromBothSidesOfRelationshipWithKey(line, "lines");
            ec.saveChanges(); // deletes the line, which has lost its owner
            // @end
            assertThat(eo.sql("select id from line order by id")).containsExactly(List.of(2L), List.of(3L));
            // @start delete

            ec.deleteObject(invoice);
            ec.saveChanges(); // deletes the invoice and its other lines
        });
        // @end

        assertThat(eo.sql("select id from line")).containsExactly(List.of(3L));
    }
}
