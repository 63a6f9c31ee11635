package eo.access.internal.driver;

import java.sql.SQLException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Travels on a driver's error, and says which column of which row was being read. No driver does. */
public final class ColumnNote extends Exception {
    private static final long serialVersionUID = 1;

    private @Nullable String row;

    private ColumnNote(String column) {
        super(column, null, false, false);
    }

    public static SQLException add(SQLException error, String column) {
        error.addSuppressed(new ColumnNote(column));
        return error;
    }

    public static void addRow(SQLException error, String row) {
        Stream.of(error.getSuppressed())
                .filter(ColumnNote.class::isInstance)
                .forEach(note -> ((ColumnNote) note).row = row);
    }

    public static @Nullable String rowOn(SQLException error) {
        return Stream.of(error.getSuppressed())
                .filter(ColumnNote.class::isInstance)
                .findFirst()
                .map(note -> ((ColumnNote) note).row)
                .orElse(null);
    }

    public static @Nullable String on(SQLException error) {
        return Stream.of(error.getSuppressed())
                .filter(ColumnNote.class::isInstance)
                .map(Throwable::getMessage)
                .findFirst()
                .orElse(null);
    }
}
