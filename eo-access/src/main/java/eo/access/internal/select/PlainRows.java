package eo.access.internal.select;

import static java.util.Objects.requireNonNull;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.internal.dialect.Crossing;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.control.EOAttributeDescription;
import eo.control.EOSnapshot;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Reads the result of one query of a plain entity, whose columns are its attributes in order. */
final class PlainRows implements BorrowedConnection.Call<ResultSet, EOSnapshot>, EOSnapshot.Reader<SQLException> {
    private final Dialect dialect;
    private final EOEntity entity;
    private final Crossing[] crossings;
    private @Nullable ResultSet row;

    PlainRows(Dialect dialect, EOEntity entity) {
        this.dialect = dialect;
        this.entity = entity;
        this.crossings = dialect.known.crossingsOf(entity);
    }

    @Override
    public EOSnapshot on(ResultSet next) throws SQLException {
        row = next;
        return UnreadableRows.read(entity, this);
    }

    @Override
    public @Nullable Object valueOf(EOAttributeDescription attribute) throws SQLException {
        return dialect.valueOf(
                (EOAttribute) attribute, crossings[attribute.index()], requireNonNull(row), attribute.index() + 1);
    }
}
