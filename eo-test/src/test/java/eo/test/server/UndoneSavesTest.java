package eo.test.server;

import static eo.test.fixture.Library.find;
import static eo.test.fixture.Library.increment;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.test.EOLogCapture;
import eo.test.fixture.Database;
import eo.test.fixture.Owner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.event.Level;

/** Saves that something other than the end of their transaction takes back. They never count as stored. */
class UndoneSavesTest extends JoinCase {
    @Test
    void aCommitAfterAFailureOfOursIsNotBelieved(EOEditingContext ec) {
        assumeTrue(database == Database.POSTGRESQL);
        Owner owner = join(ec);
        count(ec, 1);
        assertThatThrownBy(() -> dsl(ec).fetch("select 1 / 0")).hasMessageContaining("division by zero");
        try (EOLogCapture log = EOLogCapture.of("eo.access.sql", Level.ERROR)) {
            owner.commit();
            assertThat(log.messages()).singleElement().asString().contains("Call saveChanges last");
        }
        assertThat(find(ec, "Counter", 1).valueForKey("hits")).isEqualTo(0);
        assertThat(eo.stack().counters().saves()).isZero();
    }

    @Test
    void aFailureThatWasTakenBackLeavesTheCommitWhole(EOEditingContext ec) {
        Owner owner = join(ec);
        count(ec, 1);
        assertThatThrownBy(() -> dsl(ec).transaction(nested -> nested.dsl().fetch("select nothing from counter")))
                .hasMessageContaining("nothing");
        owner.commit();
        assertThat(hits()).isEqualTo(1);
        assertThat(eo.stack().counters().saves()).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aFlushThatANestedTransactionTakesBackFailsTheSave(boolean isJoined, EOEditingContext ec) {
        Runnable rollBack = isJoined ? join(ec)::rollBack : ec::revert;
        EOEnterpriseObject counter = find(ec, "Counter", 1);
        assertThatThrownBy(() -> dsl(ec).transaction(nested -> {
                    increment(counter);
                    ec.flushChanges();
                    throw new IllegalStateException("Never mind.");
                }))
                .hasMessage("Never mind.");
        assertThatThrownBy(ec::saveChanges).hasMessageContaining("has undone what this context had written");
        rollBack.run();
        count(ec, 1);
        assertThat(hits()).isEqualTo(1);
    }
}
