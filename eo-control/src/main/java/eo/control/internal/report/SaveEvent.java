package eo.control.internal.report;

import jdk.jfr.Category;
import jdk.jfr.Event;
import jdk.jfr.Label;
import jdk.jfr.Name;

/** A save to the stores, for Flight Recorder. */
@Name("eo.Save")
@Label("Save")
@Category("EO")
@SuppressWarnings("unused") // Flight Recorder reads the fields.
public final class SaveEvent extends Event {
    private int objects;
    private boolean succeeded;

    public static void around(int objects, Runnable save) {
        SaveEvent event = new SaveEvent();
        event.begin();
        try {
            save.run();
            event.succeeded = true;
        } finally {
            event.objects = objects;
            event.commit();
        }
    }
}
