package manual.operate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.access.EOModel;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOLockDiagnostics;
import eo.control.EOLockSettings;
import eo.control.EOLockTimeoutException;
import eo.control.EORequestScope;
import eo.test.EOLogCapture;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import manual.fixture.Shop;
import manual.fixture.ShopExamples;
import org.junit.jupiter.api.Test;
import org.slf4j.event.Level;

class DiagnosingLocksTest extends ShopExamples {
    // @start report
    String reportWhileACartIsLocked() {
        EOEditingContext ec = stack.newEditingContext();
        ec.setName("cart");
        return ec.withLock(() -> EOLockDiagnostics.report().toString()); // any thread may ask
    }
    // @end

    @Test
    void theReportNamesTheHolder() {
        assertThat(reportWhileACartIsLocked())
                .containsSubsequence(
                        "Locks:", "coordinator #", "object store #", "(Shop)", "editing context #", "(cart)")
                .contains("held by '" + Thread.currentThread().getName() + "', hold count 1");
    }

    @Test
    @SuppressWarnings("try") // The scope is only closed.
    void aScopeReleasesALeak() {
        EOEditingContext ec = stack.newEditingContext();
        Runnable handler = ec::lock;
        try (EOLogCapture log = EOLogCapture.of("eo.control.locks", Level.WARN)) {
            // @start scope
            try (EORequestScope scope = EORequestScope.open("GET /tracks")) {
                handler.run();
            }
            // @end

            assertThat(log.messages()).singleElement().asString().contains("GET /tracks");
        }
        assertThat(ec.isLockedByCurrentThread()).isFalse();
    }

    @Test
    void aTimeoutEndsAWait() {
        EOModel model = Shop.MODEL;
        Duration timeout = Duration.ofMillis(20);
        // @start settings
        EOLockSettings settings = EOLockSettings.defaults().withTimeout(timeout);
        EOStack stack = EOStack.builder().model(model).lockSettings(settings).build();
        // @end
        try (stack) {
            EOEditingContext ec = stack.newEditingContext();
            ec.withLock(() -> assertThatThrownBy(CompletableFuture.runAsync(ec::lock)::join)
                    .hasCauseInstanceOf(EOLockTimeoutException.class));
        }
    }
}
