package eo.spring.internal;

import eo.access.EODatabaseContext;
import eo.access.EOModel;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import javax.sql.DataSource;
import org.springframework.jdbc.core.ConnectionCallback;
import org.springframework.jdbc.core.JdbcTemplate;

/** A context writes wherever its transaction's connection leads. So a stack that the application has made must lead there too. */
public final class SameDatabase {
    private SameDatabase() {}

    public static void check(EOStack stack, DataSource dataSource) {
        List<String> expected =
                new JdbcTemplate(dataSource).execute((ConnectionCallback<List<String>>) SameDatabase::placeOf);
        if (stack.models().models().stream()
                .noneMatch(model -> placeOf(stack, model).equals(expected))) {
            throw new StartupFailure(
                    "The EOStack bean is on another database than the primary DataSource, whose transactions EOContexts joins.",
                    "Build the stack with that DataSource, or mark the stack's own as @Primary."
                            + " To use the stack without Spring's transactions, exclude EOAutoConfiguration.");
        }
    }

    private static List<String> placeOf(EOStack stack, EOModel model) {
        try (EOEditingContext ec = stack.newEditingContext()) {
            ec.lock();
            return EODatabaseContext.registeredDatabaseContextForModel(model.name(), ec)
                    .dsl(ec)
                    .connectionResult(SameDatabase::placeOf);
        }
    }

    private static List<String> placeOf(Connection connection) throws SQLException {
        String url = String.valueOf(connection.getMetaData().getURL()).replaceFirst("[?;].*", "");
        return Arrays.asList(url, String.valueOf(connection.getCatalog()), String.valueOf(connection.getSchema()));
    }
}
