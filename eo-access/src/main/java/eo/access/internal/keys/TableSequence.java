package eo.access.internal.keys;

import static eo.access.internal.model.Mappings.mappingOf;

import eo.access.EOEntity;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.RenderedSql;
import eo.access.internal.jdbc.BorrowedConnection;
import eo.control.internal.Text;
import java.util.ArrayList;
import java.util.List;
import org.jooq.Name;

/**
 * Takes keys from {@code <table>_seq}, as Project Wonder does, so that an application of its kind can write beside us. It
 * looks for the sequence at each reservation, since such an application makes one when it first needs it.
 */
final class TableSequence {
    /** The most values to use up, so that a sequence passes the keys which were stored without it. */
    private static final int MAX_CATCHING_UP = 1_000_000;

    private static final int MAX_AT_ONCE = 50_000;

    private TableSequence() {}

    /** Empty if the key table has to serve. The floor was read before this call, so no key from the sequence is beyond it. */
    static List<Long> reserve(BorrowedConnection link, Dialect dialect, EOEntity root, int count, long floor) {
        if (!mappingOf(mappingOf(root).mainKey()).prefersTableSequence || !dialect.hasSequences()) {
            return List.of();
        }
        Name sequence = dialect.tableName(root.tableName().replaceFirst("\"?$", "_seq$0"));
        if (link.ask(dialect.hasSequence(sequence)).isEmpty()) {
            return List.of();
        } else if (link.ask(dialect.lacksRightTo(sequence)).isPresent()) {
            return passOver(dialect, root, sequence, "this role may not use it. Grant its use");
        }
        List<Long> keys = new ArrayList<>(count);
        for (long wanted = count, used = 0; keys.size() < count; ) {
            List<Long> values = next(link, dialect, sequence, (int) wanted);
            values.stream()
                    .filter(value -> value > floor)
                    .limit(count - keys.size())
                    .forEach(keys::add);
            long last = values.get(values.size() - 1);
            long step = Math.max(1, last - values.get(Math.max(0, values.size() - 2)));
            long behind = Math.max(0, floor - last) / step;
            used += last > floor ? 0 : wanted;
            if (used + behind > MAX_CATCHING_UP) {
                return passOver(dialect, root, sequence, "it is far behind the stored keys. Restart it above them");
            }
            wanted = Math.min(MAX_AT_ONCE, behind + count - keys.size());
        }
        return keys;
    }

    static List<Long> next(BorrowedConnection link, Dialect dialect, Name sequence, int count) {
        return link.query(
                RenderedSql.plain(dialect.nextValues(sequence), 1), new Object[] {count}, row -> row.getLong(1));
    }

    private static List<Long> passOver(Dialect dialect, EOEntity root, Name sequence, String why) {
        BorrowedConnection.LOG.warn(
                "The keys of {} come from {}, and may collide with those that others take from the sequence {}: {}.",
                root,
                KeyTable.NAME,
                Text.printable(dialect.dsl.render(sequence)),
                why);
        return List.of();
    }
}
