package eo.access.internal.write;

import eo.access.EOEntity;
import java.util.HashSet;
import java.util.Set;

/** What the failed attempts of one save have taught the next. Each costs statements, so none is taken at first. */
public final class Precautions {
    /** Rows are locked and compared in Java, and then written by key alone. */
    public boolean locksRows;

    /** The driver has not counted the rows of a batch, and what is stored left a doubt. */
    public boolean writesOneByOne;

    /** An insert was not counted, and the row under its key may have been there before. */
    boolean readsBeforeInserts;

    /** The database has refused to tell the keys of new rows. */
    boolean trustsKeys;
    /** A trigger has replaced a key, which the database does not tell. */
    boolean searchesForKeys;

    /** The database has refused to show the rows of these tables. */
    final Set<EOEntity> cannotRead = new HashSet<>();
}
