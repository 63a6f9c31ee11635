package eo.test.project;

import eo.access.EOConverter;
import eo.access.EOInheritance;
import eo.access.EOModel;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOEditingContextListener;
import eo.control.EOEnterpriseObject;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZonedDateTime;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;

/** The program that {@link ReleasedDataTest} runs on release 1.0.0. So it can use only that API, and no test library. */
public final class ReleasedWriter {
    record Money(long cents) {}

    /** A key that a message has to encode. */
    static final String SHELF = "a b:ü,1";

    static final UUID LABEL = new UUID(7, -7);
    static final Money PRICE = new Money(129);

    static final Map<String, Object> VALUES = new TreeMap<>(Map.ofEntries(
            Map.entry("aString", "tëxt 😀\\'"),
            Map.entry("aLargeString", "long ".repeat(20_000)),
            Map.entry("aByte", (byte) -1),
            Map.entry("aShort", Short.MIN_VALUE),
            Map.entry("anInteger", 2),
            Map.entry("aLong", Long.MAX_VALUE),
            Map.entry("aBigInteger", BigInteger.TEN.pow(30)),
            Map.entry("aBigDecimal", new BigDecimal("0.1234567891")),
            Map.entry("aFloat", 1.2345678f),
            Map.entry("aDouble", 0.1),
            Map.entry("aBoolean", true),
            Map.entry("aLocalDate", LocalDate.of(1962, 2, 18)),
            Map.entry("aLocalTime", LocalTime.of(1, 2, 3, 4000)),
            Map.entry("aLocalDateTime", LocalDateTime.of(2040, 3, 25, 2, 30)),
            Map.entry("anInstant", Instant.ofEpochMilli(-1234)),
            Map.entry("anOffsetDateTime", OffsetDateTime.parse("2020-01-01T00:00Z")),
            Map.entry("aZonedDateTime", ZonedDateTime.parse("2021-01-01T00:00Z")),
            Map.entry("aYear", Year.of(1999)),
            Map.entry("aYearMonth", YearMonth.of(2000, 2)),
            Map.entry("aDuration", Duration.ofNanos(-1_500_000_001)),
            Map.entry("aUuid", new UUID(-1, 1)),
            Map.entry("someBytes", new byte[] {0, -1}),
            Map.entry("someLargeBytes", new byte[70_000]),
            Map.entry("anEnum", DayOfWeek.FRIDAY)));

    private ReleasedWriter() {}

    /** A bundle cannot hold a converter, so its model goes without the price. */
    static EOModel model(boolean withPrice) {
        return EOModel.builder("Released")
                .entity("Sample", e -> {
                    e.primaryKey("id", Long.class);
                    e.attribute("note", String.class).width(20);
                    VALUES.forEach((key, value) -> {
                        var attribute = e.attribute(key, value.getClass());
                        if (key.contains("Large")) {
                            attribute.large();
                        }
                    });
                    if (withPrice) {
                        e.attribute(
                                "price",
                                new EOConverter<>(
                                        Money.class,
                                        BigDecimal.class,
                                        money -> BigDecimal.valueOf(money.cents(), 2),
                                        amount -> new Money(
                                                amount.movePointRight(2).longValueExact())));
                    }
                    e.toOne("shelf", "Shelf");
                    e.manyToMany("labels", "Label", "sample_label");
                })
                .entity("Shelf", e -> {
                    e.primaryKey("code", String.class).width(20);
                    e.attribute("note", String.class);
                    e.version("version");
                    e.toMany("samples", "Sample", "shelf");
                })
                .entity("Label", e -> {
                    e.primaryKey("id", UUID.class).assigned();
                    e.attribute("note", String.class);
                })
                .entity("Animal", e -> e.primaryKey("id", Integer.class).sequence("animal_seq"))
                .entity("Dog", e -> e.inherits("Animal", EOInheritance.VERTICAL).attribute("note", String.class))
                .build();
    }

    static EOEnterpriseObject find(EOEditingContext ec, String entity, Object key) {
        return ec.objectWithPrimaryKeyValue(entity, key).orElseThrow();
    }

    /** Takes "write", "edit" or "hear", a JDBC URL, and a folder for the bundle and the tokens. */
    public static void main(String[] args) throws IOException {
        Properties release = new Properties();
        try (InputStream in = EOStack.class.getResourceAsStream("/META-INF/maven/eo/eo-access/pom.properties")) {
            release.load(in);
        }
        System.out.println("EO " + release.getProperty("version"));
        boolean edits = args[0].equals("edit");
        try (EOStack stack = EOStack.builder()
                .model(model(true))
                .url(args[1])
                .synchronizeProcesses(!args[0].equals("write"))
                .build()) {
            EOEditingContext ec = stack.newEditingContext();
            if (edits) {
                ec.withLock(() -> edit(ec));
            } else if (args[0].equals("hear")) {
                hear(ec, Path.of(args[2], "listening"));
            } else {
                stack.createSchema();
                ec.withLock(() -> write(ec));
                model(false).writeTo(Path.of(args[2], "Released.eomodeld"));
                EOEditingContext form = stack.newEditingContext();
                for (var row : rows().entrySet()) {
                    String token = form.withLock(
                            () -> find(form, row.getKey(), row.getValue()).baselineToken());
                    Files.writeString(Path.of(args[2], row.getKey() + ".token"), token);
                }
            }
        }
    }

    /** The key of one row of each entity. */
    static Map<String, Object> rows() {
        return Map.of("Sample", 1L, "Shelf", SHELF, "Label", LABEL, "Dog", 1);
    }

    private static void write(EOEditingContext ec) {
        EOEnterpriseObject shelf = ec.createAndInsertInstance("Shelf");
        shelf.takeValueForKey(SHELF, "code");
        EOEnterpriseObject label = ec.createAndInsertInstance("Label");
        label.takeValueForKey(LABEL, "id");
        EOEnterpriseObject full = ec.createAndInsertInstance("Sample");
        VALUES.forEach((key, value) -> full.takeValueForKey(value, key));
        full.takeValueForKey(PRICE, "price");
        full.takeValueForKey(shelf, "shelf");
        full.addObjectToBothSidesOfRelationshipWithKey(label, "labels");
        ec.createAndInsertInstance("Dog").takeValueForKey("Rex", "note");
        ec.saveChanges();
        ec.createAndInsertInstance("Sample");
        ec.saveChanges();
    }

    /** Ends once it has heard of an edit to the shelf, and of nothing else. */
    private static void hear(EOEditingContext ec, Path sign) throws IOException {
        EOEnterpriseObject shelf = ec.withLock(() -> find(ec, "Shelf", SHELF));
        CompletableFuture<Set<String>> heard = new CompletableFuture<>();
        ec.withLock(() -> ec.addListener(new EOEditingContextListener() {
            @Override
            public void changedElsewhere(EOEditingContext context, Set<String> entityNames) {
                heard.complete(entityNames);
            }
        }));
        ec.setExecutor(Runnable::run);
        Files.createFile(sign);
        if (!heard.join().equals(Set.of("Shelf")) || !"newer".equals(ec.withLock(() -> shelf.valueForKey("note")))) {
            throw new IllegalStateException("It has heard of " + heard.join());
        }
    }

    private static void edit(EOEditingContext ec) {
        EOEnterpriseObject shelf = find(ec, "Shelf", SHELF);
        shelf.takeValueForKey("edited", "note");
        ec.createAndInsertInstance("Sample").takeValueForKey(shelf, "shelf");
        ec.saveChanges();
    }
}
