package eo.control.internal.report;

import eo.control.EOClassDescription;
import eo.control.EOSnapshot;
import java.util.List;
import java.util.function.Supplier;
import jdk.jfr.Category;
import jdk.jfr.Event;
import jdk.jfr.Label;
import jdk.jfr.Name;
import org.jspecify.annotations.Nullable;

/** A read from a store, for Flight Recorder. */
@Name("eo.Fetch")
@Label("Fetch")
@Category("EO")
@SuppressWarnings("unused") // Flight Recorder reads the fields.
public final class FetchEvent extends Event {
    /** Only asked whether anybody records, so that a read makes no event in vain. */
    private static final FetchEvent PROBE = new FetchEvent();

    private @Nullable String entity;
    private int rows;

    public static boolean isRecorded() {
        return PROBE.isEnabled();
    }

    public static List<EOSnapshot> around(EOClassDescription entity, Supplier<List<EOSnapshot>> read) {
        FetchEvent event = new FetchEvent();
        event.begin();
        try {
            List<EOSnapshot> result = read.get();
            event.rows = result.size();
            return result;
        } finally {
            event.entity = entity.name();
            event.commit();
        }
    }
}
