package eo.control.internal.save;

import eo.control.internal.Values;
import java.nio.ByteBuffer;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Values for the parts of keys that only the insertion of a row makes. Each is one that no stored row is likely to have. */
final class StandIns {

    private static final LocalDateTime LONG_AGO = LocalDateTime.of(1000, 1, 1, 0, 0);

    private StandIns() {}

    /** Different numbers give different values, as far as the class has enough. Null for a class that has no stand-ins. */
    static @Nullable Object of(Class<?> type, int number) {
        if (Number.class.isAssignableFrom(type)) {
            return Values.convert(
                    (type == Byte.class ? Byte.MIN_VALUE : type == Short.class ? Short.MIN_VALUE : Integer.MIN_VALUE)
                            + number,
                    type);
        } else if (type.isEnum()) {
            return type.getEnumConstants()[number % type.getEnumConstants().length];
        }
        UUID unique = UUID.randomUUID();
        OffsetDateTime time = LONG_AGO.plusSeconds(number).atOffset(ZoneOffset.UTC);
        return Stream.of(
                        unique,
                        unique.toString(),
                        ByteBuffer.allocate(Long.BYTES)
                                .putLong(unique.getLeastSignificantBits())
                                .array(),
                        time,
                        time.toInstant(),
                        time.toZonedDateTime(),
                        time.toLocalDateTime(),
                        time.toLocalTime(),
                        LONG_AGO.toLocalDate().plusDays(number),
                        number % 2 == 0)
                .filter(type::isInstance)
                .findFirst()
                .orElse(null);
    }
}
