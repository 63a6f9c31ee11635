package eo.access.internal.model;

import eo.control.EOModelException;
import eo.control.internal.Text;
import java.util.Map;

/** Finds a part of a model by the name that a user gave. */
public final class ByName {
    private ByName() {}

    /** The error starts with the complaint, and suggests a name that is there. */
    public static <T> T find(Map<String, T> byName, String name, String complaint) {
        T found = byName.get(name);
        if (found == null) {
            throw new EOModelException(
                    complaint + " named " + Text.quote(name) + "." + Text.suggestion(name, byName.keySet()));
        }
        return found;
    }
}
