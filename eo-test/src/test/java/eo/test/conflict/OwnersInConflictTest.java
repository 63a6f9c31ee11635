package eo.test.conflict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.access.EOModel;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOMergePolicy;
import eo.control.EOOptimisticLockException;
import eo.test.EOExtension;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What each policy makes of an owner and its members, when one side deletes and the other edits. */
class OwnersInConflictTest {
    private static final EOModel MODEL = EOModel.builder("Billing")
            .entity("Invoice", e -> {
                e.primaryKey("id", Long.class);
                e.attribute("note", String.class);
                e.toMany("lines", "Line", "invoice").ownsDestination();
            })
            .entity("Line", e -> {
                e.primaryKey("id", Long.class);
                e.attribute("note", String.class);
                e.toOne("invoice", "Invoice").required();
            })
            .build();

    @RegisterExtension
    final EOExtension eo = EOExtension.forModel(MODEL);

    @BeforeEach
    void fill() {
        eo.sql("insert into invoice (id, note) values (1, 'old')");
        eo.sql("insert into line (id, note, invoice_id) values (1, 'old', 1), (2, 'old', 1)");
    }

    @ParameterizedTest
    @CsvSource({
        "ERROR, true, old: theirs old",
        "DISJOINT, true, old: theirs old",
        "STORE_TRUMP, false, old: theirs old",
        "ROLLBACK, false, old: theirs old",
        "OBJECT_TRUMP, false, old: old",
        "OVERWRITE, false, old: old"
    })
    void weRemoveALineThatTheyEdit(EOMergePolicy policy, boolean fails, String rows) {
        race(
                policy,
                fails,
                ours -> invoice(ours).removeObjectFromBothSidesOfRelationshipWithKey(line(ours), "lines"),
                theirs -> line(theirs).takeValueForKey("theirs", "note"));

        assertThat(stored()).isEqualTo(rows);
    }

    @ParameterizedTest
    @CsvSource({
        "ERROR, true, old: theirs old",
        "DISJOINT, true, old: theirs old",
        "STORE_TRUMP, false, :",
        "ROLLBACK, false, :",
        "OBJECT_TRUMP, false, :",
        "OVERWRITE, false, :"
    })
    void weDeleteAnInvoiceWhoseLineTheyEdit(EOMergePolicy policy, boolean fails, String rows) {
        race(
                policy,
                fails,
                ours -> ours.deleteObject(invoice(ours)),
                theirs -> line(theirs).takeValueForKey("theirs", "note"));

        assertThat(stored()).isEqualTo(rows);
    }

    @ParameterizedTest
    @CsvSource({
        "ERROR, true, theirs: old old",
        "DISJOINT, true, theirs: old old",
        "STORE_TRUMP, false, theirs: old old",
        "ROLLBACK, false, theirs: old old",
        "OBJECT_TRUMP, false, :",
        "OVERWRITE, false, :"
    })
    void weDeleteAnInvoiceThatTheyEdit(EOMergePolicy policy, boolean fails, String rows) {
        race(
                policy,
                fails,
                ours -> ours.deleteObject(invoice(ours)),
                theirs -> invoice(theirs).takeValueForKey("theirs", "note"));

        assertThat(stored()).isEqualTo(rows);
    }

    @ParameterizedTest
    @CsvSource({
        "ERROR, true, :",
        "DISJOINT, true, :",
        "STORE_TRUMP, false, :",
        "ROLLBACK, false, :",
        "OBJECT_TRUMP, false, ours:",
        "OVERWRITE, false, ours:"
    })
    void weEditAnInvoiceThatTheyDelete(EOMergePolicy policy, boolean fails, String rows) {
        race(
                policy,
                fails,
                ours -> invoice(ours).takeValueForKey("ours", "note"),
                theirs -> theirs.deleteObject(invoice(theirs)));

        assertThat(stored()).isEqualTo(rows);
    }

    /** In one hold of ours: we read the invoice with its lines and edit, they edit and save, and then we save. */
    private void race(
            EOMergePolicy policy,
            boolean fails,
            Consumer<EOEditingContext> ourEdit,
            Consumer<EOEditingContext> theirEdit) {
        EOEditingContext ours = eo.stack().newEditingContext();
        EOEditingContext theirs = eo.stack().newEditingContext();
        ours.setMergePolicy(policy);

        ours.withLock(() -> {
            assertThat(invoice(ours).valueForKeyPath("lines.note")).isEqualTo(List.of("old", "old"));
            ourEdit.accept(ours);
            theirs.saveWithRetries(1, () -> theirEdit.accept(theirs));

            if (fails) {
                assertThatThrownBy(ours::saveChanges).isInstanceOf(EOOptimisticLockException.class);
            } else {
                ours.saveChanges();
            }
        });
    }

    /** The invoice's note, a colon, and the notes of the lines. */
    private String stored() {
        return (notes("invoice") + ": " + notes("line")).strip();
    }

    private String notes(String table) {
        List<List<Object>> rows = eo.sql("select note from " + table + " order by id");
        return String.join(" ", rows.stream().map(row -> (String) row.get(0)).toList());
    }

    private static EOEnterpriseObject invoice(EOEditingContext ec) {
        return ec.objectWithPrimaryKeyValue("Invoice", 1).orElseThrow();
    }

    private static EOEnterpriseObject line(EOEditingContext ec) {
        return ec.objectWithPrimaryKeyValue("Line", 1).orElseThrow();
    }
}
