package eo.control.internal.qualifier;

import eo.control.EOFetchSpecification;
import eo.control.EOKeyPath;
import eo.control.internal.Bridges;
import java.lang.invoke.MethodHandles;

/** What users cannot do with the parts of a query. */
public interface QueryAccess {
    QueryAccess QUERIES = Bridges.load(MethodHandles.lookup(), QueryAccess.class, "eo.control.QueryBridge");

    /** A path that was written at this position of a format string. */
    EOKeyPath keyPath(String path, String format, int position);

    /** The same query, with no offset and no limit. */
    EOFetchSpecification<?> unpaged(EOFetchSpecification<?> query);
}
