package eo.access.internal.write;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;

import eo.access.EOEntity;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.driver.Failure;
import eo.access.internal.keys.KeyTable;
import eo.access.internal.model.KeySource;
import eo.control.EOConstraintException;
import eo.control.EOException;
import eo.control.internal.Text;
import java.sql.SQLException;

/** Explains the failures that come of rows which row-level security hides. It asks the database only after one. */
final class RowSecurity {
    private RowSecurity() {}

    static EOConstraintException explain(EOConstraintException refusal, RowWrite write, WriteChannel channel) {
        EOEntity table = write.entity();
        KeySource keys = mappingOf(mappingOf(lineageOf(table).wholeRoot()).mainKey()).keySource;
        boolean wasSkipped = refusal.storeError().isEmpty();
        boolean keyMayBeTaken = write.before() == null
                && (keys == KeySource.KEY_TABLE || keys == KeySource.SEQUENCE)
                && refusal.storeError().orElse(null) instanceof SQLException error
                && channel.dialect.errors.classify(error) == Failure.UNIQUE;
        if (!(wasSkipped || keyMayBeTaken) || !isOn(table, channel)) {
            return refusal;
        }
        String name = Text.printable(table.tableName());
        String explanation = wasSkipped
                ? "Row-level security is on for " + name
                        + ". A policy may let this role read the row, and not change it."
                : "If that is the primary key: row-level security hides rows of " + name
                        + " from this role, so new keys"
                        + " may start below theirs. As a role that sees all rows, set "
                        + (keys == KeySource.SEQUENCE ? "the sequence" : "PK in the table's row of " + KeyTable.NAME)
                        + " to the greatest key, once.";
        return new EOConstraintException(
                refusal.getMessage() + "\n    " + explanation,
                refusal.constraintName().orElse(null),
                refusal.storeError().orElse(null));
    }

    private static boolean isOn(EOEntity table, WriteChannel channel) {
        Dialect.Question question = channel.dialect.rowSecurityOn(channel.dialect.tableName(table.tableName()));
        try {
            return question != null
                    && channel.connection.run(link -> link.ask(question)).isPresent();
        } catch (EOException unknown) {
            return false;
        }
    }
}
