package eo.test.query;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.EORelationship;
import eo.control.EOFetchSpecification;
import eo.control.EOKeyPath;
import eo.control.EOQualifier;
import eo.control.EOSortOrdering;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Writes random format strings for a {@link RandomModel}. Values go into {@link #arguments}, in their order. */
final class RandomQueries {
    private static final List<String> ORDER = List.of("=", "!=", "<", "<=", ">", ">=");
    private static final List<String> MATCHES = List.of(
            "contains",
            "beginsWith",
            "endsWith",
            "caseInsensitiveContains",
            "caseInsensitiveBeginsWith",
            "caseInsensitiveEndsWith");
    private static final List<Class<?>> NUMBERS =
            List.of(Integer.class, Long.class, BigDecimal.class, Double.class, Float.class);
    private static final List<Class<?>> DATES = List.of(LocalDate.class, LocalDateTime.class, Instant.class);
    private static final List<Class<?>> TIMES = List.of(LocalTime.class, LocalDateTime.class, Instant.class);

    /** A path, and the entity at its end. */
    private record Way(String path, EOEntity end) {}

    private final Random random;
    private final RandomModel model;
    private List<Object> arguments = new ArrayList<>();

    RandomQueries(Random random, RandomModel model) {
        this.random = random;
        this.model = model;
    }

    private <T> T parsed(Supplier<String> format, BiFunction<String, Object[], T> parser) {
        List<Object> outer = arguments;
        arguments = new ArrayList<>();
        T parsed = parser.apply(format.get(), arguments.toArray());
        arguments = outer;
        return parsed;
    }

    EOQualifier qualifier(EOEntity entity, int depth) {
        return parsed(() -> condition(entity, depth), EOQualifier::qualifierWithQualifierFormat);
    }

    EOKeyPath number(EOEntity entity) {
        return parsed(() -> number(entity, 2), EOKeyPath::computed);
    }

    EOKeyPath text(EOEntity entity) {
        return parsed(() -> text(entity, 2), EOKeyPath::computed);
    }

    EOKeyPath value(EOEntity entity) {
        Class<?> type = model.pick(RandomModel.attributesOf(entity)).valueClass();
        return random.nextBoolean() ? number(entity) : parsed(() -> of(entity, type, 1), EOKeyPath::computed);
    }

    EOSortOrdering ordering(EOKeyPath by) {
        EOSortOrdering ordering = new EOSortOrdering(by, random.nextBoolean(), false);
        return model.pick(List.of(ordering, ordering.nullsLast(), ordering.nullsFirst()));
    }

    private String argument(Object value) {
        arguments.add(value);
        return "%@";
    }

    private String constant(Class<?> type) {
        return argument(model.pick(RandomModel.VALUES.get(type)));
    }

    private String condition(EOEntity entity, int depth) {
        Way list = list(entity);
        return switch (random.nextInt(depth == 0 ? 5 : 12)) {
            case 0 -> text(entity, depth) + " " + model.pick(MATCHES) + " " + constant(String.class);
            case 1 -> number(entity, depth) + " " + model.pick(ORDER) + " " + number(entity, depth);
            case 2 -> compared(number(entity, depth + 1), model.pick(List.of(Integer.class, BigDecimal.class)));
            case 3 -> {
                Class<?> type = model.pick(RandomModel.attributesOf(entity)).valueClass();
                yield compared(of(entity, type, depth + 1), type);
            }
            case 4 ->
                list == null
                        ? condition(entity, depth)
                        : "lower(" + list.path + "." + attribute(list.end, List.of(String.class)) + ") "
                                + model.pick(MATCHES) + " " + constant(String.class);
            case 5 -> "not (" + condition(entity, depth - 1) + ")";
            case 6 ->
                "(" + condition(entity, depth - 1) + model.pick(List.of(" and ", " or ")) + condition(entity, depth - 1)
                        + ")";
            case 7, 8 -> (random.nextBoolean() ? "not " : "") + subquery(entity, depth - 1);
            default ->
                list == null
                        ? condition(entity, depth)
                        : model.pick(List.of("any ", "all ", "none ")) + list.path + " ("
                                + condition(list.end, depth - 1) + ")";
        };
    }

    private String compared(String term, Class<?> type) {
        return term
                + switch (random.nextInt(6)) {
                    case 0 -> model.pick(List.of(" = nil", " != nil"));
                    case 1 ->
                        " in "
                                + argument(Arrays.asList(
                                        model.pick(RandomModel.VALUES.get(type)),
                                        random.nextBoolean()
                                                ? null
                                                : RandomModel.VALUES.get(type).get(1)));
                    case 2 -> " between " + constant(type) + " and " + constant(type);
                    default -> " " + model.pick(ORDER) + " " + constant(type);
                };
    }

    private String subquery(EOEntity entity, int depth) {
        EORelationship related = model.pick(RandomModel.relationshipsOf(entity));
        int kind = random.nextInt(4);
        EOEntity other = kind == 0 ? related.destination() : kind == 1 ? entity : model.pick(model.entities());
        EOFetchSpecification<?> query = EOFetchSpecification.of(other.name()).where(qualifier(other, depth));
        query = random.nextInt(3) > 0
                ? query
                : query.orderBy(ordering(value(other)), EOSortOrdering.ascending("id"))
                        .limit(3)
                        .offset(random.nextInt(2));
        if (kind == 0) {
            return related.name() + " in " + argument(query);
        } else if (kind == 1 && !related.isToMany()) {
            return related.name() + " in " + related.name() + " of " + argument(query);
        }
        boolean isText = random.nextBoolean();
        String subject = isText ? text(entity, 1) : number(entity, 1);
        arguments.add(isText ? text(other) : number(other));
        return subject + " in %K of " + argument(query);
    }

    /** Up to three steps, with a to-many among them. Null if this try has found none. */
    private Way list(EOEntity entity) {
        List<EORelationship> steps = new ArrayList<>();
        EOEntity at = entity;
        do {
            steps.add(model.pick(RandomModel.relationshipsOf(at)));
            at = steps.get(steps.size() - 1).destination();
        } while (steps.size() < 3 && random.nextInt(3) == 0);
        return steps.stream().noneMatch(EORelationship::isToMany)
                ? null
                : new Way(steps.stream().map(EORelationship::name).collect(Collectors.joining(".")), at);
    }

    /** One of these classes, here or beyond a to-one. Null if there is none. */
    private String attribute(EOEntity entity, List<Class<?>> types) {
        if (random.nextInt(4) == 0) {
            EORelationship toOne = model.pick(RandomModel.relationshipsOf(entity));
            String beyond = toOne.isToMany() ? null : attribute(toOne.destination(), types);
            if (beyond != null) {
                return toOne.name() + "." + beyond;
            }
        }
        List<EOAttribute> fitting = RandomModel.attributesOf(entity).stream()
                .filter(each -> types.contains(each.valueClass()))
                .toList();
        return fitting.isEmpty() ? null : model.pick(fitting).name();
    }

    /** The entity has an attribute of the class. */
    private String of(EOEntity entity, Class<?> type, int depth) {
        Way list = list(entity);
        String ofMember = list == null ? null : attribute(list.end, List.of(type));
        return switch (depth == 0 ? 0 : random.nextInt(4)) {
            case 1 ->
                "coalesce(" + of(entity, type, depth - 1) + ", "
                        + (random.nextBoolean() ? constant(type) : of(entity, type, 0)) + ")";
            case 2 ->
                ofMember == null ? of(entity, type, 0) : list.path + model.pick(List.of(".@min.", ".@max.")) + ofMember;
            default -> attribute(entity, List.of(type));
        };
    }

    private String text(EOEntity entity, int depth) {
        return depth > 0 && random.nextBoolean()
                ? model.pick(List.of("lower(", "upper(")) + text(entity, depth - 1) + ")"
                : of(entity, String.class, depth);
    }

    private String number(EOEntity entity, int depth) {
        Way list = list(entity);
        boolean ofDate = random.nextBoolean();
        String time = attribute(entity, ofDate ? DATES : TIMES);
        return switch (depth == 0 ? 0 : random.nextInt(9)) {
            case 1 -> "length(" + text(entity, depth - 1) + ")";
            case 2 ->
                time == null
                        ? number(entity, depth)
                        : model.pick(
                                        ofDate
                                                ? List.of("year(", "month(", "day(")
                                                : List.of("hour(", "minute(", "second("))
                                + time + ")";
            case 3 ->
                "(" + number(entity, depth - 1) + model.pick(List.of(" + ", " - ", " * ", " / "))
                        + (random.nextBoolean() ? constant(BigDecimal.class) : number(entity, 0)) + ")";
            case 4 ->
                "coalesce(" + number(entity, depth - 1) + ", "
                        + (random.nextBoolean() ? constant(model.pick(NUMBERS)) : number(entity, 0)) + ")";
            case 5 -> list == null ? number(entity, depth) : list.path + ".@count";
            case 6 ->
                list == null
                        ? number(entity, depth)
                        : list.path + model.pick(List.of(".@sum.", ".@avg.", ".@min.", ".@max.")) + number(list.end, 0);
            case 7 ->
                list == null
                        ? number(entity, depth)
                        : list.path + model.pick(List.of(".@min(", ".@max(")) + number(list.end, depth - 1) + ")";
            default -> attribute(entity, NUMBERS);
        };
    }
}
