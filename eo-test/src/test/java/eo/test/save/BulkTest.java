package eo.test.save;

import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Threads.together;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.access.EODatabase;
import eo.access.EODatabaseContext;
import eo.control.EOConstraintException;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOGlobalID;
import eo.control.EOLockScope;
import eo.control.EOObjectNotFoundException;
import eo.control.EOObjectStoreCoordinator;
import eo.control.EOOptimisticLockException;
import eo.control.EOQualifier;
import eo.control.EOSharedEditingContext;
import eo.test.fixture.Library;
import eo.test.fixture.OnEveryDatabase;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BulkTest extends OnEveryDatabase {
    private static final EOFetchSpecification<EOEnterpriseObject> MAIL = EOFetchSpecification.of("Mail");

    private static EOFetchSpecification<EOEnterpriseObject> mail(String format) {
        return MAIL.where(EOQualifier.qualifierWithQualifierFormat(format));
    }

    private EOEditingContext mailbox(int count) {
        EOEditingContext ec = contextOf(model -> model.entity("Mail", e -> {
                    e.primaryKey("id", Integer.class);
                    e.attribute("uid", Integer.class);
                    e.attribute("seen", Boolean.class).required();
                    e.version("version");
                    e.toOne("box", "Label");
                    e.unique("box", "uid");
                    e.manyToMany("labels", "Label", "mail_label");
                    e.manyToMany("flags", "Label", "mail_flag");
                })
                .entity("Label", e -> {
                    e.primaryKey("id", Integer.class).assigned();
                    e.attribute("name", String.class).width(10);
                }));
        eo.sql("insert into label values (1, 'in'), (2, 'out')");
        eo.sql("insert into mail(id, uid, seen, version, box_id) select x, x, false, 1, 1 from "
                + database.series(1, count));
        eo.sql("insert into mail(id, uid, seen, version) values (0, 0, false, 1)");
        eo.sql("insert into mail_label(mail_id, label_id) select id, 1 from mail where id > 0");
        eo.sql("insert into mail_flag(mail_id, label_id) select id, 2 from mail");
        return ec;
    }

    @Test
    void markingTenThousandRowsIsOneStatementThatEverybodyFollows() {
        EOEditingContext ec = mailbox(10_000);
        EOEditingContext rival = new EOEditingContext(ec.rootObjectStore());
        EOSharedEditingContext shared = ec.sharedEditingContext();
        EOEnterpriseObject loaded = find(ec, "Mail", 1);
        rival.withLock(() -> find(rival, "Mail", 2).takeValueForKey(-2, "uid"));
        shared.bindObjectsWithFetchSpecification(mail("id = 3"), "third");
        eo.assertStatementCount(
                1,
                () -> assertThat(ec.bulkChanges().update(mail("box.name = 'in'"), Map.of("seen", true)))
                        .isEqualTo(10_000));
        assertThat(List.of(loaded.valueForKey("seen"), loaded.valueForKey("version")))
                .containsExactly(true, 2L);
        assertThatThrownBy(() -> rival.withLock(rival::saveChanges)).isInstanceOf(EOOptimisticLockException.class);
        shared.awaitRefresh();
        assertThat(find(shared, "Mail", 3).valueForKey("seen")).isEqualTo(true);
        assertThat(ec.bulkChanges().update(mail("box.name = nil"), Map.of("box", find(ec, "Label", 2))))
                .isOne();
        assertThat(column("select id from mail where box_id = 2")).containsExactly("0");
    }

    @ParameterizedTest
    @CsvSource({"uid > 0, 3", "box.name = 'in', 3", "labels.name = 'in', 4"})
    void deletingTenThousandWithTwoJoinTablesTakesFewStatements(String format, int statements) {
        EOEditingContext ec = mailbox(10_000);
        EOEnterpriseObject loaded = find(ec, "Mail", 1);
        eo.assertStatementCount(
                statements,
                () -> assertThat(ec.bulkChanges().delete(mail(format))).isEqualTo(10_000));
        assertThat(
                        column(
                                "select id from mail union all select mail_id from mail_flag union all select mail_id from mail_label"))
                .containsExactly("0", "0");
        assertThatThrownBy(() -> loaded.valueForKey("uid")).isInstanceOf(EOObjectNotFoundException.class);
    }

    @Test
    void aRefusedDeleteKeepsTheJoinRows(EOEditingContext ec) {
        assertThatThrownBy(() -> ec.bulkChanges().delete(Library.BOOKS)).isInstanceOf(EOConstraintException.class);
        assertThat(stored("select count(*) from book_tag")).isEqualTo(3L);
        assertThatThrownBy(() -> ec.bulkChanges().delete(Library.BOOKS.limit(1)))
                .hasMessageContaining("no limit");
        assertThatThrownBy(() -> ec.bulkChanges().update(Library.BOOKS, Map.of("id", 1)))
                .hasMessageContaining("primary key");
        assertThatThrownBy(() ->
                        ec.bulkChanges().update(EOFetchSpecification.of("Author"), Map.of("name", "x".repeat(41))))
                .hasMessageContaining("longer than 40");
    }

    @Test
    void itJoinsAnOpenTransaction(EOEditingContext ec) {
        for (boolean saves : List.of(false, true)) {
            ec.lockObject(book(ec, 1));
            ec.bulkChanges().update(Library.BOOKS, Map.of("title", "all"));
            assertThat(book(ec, 2).title()).isEqualTo("all");
            (saves ? (Runnable) ec::saveChanges : (Runnable) ec::revert).run();
            assertThat(book(ec, 2).title())
                    .isEqualTo(stored("select title from book where id = 2"))
                    .isEqualTo(saves ? "all" : "Persuasion");
        }
    }

    @Test
    void aRepeatedImportMakesNoDuplicatesEvenInARace() {
        EOEditingContext ec = mailbox(5);
        EOGlobalID box = find(ec, "Label", 1).globalID();
        List<Map<String, Object>> rows = IntStream.rangeClosed(1, 300)
                .mapToObj(uid -> Map.<String, Object>of("box", box, "uid", uid, "seen", true))
                .toList();
        AtomicInteger inserted = new AtomicInteger();
        EODatabase store =
                EODatabaseContext.registeredDatabaseContextForModel("Own", ec).database();
        together(3, thread -> {
            EOObjectStoreCoordinator coordinator = new EOObjectStoreCoordinator(EOLockScope.WHILE_LOCKED);
            coordinator.addCooperatingObjectStore(new EODatabaseContext(store));
            EOEditingContext own = new EOEditingContext(coordinator);
            own.withLock(() -> inserted.addAndGet(own.bulkChanges().upsert("Mail", List.of("box", "uid"), rows)));
        });
        assertThat(inserted).hasValue(295);
        assertThat(stored("select count(*) from mail where seen")).isEqualTo(300L);
        assertThat(ec.bulkChanges()
                        .upsert("Label", List.of("id"), List.of(Map.of("id", 1L, "name", "new"), Map.of("id", 3))))
                .isOne();
        assertThat(find(ec, "Label", 1).valueForKey("name")).isEqualTo("new");
        assertThatThrownBy(() -> ec.bulkChanges().upsert("Mail", List.of("uid"), rows))
                .hasMessageContaining("nothing would stop duplicates");
    }
}
