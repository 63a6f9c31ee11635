package eo.test.sync;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.access.EOEntity;
import eo.access.EOModel;
import eo.control.EOBackgroundSettings;
import eo.control.EOChangeRelay;
import eo.control.EOControlStack;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOLockScope;
import eo.control.EOLockSettings;
import eo.control.EOMergePolicy;
import eo.control.EORowChange;
import eo.control.EOSnapshot;
import eo.test.fixture.MemoryStore;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A stack and a relay for stores of one's own, with no database. */
class OwnStackTest {
    private final MemoryStore store = new MemoryStore();

    private static EORowChange insertion(EOEntity entity, int key) {
        return new EORowChange.Insert(
                EOSnapshot.of(entity, attribute -> attribute.name().equals("id") ? key : null));
    }

    @Test
    void aRelayKeepsContextsFresh() {
        try (EOControlStack stack = new EOControlStack(
                EOLockSettings.defaults(),
                EOBackgroundSettings.defaults(),
                EOMergePolicy.ERROR,
                () -> List.of(store))) {
            EOEditingContext ec = new EOEditingContext(stack.newCoordinator(EOLockScope.WHILE_LOCKED));
            EOEnterpriseObject note = ec.saveWithRetries(1, () -> ec.createAndInsertInstance("Note"));
            ec.saveWithRetries(1, () -> note.takeStoredValueForKey("ours", "text"));
            assertThat(stack.saves()).isEqualTo(2);

            EORowChange elsewhere = insertion(MemoryStore.NOTES.entityNamed("Note"), 1);
            store.rows.put(note.globalID(), elsewhere.row());
            EOChangeRelay relay = new EOChangeRelay(store, 100);
            String message = relay.messageFor(List.of(elsewhere), Map.of());
            relay.receive(message);
            assertThat(ec.withLock(() -> note.storedValueForKey("text"))).isEqualTo("ours");
            relay.doubtSentMessages();
            relay.receive(message);
            assertThat(ec.withLock(() -> note.storedValueForKey("text"))).isNull();
        }
    }

    @Test
    void aMessageNamesRowsOrElseEntitiesOrElseEverything() {
        assertThatThrownBy(() -> new EOChangeRelay(store, 99)).hasMessageContaining("100 characters");
        EOChangeRelay relay = new EOChangeRelay(store, 100);
        EOEntity note = MemoryStore.NOTES.entityNamed("Note");
        EOEntity wordy = EOModel.builder("M")
                .entity("N".repeat(58), e -> e.primaryKey("id", Long.class))
                .build()
                .entities()
                .get(0);
        assertThat(relay.messageFor(List.of(insertion(note, 1)), Map.of())).endsWith(" R:Note:1");
        assertThat(relay.messageFor(
                        IntStream.range(0, 9)
                                .mapToObj(key -> insertion(note, key))
                                .toList(),
                        Map.of()))
                .endsWith(" E:Note");
        assertThat(relay.messageFor(List.of(insertion(wordy, 1)), Map.of())).endsWith(" A");
    }
}
