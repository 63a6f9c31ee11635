package eo.access.internal.bundle;

import eo.access.internal.linker.ModelProblems;
import eo.access.internal.model.NamedFetch;
import eo.control.EOAndQualifier;
import eo.control.EOFetchSpecification;
import eo.control.EOKeyComparisonQualifier;
import eo.control.EOKeyPath;
import eo.control.EOKeyValueQualifier;
import eo.control.EOModelException;
import eo.control.EONotQualifier;
import eo.control.EOOrQualifier;
import eo.control.EOQualifier;
import eo.control.EOQualifierException;
import eo.control.EOSortOrdering;
import eo.control.internal.Text;
import eo.control.internal.Values;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads and writes the fetch specifications of a bundle. */
final class BundleFetches {
    private static final Duration LOCK_TIMEOUT = Duration.ofSeconds(10);

    private BundleFetches() {}

    /** One that cannot be understood is left out with a warning, since the rest of its model works without it. */
    static Optional<NamedFetch> read(String entity, PlistReader plist) {
        try {
            EOFetchSpecification<?> specification = EOFetchSpecification.of(entity)
                    .orderBy(plist.children("sortOrderings").stream()
                            .map(BundleFetches::ordering)
                            .toArray(EOSortOrdering[]::new))
                    .prefetch(plist.texts("prefetchingRelationshipKeyPaths").toArray(String[]::new))
                    .offset(plist.ours().number("offset"));
            specification = plist.child("qualifier").keys().isEmpty()
                    ? specification
                    : specification.where(qualifier(plist.child("qualifier")));
            specification =
                    plist.number("fetchLimit") > 0 ? specification.limit(plist.number("fetchLimit")) : specification;
            specification =
                    plist.text("isDeep") == null || plist.flag("isDeep") ? specification : specification.shallow();
            specification = plist.ours().flag("includesUnsavedChanges")
                    ? specification.includingUnsavedChanges()
                    : specification;
            if (plist.flag("locksObjects")) {
                specification = specification.lockingRows(
                        plist.ours().text("lockMillis") == null
                                ? LOCK_TIMEOUT
                                : Duration.ofMillis(plist.ours().number("lockMillis")));
            }
            Stream.of("class", "entityName").forEach(plist::value);
            boolean requiresAll = plist.flag("requiresAllQualifierBindingVariables");
            List<String> rawKeys = plist.texts("rawRowKeyPaths");
            Map<String, Object> extras = plist.rest();
            // Objects are always distinct.
            Stream.of("hints", "refreshesRefetchedObjects", rawKeys.isEmpty() ? "" : "usesDistinct")
                    .filter(key -> !List.of("N", "NO", Map.of()).contains(extras.getOrDefault(key, "N")))
                    .forEach(key -> plist.warn("has " + key + ", which EO does not use"));
            return Optional.of(new NamedFetch(specification, requiresAll, List.copyOf(rawKeys), extras));
        } catch (EOQualifierException | IllegalArgumentException e) {
            plist.warn("is left out: " + ModelProblems.gist(e));
            return Optional.empty();
        }
    }

    private static EOSortOrdering ordering(PlistReader plist) {
        String selector = plist.text("selectorName", "compareAscending");
        return new EOSortOrdering(
                EOKeyPath.of(plist.text("key", "")),
                !selector.contains("Descending"),
                selector.contains("CaseInsensitive"));
    }

    private static String classOf(PlistReader plist) {
        return plist.text("class", "").replaceFirst(".*\\.", "");
    }

    private static EOQualifier qualifier(PlistReader plist) {
        return switch (classOf(plist)) {
            case "EOAndQualifier" ->
                new EOAndQualifier(plist.children("qualifiers").stream()
                        .map(BundleFetches::qualifier)
                        .toList());
            case "EOOrQualifier" ->
                new EOOrQualifier(plist.children("qualifiers").stream()
                        .map(BundleFetches::qualifier)
                        .toList());
            case "EONotQualifier" -> qualifier(plist.child("qualifier")).not();
            case "EOKeyComparisonQualifier" ->
                new EOKeyComparisonQualifier(
                        EOKeyPath.of(plist.text("leftKey", "")),
                        operator(plist),
                        EOKeyPath.of(plist.text("rightKey", "")));
            case "EOKeyValueQualifier" ->
                new EOKeyValueQualifier(
                        EOKeyPath.of(plist.text("key", "")), operator(plist), value(plist.value("value")));
            default ->
                throw new IllegalArgumentException("its qualifier has the unknown class " + Text.quote(classOf(plist)));
        };
    }

    private static String selectorOf(EOQualifier.Operator operator) {
        return switch (operator) {
            case EQUAL -> "isEqualTo";
            case NOT_EQUAL -> "isNotEqualTo";
            case LESS_THAN -> "isLessThan";
            case LESS_THAN_OR_EQUAL -> "isLessThanOrEqualTo";
            case GREATER_THAN -> "isGreaterThan";
            case GREATER_THAN_OR_EQUAL -> "isGreaterThanOrEqualTo";
            case LIKE -> "isLike";
            case CASE_INSENSITIVE_LIKE -> "isCaseInsensitiveLike";
            case IN -> "isIn";
            case BETWEEN -> "isBetween";
        };
    }

