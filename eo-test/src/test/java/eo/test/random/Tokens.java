package eo.test.random;

import eo.test.random.oracle.Mismatch;
import eo.test.random.oracle.Ref;
import eo.test.random.oracle.Row;
import eo.test.random.oracle.Token;
import java.util.function.Function;

/** Takes baseline tokens, hands them in, and checks that saves honour them. */
final class Tokens {
    private Tokens() {}

    /** Keeps a token for a later step, as a web form would. */
    static void take(Session session, Ref ref) {
        if (isStoredAsShown(session, ref)) {
            session.run.forms.put(ref, tokenOf(session, ref, session.object(ref).baselineToken(), session.read(ref)));
        }
    }

    /** Hands in the token that was kept, or else a new one. */
    static void expect(Session session, Ref ref) {
        if (!session.run.forms.containsKey(ref)) {
            take(session, ref);
        }
        if (isStoredAsShown(session, ref)) {
            Token token = session.run.forms.remove(ref);
            session.ec.expectBaseline(session.object(ref), token.text());
            session.view.vouched.put(ref, token);
        }
    }

    private static boolean isStoredAsShown(Session session, Ref ref) {
        return session.exists(ref) && session.lineage().stream().noneMatch(each -> each.view.hasVisibleEdit(ref));
    }

    private static Token tokenOf(Session session, Ref ref, String text, Row row) {
        boolean behind = session.lineage().stream().anyMatch(each -> each.view.isStale(ref));
        return new Token(text, row, behind ? -1 : session.run.store.writes(ref));
    }

    /** A child's token binds its parent to the baseline that it has. */
    static void passOn(Session parent, Ref ref, Row shown) {
        Row base = parent.view.editOf(ref, shown).base();
        if (base.exists()) {
            parent.view.vouched.putIfAbsent(ref, tokenOf(parent, ref, null, base));
        }
    }

    /** For a save that has succeeded, given the rows that it met. */
    static void checkHeld(Session session, Function<Ref, Row> theirs) {
        session.view.vouched.forEach((ref, token) -> Mismatch.check(
                token.row().equals(theirs.apply(ref)),
                "the save has passed over a token of %s, which was for %s and met %s",
                ref,
                token.row(),
                theirs.apply(ref)));
    }
}
