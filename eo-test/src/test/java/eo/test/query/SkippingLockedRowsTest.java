package eo.test.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.access.EOInheritance;
import eo.access.EOModel;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOPage;
import eo.control.EOSortOrdering;
import eo.test.fixture.Book;
import eo.test.fixture.Library;
import eo.test.fixture.Threads;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Workers that share a table of jobs. */
class SkippingLockedRowsTest extends QueryCase {
    private static final EOFetchSpecification<EOEnterpriseObject> OPEN =
            EOFetchSpecification.of("Job").where(format("runs = 0")).skippingLockedRows();

    /** Half of the jobs are of a sub-entity, if there is to be one. The order by rank is the reverse of that by key. */
    private EOStack jobs(int count, boolean inherits) {
        EOModel.Builder model = EOModel.builder("Jobs").entity("Job", e -> {
            e.primaryKey("id", Integer.class).assigned();
            e.attribute("rank", Integer.class);
            e.attribute("runs", Integer.class).required();
            // A conflict must not be what keeps a job from running twice.
            e.lockOn("rank").index("runs");
            e.toOne("after", "Job");
        });
        if (inherits) {
            model.entity("Print", e -> e.inherits("Job", EOInheritance.VERTICAL).attribute("paper", String.class));
        }
        EOStack stack =
                closedLater(EOStack.builder().model(model.build()).url(eo.url()).poolSize(17));
        stack.createSchema();
        eo.sql("insert into job(id, " + database.pick("\"RANK\"", "rank", "`rank`") + ", runs) select x, -x, 0 from "
                + database.series(1, count));
        if (inherits) {
            eo.sql("insert into print(id) select id from job where mod(id, 2) = 0");
        }
        return stack;
    }

    private static List<Object> take(EOEditingContext ec, EOFetchSpecification<EOEnterpriseObject> query) {
        return ec.objectsWithFetchSpecification(query).stream()
                .map(job -> job.valueForKey("id"))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eachWorkerGetsTheNextRowsInTheOrderAndLocksNoOthers(boolean inherits) {
        EOStack stack = jobs(50, inherits);
        EOFetchSpecification<EOEnterpriseObject> next =
                OPEN.where(format("after.runs = nil")).orderBy(EOSortOrdering.ascending("rank"));
        EOEditingContext first = lockedOn(stack);

        assertThat(take(first, next.limit(2))).containsExactly(50, 49);
        assertThat(take(lockedOn(stack), next.limit(44)))
                .hasSize(44)
                .startsWith(48)
                .endsWith(5);
        assertThat(take(lockedOn(stack), next.limit(1))).containsExactly(4);
        assertThat(take(lockedOn(stack), next)).containsExactly(3, 2, 1);
        EOPage<EOEnterpriseObject> none = lockedOn(stack).pageWithFetchSpecification(next.limit(1));
        assertThat(none).isEqualTo(new EOPage<>(List.of(), 50));

        first.revert();
        try (EOEditingContext child = new EOEditingContext(lockedOn(stack))) {
            assertThat(take(child, next)).containsExactly(50, 49);
        }
    }

    private void work(int jobs, int batch, boolean inherits) {
        EOStack stack = jobs(jobs, inherits);
        Queue<Object> done = new ConcurrentLinkedQueue<>();
        Threads.together(16, worker -> {
            for (boolean found = true; found; ) {
                EOEditingContext ec = stack.newEditingContext();
                found = ec.withLock(() -> {
                    List<EOEnterpriseObject> taken = ec.objectsWithFetchSpecification(OPEN.limit(batch));
                    for (EOEnterpriseObject job : taken) {
                        job.takeValueForKey((Integer) job.valueForKey("runs") + 1, "runs");
                        done.add(job.valueForKey("id"));
                    }
                    ec.saveChanges();
                    return !taken.isEmpty();
                });
            }
        });
        assertThat(done).hasSize(jobs).doesNotHaveDuplicates();
        assertThat(column("select distinct runs from job")).containsExactly("1");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void workersTakeEachJobOnce(boolean inherits) {
        work(150, inherits ? 3 : 1, inherits);
    }

    @Test
    void aJobIsTakenOnceAlsoWhereTheWorkChangesOnlyOtherRows() {
        eo.sql("insert into book(id, title) select x, 'unread' from " + database.series(5, 104));
        EOStack stack =
                closedLater(EOStack.builder().model(Library.MODEL).url(eo.url()).poolSize(9));
        EOFetchSpecification<Book> unreviewed =
                BOOKS.where(format("reviews.@count = 0")).limit(1).skippingLockedRows();
        Threads.together(8, worker -> {
            for (boolean found = true; found; ) {
                EOEditingContext ec = stack.newEditingContext();
                found = ec.withLock(() -> {
                    List<Book> taken = ec.objectsWithFetchSpecification(unreviewed);
                    taken.forEach(book -> insert(ec, "Review", "book", book));
                    ec.saveChanges();
                    return !taken.isEmpty();
                });
            }
        });
        assertThat(column("select book_id from review where stars is null"))
                .hasSize(102)
                .doesNotHaveDuplicates();
    }

    @Test
    void aJobThatTheWorkerHasDeletedDoesNotUseUpTheLimit() {
        EOEditingContext ec = lockedOn(jobs(3, false));
        ec.objectsWithFetchSpecification(OPEN.limit(1)).forEach(ec::deleteObject);
        assertThat(take(ec, OPEN.limit(1))).containsExactly(2);
    }

    @Test
    @Tag("long")
    @Timeout(300)
    void sixteenWorkersTakeTenThousandJobsOnce() {
        work(10_000, 10, false);
    }

    @Test
    void whatCannotSkipRowsSaysSo(EOEditingContext ec) {
        assertThatThrownBy(() -> ec.objectsWithFetchSpecification(
                        BOOKS.skippingLockedRows().offset(1)))
                .hasMessageContaining("can have no offset");
        assertThatThrownBy(() -> ec.bulkChanges().delete(BOOKS.skippingLockedRows()))
                .hasMessageContaining("cannot skip");
    }
}
