package eo.test.save;

import static eo.test.fixture.JdbcCalls.onJdbcCall;
import static eo.test.fixture.Library.BOOKS;
import static eo.test.fixture.Library.book;
import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.increment;
import static eo.test.fixture.Library.newAuthor;
import static eo.test.fixture.Library.relock;
import static eo.test.fixture.Library.titles;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.slf4j.event.Level.ERROR;

import eo.control.EOChanges;
import eo.control.EOEditingContext;
import eo.control.EOEditingContextDelegate;
import eo.control.EOEditingContextListener;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOGenericRecord;
import eo.control.EOValidationException;
import eo.test.EOLogCapture;
import eo.test.fixture.Book;
import eo.test.fixture.OnEveryDatabase;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class HooksTest extends OnEveryDatabase {
    private final List<String> events = new ArrayList<>();

    class Memo extends EOGenericRecord {
        @Override
        public void willInsert() {
            events.add("willInsert");
            takeValueForKey("stamped", "note");
        }

        @Override
        public void willUpdate() {
            events.add("willUpdate");
        }

        @Override
        public void willDelete() {
            events.add("willDelete");
        }

        @Override
        public void validateForSave() {
            events.add("validate");
        }

        @Override
        public void validateForDelete() {
            if ("keep".equals(valueForKey("note"))) {
                throw new EOValidationException(this, "note", "says keep");
            }
        }

        @Override
        public void didInsert() {
            events.add("didInsert " + globalID());
        }

        @Override
        public void didUpdate() {
            events.add("didUpdate");
            throw new IllegalStateException("too late");
        }

        @Override
        public void didDelete() {
            events.add("didDelete");
        }
    }

    @Test
    void objectHooksRunBeforeTheFirstWriteAndAfterTheCommit() {
        EOEditingContext ec = contextOf(model -> model.entity(Memo.class, Memo::new, e -> {
            e.primaryKey("id", Integer.class).assigned();
            e.attribute("note", String.class);
        }));
        onJdbcCall(eo, (method, sql) -> {
            if (method.equals("executeUpdate") || method.equals("commit")) {
                events.add(method);
            }
        });
        EOEnterpriseObject memo = insert(ec, "Memo", "id", 1);
        ec.saveChanges();
        assertThat(column("select note from memo")).containsExactly("stamped");
        memo.takeValueForKey("keep", "note");
        try (EOLogCapture log = EOLogCapture.of("eo.control", ERROR)) {
            ec.saveChanges();
            assertThat(log.messages()).hasSize(1);
        }
        assertThat(events)
                .containsExactly(
                        "willInsert",
                        "validate",
                        "executeUpdate",
                        "commit",
                        "didInsert Memo[1]",
                        "willUpdate",
                        "validate",
                        "executeUpdate",
                        "commit",
                        "didUpdate");
        ec.deleteObject(memo);
        assertThatThrownBy(ec::saveChanges).hasMessageContaining("says keep");
        ec.revert();
        memo.takeValueForKey(null, "note");
        ec.deleteObject(memo);
        ec.saveChanges();
        assertThat(events).endsWith("willDelete", "executeUpdate", "commit", "didDelete");
    }

    @Test
    void listenersHearOfChangesMergesAndSaves(EOEditingContext ec) {
        ec.addListener(new EOEditingContextListener() {
            @Override
            public void objectsChanged(EOEditingContext context, EOChanges changes) {
                events.add("changed " + changes.updated() + changes.deleted());
            }

            @Override
            public void objectsMerged(EOEditingContext context, List<EOEnterpriseObject> objects) {
                events.add("merged " + objects.get(0).valueForKey("hits"));
            }

            @Override
            public void objectsSaved(EOEditingContext context, EOChanges changes) {
                events.add("saved " + changes.updated() + changes.deleted() + context.hasChanges());
            }
        });
        increment(find(ec, "Counter", 1));
        relock(ec);
        ec.deleteObject(find(ec, "Counter", 2));
        ec.saveChanges();
        asPeer(peer -> increment(find(peer, "Counter", 1)));
        relock(ec);
        assertThat(events)
                .containsExactly(
                        "changed [Counter[1]][]",
                        "changed [][Counter[2]]",
                        "saved [Counter[1]][Counter[2]]false",
                        "merged 2");
    }

    @Test
    void theDelegateNarrowsFetchesAndHasASayInSaves(EOEditingContext ec) {
        ec.setDelegate(new EOEditingContextDelegate() {
            @Override
            public <T extends EOEnterpriseObject> EOFetchSpecification<T> willFetch(
                    EOEditingContext context, EOFetchSpecification<T> query) {
                return query.where(Book.PAGES.gt(500));
            }

            @Override
            public void willSaveChanges(EOEditingContext context) {
                newAuthor(context, "audit");
            }

            @Override
            public void didFailToSave(EOEditingContext context, RuntimeException error) {
                events.add(error.getClass().getSimpleName() + context.insertedObjects());
            }
        });
        assertThat(titles(ec.objectsWithFetchSpecification(BOOKS))).containsExactly("Villette");
        assertThat(ec.countWithFetchSpecification(BOOKS)).isEqualTo(1);
        book(ec, 1).takeValueForKey(-1, "pages");
        assertThatThrownBy(ec::saveChanges).isInstanceOf(EOValidationException.class);
        ec.revert();
        ec.saveChanges();
        assertThat(events).containsExactly("EOValidationException[]");
        assertThat(stored("select count(*) from author where name = 'audit'")).isEqualTo(1L);
    }

    @Test
    void anObjectIsValidatedAgainAfterAnotherOnesHookEditsIt(EOEditingContext ec) {
        book(ec, 1).setTitle("first");
        book(ec, 2).setTitle("second");
        book(ec, 2).onValidate = () -> book(ec, 1).takeValueForKey(-1, Book.PAGES);
        assertThatThrownBy(ec::saveChanges).hasMessageContaining("cannot be negative");
    }
}
