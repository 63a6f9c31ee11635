package eo.access.internal.write;

import static eo.access.internal.model.Mappings.storedFormOf;

import eo.access.EOAttribute;
import eo.access.internal.dialect.RenderedSql;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A column that SQL sees in the session's zone is given each instant as a time in that zone. When clocks go back, one
 * time stands for two instants, and the server would take the first. So a statement with the second runs in UTC.
 */
final class SessionTimes {
    private static final String CHANGES =
            "convert_tz(convert_tz(?, '+00:00', @@time_zone), @@time_zone, '+00:00') <> ?";

    private SessionTimes() {}

    static RenderedSql exact(WriteChannel channel, RenderedSql sql, List<@Nullable Object[]> rows) {
        Set<Object> minutes = new LinkedHashSet<>(0);
        for (RenderedSql.Parameter parameter : sql.parameters()) {
            EOAttribute attribute = parameter.attribute();
            for (int i = 0; attribute != null && channel.dialect.shiftsWithSession(attribute) && i < rows.size(); i++) {
                Object value = parameter.valueIn(rows.get(i));
                if (value != null && storedFormOf(attribute, value) instanceof Instant instant) {
                    minutes.add(instant.truncatedTo(ChronoUnit.MINUTES));
                }
            }
        }
        if (minutes.isEmpty()) {
            return sql;
        }
        Object[] twice = minutes.stream()
                .flatMap(minute -> List.of(minute, minute).stream())
                .toArray();
        RenderedSql question = RenderedSql.plain(
                "select 1 from dual where " + String.join(" or ", Collections.nCopies(minutes.size(), CHANGES)),
                twice.length);
        return channel.connection
                        .run(link -> link.query(question, twice, row -> true))
                        .isEmpty()
                ? sql
                : channel.dialect.inUtc(sql);
    }
}
