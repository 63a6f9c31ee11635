package eo.control;

import eo.control.internal.qualifier.QueryAccess;

/** See {@link QueryAccess}. */
final class QueryBridge implements QueryAccess {
    @Override
    public EOKeyPath keyPath(String path, String format, int position) {
        return new EOKeyPath(path, format, position);
    }

    @Override
    public EOFetchSpecification<?> unpaged(EOFetchSpecification<?> query) {
        return query.unpaged();
    }
}
