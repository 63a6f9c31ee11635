package eo.spring.internal;

import eo.control.EOUsageException;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.annotation.MergedAnnotations.SearchStrategy;
import org.springframework.util.ReflectionUtils;

/** The keys that Jackson's annotations on a user's class hide or rename. They are read by name, so Jackson may be absent. Immutable. */
final class JsonAnnotations {
    private static final String PACKAGE = "com.fasterxml.jackson.annotation.";

    /** Each may be there to keep a value back, so ignoring it could show a secret. */
    private static final Set<String> UNSUPPORTED =
            Set.of("JsonAutoDetect", "JsonFilter", "JsonSerialize", "JsonValue", "JsonView");

    private static final ClassValue<JsonAnnotations> BY_CLASS = new ClassValue<>() {
        @Override
        protected JsonAnnotations computeValue(Class<?> type) {
            return new JsonAnnotations(type);
        }
    };

    // All three by folded key.
    private final Set<String> hidden = new HashSet<>();
    private final Map<String, String> names = new HashMap<>();
    private final @Nullable List<String> only;

    private JsonAnnotations(Class<?> type) {
        MergedAnnotations onClass = checked(MergedAnnotations.from(type, SearchStrategy.TYPE_HIERARCHY), type);
        onClass.stream(PACKAGE + "JsonIgnoreProperties")
                .filter(ignored -> !ignored.getBoolean("allowGetters"))
                .forEach(ignored -> hidden.addAll(keysIn(ignored)));
        MergedAnnotation<?> included = onClass.get(PACKAGE + "JsonIncludeProperties");
        only = included.isPresent() ? keysIn(included) : null;
        for (Method method : ReflectionUtils.getUniqueDeclaredMethods(type)) {
            String bare = method.getName().replaceFirst("^(get|set|is)(?=\\p{Lu})", "");
            read(
                    checked(MergedAnnotations.from(method, SearchStrategy.TYPE_HIERARCHY), type),
                    List.of(method.getName(), bare));
        }
        // Such as the constant of a typed key.
        ReflectionUtils.doWithFields(
                type, field -> read(checked(MergedAnnotations.from(field), type), List.of(field.getName())));
    }

    static JsonAnnotations of(Class<?> type) {
        return BY_CLASS.get(type);
    }

    private static MergedAnnotations checked(MergedAnnotations annotations, Class<?> type) {
        annotations.stream()
                .map(annotation -> annotation.getType())
                .filter(kind -> kind.getName().contains(".jackson.") && UNSUPPORTED.contains(kind.getSimpleName()))
                .findFirst()
                .ifPresent(kind -> {
                    throw new EOUsageException(
                            type.getName() + " has @" + kind.getSimpleName() + ", which EO cannot apply."
                                    + " Copy the object to a record with detachedCopy, and put the annotation there.");
                });
        return annotations;
    }

    /** So that {@code getSSN}, {@code api_token} and {@code API_TOKEN} find their keys. */
    private static String folded(String name) {
        return name.replace("_", "").replace("-", "").replace(".", "").toLowerCase(Locale.ROOT);
    }

    private static List<String> keysIn(MergedAnnotation<?> annotation) {
        return Stream.of(annotation.getStringArray("value"))
                .map(JsonAnnotations::folded)
                .toList();
    }

    private void read(MergedAnnotations annotations, List<String> keys) {
        MergedAnnotation<?> ignore = annotations.get(PACKAGE + "JsonIgnore");
        MergedAnnotation<?> property = annotations.get(PACKAGE + "JsonProperty");
        boolean hides = (ignore.isPresent() && ignore.getBoolean("value"))
                || (property.isPresent()
                        && String.valueOf(property.getValue("access").orElse(""))
                                .equals("WRITE_ONLY"));
        String name = property.isPresent() ? property.getString("value") : "";
        for (String key : keys) {
            if (hides) {
                hidden.add(folded(key));
            }
            if (!name.isEmpty()) {
                names.put(folded(key), name);
            }
        }
        if (hides && !name.isEmpty()) {
            hidden.add(folded(name));
        }
    }

    boolean shows(String key) {
        if (hidden.isEmpty() && only == null) {
            return true;
        }
        String name = folded(nameOf(key));
        return !hidden.contains(folded(key)) && !hidden.contains(name) && (only == null || only.contains(name));
    }

    boolean names(String key) {
        return !names.isEmpty() && names.containsKey(folded(key));
    }

    String nameOf(String key) {
        return names.isEmpty() ? key : names.getOrDefault(folded(key), key);
    }
}
