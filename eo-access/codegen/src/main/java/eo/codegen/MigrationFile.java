package eo.codegen;

import eo.access.EOSchemaDecision;
import java.io.PrintWriter;
import java.util.List;

/** The kinds of file that migration tools read. In both, what a person has to decide is a comment at the top. */
public enum MigrationFile {
    FLYWAY,
    LIQUIBASE;

    public void print(List<String> statements, List<EOSchemaDecision> decisions, PrintWriter out) {
        if (this == LIQUIBASE) {
            out.println("--liquibase formatted sql");
        }
        for (EOSchemaDecision decision : decisions) {
            ("To decide: " + decision).lines().forEach(line -> out.println("-- | " + line));
            out.println();
        }
        for (int i = 0; i < statements.size(); i++) {
            if (this == LIQUIBASE) {
                // One each, since only PostgreSQL can undo one. A default may hold what looks like a comment or a
                // second
                // statement.
                out.println();
                out.println("--changeset eo:" + (i + 1) + " splitStatements:false stripComments:false");
            }
            out.println(statements.get(i) + ";");
        }
    }
}
