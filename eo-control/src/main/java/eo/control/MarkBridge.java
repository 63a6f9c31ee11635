package eo.control;

import eo.control.internal.index.MarkAccess;

/** See {@link MarkAccess}. */
final class MarkBridge implements MarkAccess {
    @Override
    public EOGlobalID filedID(EOGenericRecord object) {
        return object.filedID();
    }

    @Override
    public void refile(EOGenericRecord object) {
        object.resolveID();
    }

    @Override
    public int lastHold(EOGenericRecord object) {
        return object.lastHold;
    }

    @Override
    public void setLastHold(EOGenericRecord object, int hold) {
        object.lastHold = hold;
    }

    @Override
    public boolean isInChangeSet(EOGenericRecord object) {
        return object.isInChangeSet;
    }

    @Override
    public void setInChangeSet(EOGenericRecord object, boolean isIn) {
        object.isInChangeSet = isIn;
    }
}