    private static EOQualifier.Operator operator(PlistReader plist) {
        String selector = plist.text("selectorName", "").replace(":", "").replace("doesContain", "isEqualTo");
        return Stream.of(EOQualifier.Operator.values())
                .filter(operator -> selector.equals(selectorOf(operator)))
                .findFirst()
                .orElseThrow(() ->
                        new IllegalArgumentException("its qualifier has the unknown selector " + Text.quote(selector)));
    }

    private static @Nullable Object value(@Nullable Object given) {
        if (given instanceof List<?> values) {
            return values.stream().map(BundleFetches::value).toList();
        }
        if (!(given instanceof Map<?, ?> boxed)) {
            return given;
        }
        String kind = String.valueOf(boxed.get("class"));
        if (kind.endsWith("EOQualifierVariable")) {
            String name = String.valueOf(boxed.get("_key"));
            if (!name.matches("[\\p{L}\\p{N}_.]+")) {
                throw new IllegalArgumentException(Text.quote(name) + " is no name for a variable");
            }
            return ((EOKeyValueQualifier) EOQualifier.qualifierWithQualifierFormat("key = $" + name)).value();
        }
        String text = String.valueOf(boxed.get("value"));
        return kind.endsWith("Null")
                ? null
                : kind.endsWith("Number") ? Objects.requireNonNullElse(Values.parseDecimal(text), text) : text;
    }

    static Map<String, Object> write(String entity, NamedFetch fetch) {
        EOFetchSpecification<?> specification = fetch.unbound();
        PlistWriter plist = new PlistWriter(fetch.extras())
                .put("class", "EOFetchSpecification")
                .put("entityName", entity)
                .put("fetchLimit", specification.fetchLimit().orElse(0))
                .put("isDeep", specification.isDeep() ? "YES" : "NO")
                .put(
                        "prefetchingRelationshipKeyPaths",
                        specification.prefetches().stream()
                                .map(EOKeyPath::toString)
                                .toList())
                .put(
                        "qualifier",
                        specification.qualifier().equals(EOQualifier.all()) ? null : written(specification.qualifier()))
                .put(
                        "sortOrderings",
                        specification.sortOrderings().stream()
                                .map(ordering -> Map.of(
                                        "class",
                                        "EOSortOrdering",
                                        "key",
                                        ordering.keyPath().toString(),
                                        "selectorName",
                                        "compare" + (ordering.isCaseInsensitive() ? "CaseInsensitive" : "")
                                                + (ordering.isAscending() ? "Ascending:" : "Descending:")))
                                .toList())
                .put("rawRowKeyPaths", fetch.rawRowKeyPaths())
                .put("requiresAllQualifierBindingVariables", fetch.requiresAllBindings())
                .put("locksObjects", specification.rowLockTimeout().isPresent());
        plist.ours()
                .put("offset", specification.fetchOffset())
                .put("includesUnsavedChanges", specification.includesUnsavedChanges())
                .put(
                        "lockMillis",
                        specification
                                .rowLockTimeout()
                                .map(timeout -> Long.toString(timeout.toMillis()))
                                .orElse(null));
        return plist.toMap();
    }

    private static Map<String, Object> written(EOQualifier qualifier) {
        Map<String, Object> plist =
                new TreeMap<>(Map.of("class", qualifier.getClass().getSimpleName()));
        if (qualifier instanceof EOKeyValueQualifier clause) {
            plist.putAll(Map.of(
                    "key",
                    clause.keyPath().toString(),
                    "selectorName",
                    selectorOf(clause.operator()) + ":",
                    "value",
                    clause.variableName()
                            .<Object>map(name -> Map.of("class", "EOQualifierVariable", "_key", name))
                            .orElseGet(() -> writtenValue(clause.value()))));
        } else if (qualifier instanceof EOKeyComparisonQualifier clause) {
            plist.putAll(Map.of(
                    "leftKey",
                    clause.leftKeyPath().toString(),
                    "rightKey",
                    clause.rightKeyPath().toString(),
                    "selectorName",
                    selectorOf(clause.operator()) + ":"));
        } else if (qualifier instanceof EONotQualifier not) {
            plist.put("qualifier", written(not.qualifier()));
        } else {
            plist.put(
                    "qualifiers",
                    (qualifier instanceof EOAndQualifier and
                                    ? and.qualifiers()
                                    : ((EOOrQualifier) qualifier).qualifiers())
                            .stream().map(BundleFetches::written).toList());
        }
        return plist;
    }

    private static Object writtenValue(@Nullable Object value) {
        if (value == null || value instanceof Number) {
            return value == null
                    ? Map.of("class", "EONull")
                    : Map.of("class", "NSNumber", "value", String.valueOf(Values.decimal((Number) value)));
        } else if (value instanceof List<?> values) {
            return values.stream().map(BundleFetches::writtenValue).toList();
        }
        String text = value instanceof Enum<?> constant ? constant.name() : value.toString();
        if (!(value instanceof String) && Values.parse(text, value.getClass()) == null) {
            throw new EOModelException("A fetch specification compares with a "
                    + value.getClass().getSimpleName() + ", which a bundle cannot hold. Use a $variable.");
        }
        return text;
    }
}
