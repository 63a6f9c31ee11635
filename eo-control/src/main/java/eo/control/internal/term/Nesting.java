package eo.control.internal.term;

import static eo.control.internal.report.ErrorAccess.ERRORS;

import eo.control.EOAndQualifier;
import eo.control.EOKeyPath;
import eo.control.EONotQualifier;
import eo.control.EOOrQualifier;
import eo.control.EOQualifier;
import java.util.List;

/** The limits on a query's size, which keep those who walk it within their stack and their time. */
public final class Nesting {
    public static final int MAX_DEPTH = 200;
    public static final String TOO_DEEP = "A qualifier can be nested at most " + MAX_DEPTH
            + " deep, where a function or a step of arithmetic counts as four.";

    /** A database needs much more stack for a function than for a bracket. MariaDB's server crashes at about 180. */
    private static final int LEVELS_OF_FUNCTION = 4;

    /** Each level is a subquery in SQL, of which MariaDB takes 63. A level may need several. */
    private static final int MAX_SUBQUERIES = 10;

    /** One term can be used twice in the next, so a few calls could make one that no walk would finish. */
    private static final int MAX_PARTS = 100_000;

    private int parts;

    private Nesting() {}

    public static void checkDepth(int depth) {
        if (depth > MAX_DEPTH) {
            throw ERRORS.badQualifier(TOO_DEEP);
        }
    }

    public static void checkSubqueries(int levels) {
        if (levels > MAX_SUBQUERIES) {
            throw ERRORS.badQualifier("Conditions on to-manys, their aggregates and subqueries can be nested at most "
                    + MAX_SUBQUERIES + " deep.");
        }
    }

    /** Each term is checked as it gets its key path, so nothing else ever meets one that is too large. */
    static void check(Term term) {
        new Nesting().visit(term, 0, 0);
    }

    /** The same for a clause, with all that stands around it. */
    public static void check(EOQualifier clause, int depth, int levels) {
        new Nesting().visit(clause, depth, levels);
    }

    private void count(int depth, int levels) {
        checkDepth(depth);
        checkSubqueries(levels);
        if (++parts > MAX_PARTS) {
            throw ERRORS.badQualifier(
                    "A computed value, or a condition on a to-many, can have at most " + MAX_PARTS + " parts.");
        }
    }

    private void visit(Term term, int depth, int levels) {
        count(depth, levels);
        for (Term part : Terms.partsOf(term)) {
            visit(part, depth + LEVELS_OF_FUNCTION, levels);
        }
        if (term instanceof Term.OfList list && list.of() != null) {
            visit(list.of(), depth + LEVELS_OF_FUNCTION, levels + 1);
        } else if (term instanceof Term.Members members) {
            visit(members.condition(), depth + 1, levels + 1);
        } else if (term instanceof Term.Among among && among.source() instanceof Subquery inner) {
            visit(inner.query().qualifier(), depth + 1, levels + 1);
        }
    }

    private void visit(EOQualifier qualifier, int depth, int levels) {
        count(depth, levels);
        List<EOQualifier> inner = qualifier instanceof EONotQualifier not
                ? List.of(not.qualifier())
                : qualifier instanceof EOAndQualifier and
                        ? and.qualifiers()
                        : qualifier instanceof EOOrQualifier or ? or.qualifiers() : List.of();
        for (EOQualifier part : inner) {
            visit(part, depth + 1, levels);
        }
        for (EOKeyPath path : Terms.pathsIn(qualifier)) {
            visit(Terms.of(path), depth, levels);
        }
    }
}
