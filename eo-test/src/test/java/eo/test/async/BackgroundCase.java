package eo.test.async;

import eo.access.EOStack;
import eo.control.EOBackgroundSettings;
import eo.test.fixture.Library;
import eo.test.fixture.LibraryCase;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.AfterEach;

/** A test on the filled library that chooses where and how background work runs. */
abstract class BackgroundCase extends LibraryCase {
    /** Its one thread is named "ui". */
    final ExecutorService single = Executors.newSingleThreadExecutor(task -> new Thread(task, "ui"));

    @AfterEach
    final void stopExecutor() {
        single.shutdown();
    }

    final EOStack stackWith(EOBackgroundSettings settings) {
        return EOStack.builder()
                .model(Library.MODEL)
                .dataSource(eo.dataSource())
                .backgroundSettings(settings)
                .build();
    }
}
