package eo.control.internal.save;

import static org.assertj.core.api.Assertions.assertThat;

import eo.control.EOGenericRecord;
import java.util.List;
import org.junit.jupiter.api.Test;

class SaveHooksTest {
    private static class Validating extends EOGenericRecord {
        @Override
        public void validateForDelete() {}
    }

    private static final class Heir extends Validating {}

    private static final class Told extends EOGenericRecord {
        @Override
        public void didUpdate() {}
    }

    @Test
    void aHookCountsWhereverItIsDeclared() {
        List<EOGenericRecord> objects = List.of(new EOGenericRecord(), new Validating(), new Heir(), new Told());
        assertThat(objects).map(SaveHooks.BEFORE::existFor).containsExactly(false, true, true, false);
        assertThat(objects).map(SaveHooks.AFTER::existFor).containsExactly(false, false, false, true);
    }
}
