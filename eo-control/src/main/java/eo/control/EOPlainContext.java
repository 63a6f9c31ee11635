package eo.control;

import eo.control.internal.plain.PlainMirrors;
import java.util.List;

/**
 * Lets classes that extend nothing use an editing context. Each instance mirrors one of the context's objects: a fetch
 * copies values out, and a save compares the fields with what was copied. Call it under the context's lock. It keeps
 * its instances until it is dropped.
 */
public final class EOPlainContext {
    private final PlainMirrors mirrors;

    /** Checks the mapped classes against the context's entities. Needs no lock. */
    public EOPlainContext(EOEditingContext context, EOPlainMapping mapping) {
        this.mirrors = new PlainMirrors(context.graph, mapping.values);
    }

    /** Fetches instances, with all that their fields lead to. Those that it has already are filled again, unless edited. */
    public <T> List<T> fetch(Class<T> type, EOFetchSpecification<?> specification) {
        return mirrors.fetch(type, specification);
    }

    /** Inserts a new instance at the next save. One that a known instance leads to is inserted without this. */
    public void insert(Object plain) {
        mirrors.insert(plain);
    }

    /** Deletes an instance's row at the next save. */
    public void delete(Object plain) {
        mirrors.delete(plain);
    }

    /** The object behind an instance, for qualifiers and baseline tokens. */
    public EOEnterpriseObject objectFor(Object plain) {
        return mirrors.objectFor(plain);
    }

    /** Copies edited fields into the context and saves it. All instances then show the rows, new keys included. */
    public void saveChanges() {
        mirrors.saveChanges();
    }

    /** Reverts the context, and puts all fields back. */
    public void revert() {
        mirrors.revert();
    }
}
