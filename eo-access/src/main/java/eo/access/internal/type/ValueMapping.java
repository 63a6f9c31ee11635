package eo.access.internal.type;

import static java.util.Objects.requireNonNull;

import eo.access.EOConverter;
import eo.control.internal.Values;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How the values of one attribute reach a column: as they are, or through converters. */
public record ValueMapping(Class<?> valueClass, ColumnType type, List<EOConverter<?, ?>> converters) {
    private static final int NANO_DIGITS = 9;

    private static final List<EOConverter<?, ?>> BUILT_IN = List.of(
            new EOConverter<>(
                    Byte.class,
                    Short.class,
                    Byte::shortValue,
                    stored -> BigDecimal.valueOf(stored).byteValueExact()),
            new EOConverter<>(BigInteger.class, BigDecimal.class, BigDecimal::new, BigDecimal::toBigIntegerExact),
            new EOConverter<>(OffsetDateTime.class, Instant.class, ValueMapping::instantOf, ValueMapping::inUtc),
            new EOConverter<>(
                    ZonedDateTime.class,
                    Instant.class,
                    at -> instantOf(at.toOffsetDateTime()),
                    at -> inUtc(at).toZonedDateTime()),
            new EOConverter<>(Year.class, Integer.class, Year::getValue, Year::of),
            new EOConverter<>(YearMonth.class, LocalDate.class, month -> month.atDay(1), ValueMapping::month),
            arrayOf(String[].class, text -> text),
            arrayOf(Integer[].class, Integer::valueOf),
            arrayOf(Long[].class, Long::valueOf),
            arrayOf(UUID[].class, UUID::fromString),
            new EOConverter<>(Duration.class, BigDecimal.class, ValueMapping::seconds, ValueMapping::duration));

    /** Returns null for a class that cannot be stored. */
    public static @Nullable ValueMapping of(Class<?> valueClass, @Nullable EOConverter<?, ?> own) {
        EOConverter<?, ?> first = own != null ? own : builtIn(valueClass);
        if (first == null) {
            ColumnType type = ColumnType.of(valueClass);
            return type == null ? null : new ValueMapping(valueClass, type, List.of());
        }
        ValueMapping rest = of(first.storedClass(), null);
        return rest == null
                ? null
                : new ValueMapping(
                        valueClass,
                        rest.type,
                        Stream.concat(Stream.of(first), rest.converters.stream())
                                .toList());
    }

    /** The same, reading text without its trailing blanks. */
    public ValueMapping trimming() {
        return new ValueMapping(
                valueClass,
                type,
                Stream.concat(
                                converters.stream(),
                                Stream.of(new EOConverter<>(
                                        String.class, String.class, text -> text, ValueMapping::trimmed)))
                        .toList());
    }

    public static String trimmed(String text) {
        int end = text.length();
        while (end > 0 && text.charAt(end - 1) == ' ') {
            end--;
        }
        return text.substring(0, end);
    }

    private static @Nullable EOConverter<?, ?> builtIn(Class<?> valueClass) {
        return valueClass.isEnum()
                ? byName(valueClass)
                : BUILT_IN.stream()
                        .filter(converter -> converter.valueClass() == valueClass)
                        .findFirst()
                        .orElse(null);
    }

    private static <E> EOConverter<E, String> byName(Class<E> type) {
        Map<String, E> constants = Arrays.stream(type.getEnumConstants())
                .collect(Collectors.toMap(constant -> ((Enum<?>) constant).name(), constant -> constant));
        return new EOConverter<>(
                type,
                String.class,
                constant -> ((Enum<?>) constant).name(),
                name -> requireNonNull(constants.get(name.stripTrailing())));
    }

    /** The two ends of time stand for PostgreSQL's infinities. */
    public static Instant instantOf(OffsetDateTime time) {
        return time.equals(OffsetDateTime.MAX)
                ? Instant.MAX
                : time.equals(OffsetDateTime.MIN) ? Instant.MIN : time.toInstant();
    }

    public static OffsetDateTime inUtc(Instant instant) {
        return instant.equals(Instant.MAX)
                ? OffsetDateTime.MAX
                : instant.equals(Instant.MIN) ? OffsetDateTime.MIN : instant.atOffset(ZoneOffset.UTC);
    }

    private static YearMonth month(LocalDate first) {
        if (first.getDayOfMonth() != 1) {
            throw new DateTimeException("A month is stored as its first day.");
        }
        return YearMonth.from(first);
    }

    private static <E> EOConverter<E[], String> arrayOf(Class<E[]> type, Function<String, E> parse) {
        return new EOConverter<>(type, String.class, ArrayText::write, text -> {
            Object[] elements = Arrays.stream(ArrayText.read(text))
                    .map(element -> element == null ? null : parse.apply((String) element))
                    .toArray();
            return Arrays.copyOf(elements, elements.length, type);
        });
    }

    private static BigDecimal seconds(Duration duration) {
        return BigDecimal.valueOf(duration.getSeconds()).add(BigDecimal.valueOf(duration.getNano(), NANO_DIGITS));
    }

    private static Duration duration(BigDecimal seconds) {
        return Duration.ofSeconds(
                seconds.toBigInteger().longValueExact(),
                seconds.remainder(BigDecimal.ONE).movePointRight(NANO_DIGITS).longValueExact());
    }

    public Object store(Object value) {
        Object stored = value;
        for (int i = 0; i < converters.size(); i++) {
            stored = storeWith(converters.get(i), stored);
        }
        return stored;
    }

    public Object load(Object stored) {
        Object value = stored;
        for (int i = converters.size() - 1; i >= 0; i--) {
            value = loadWith(converters.get(i), value);
        }
        return value;
    }

    /** The value whose stored form this text spells, with bytes in hexadecimal. Null if there is none. */
    public @Nullable Object parse(String text) {
        try {
            Object parsed = type == ColumnType.STRING
                    ? text
                    : type == ColumnType.BYTES ? HexFormat.of().parseHex(text) : Values.parse(text, type.valueClass);
            Object stored = parsed == null ? null : Values.convert(parsed, type.valueClass);
            return stored == null ? null : load(stored);
        } catch (RuntimeException refused) {
            return null;
        }
    }

    private static <T> Object storeWith(EOConverter<T, ?> converter, Object value) {
        Class<T> from = converter.valueClass();
        return from.isInstance(value) ? converter.toStored().apply(from.cast(value)) : value;
    }

    private static <S> Object loadWith(EOConverter<?, S> converter, Object stored) {
        return converter.fromStored().apply(converter.storedClass().cast(stored));
    }
}
