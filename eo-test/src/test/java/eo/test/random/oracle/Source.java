package eo.test.random.oracle;

import java.util.Set;

/** What a context reads from and saves into, in the oracle: the database or its parent. */
public interface Source {
    /** The versions of a row that reading its object may give now. */
    Set<Row> mayShow(Ref ref);

    /** The versions of a row by which a list may have it, or lack it. Lists are loaded apart from their members. */
    Set<Row> mayList(Ref ref);

    /** The row as it would be if everybody were up to date. */
    Row truth(Ref ref);
}
