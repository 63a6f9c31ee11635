package eo.spring.internal;

import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.annotation.MergedAnnotations.SearchStrategy;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/** The keys that Jackson's annotations on a user's class hide or rename. They are read by name, so Jackson may be absent. Immutable. */
final class JsonAnnotations {
    private static final String PACKAGE = "com.fasterxml.jackson.annotation.";

    private static final ClassValue<JsonAnnotations> BY_CLASS = new ClassValue<>() {
        @Override
        protected JsonAnnotations computeValue(Class<?> type) {
            return new JsonAnnotations(type);
        }
    };

    private final Set<String> hidden = new HashSet<>();
    private final Map<String, String> names = new HashMap<>();
    private final @Nullable List<String> only;

    private JsonAnnotations(Class<?> type) {
        MergedAnnotations onClass = MergedAnnotations.from(type, SearchStrategy.TYPE_HIERARCHY);
        onClass.stream(PACKAGE + "JsonIgnoreProperties")
                .filter(ignored -> !ignored.getBoolean("allowGetters"))
                .forEach(ignored -> hidden.addAll(List.of(ignored.getStringArray("value"))));
        MergedAnnotation<?> included = onClass.get(PACKAGE + "JsonIncludeProperties");
        only = included.isPresent() ? List.of(included.getStringArray("value")) : null;
        for (Method method : ReflectionUtils.getUniqueDeclaredMethods(type)) {
            read(method);
        }
    }

    static JsonAnnotations of(Class<?> type) {
        return BY_CLASS.get(type);
    }

    private void read(Method method) {
        MergedAnnotations annotations = MergedAnnotations.from(method, SearchStrategy.TYPE_HIERARCHY);
        MergedAnnotation<?> ignore = annotations.get(PACKAGE + "JsonIgnore");
        MergedAnnotation<?> property = annotations.get(PACKAGE + "JsonProperty");
        String bare = method.getName().replaceFirst("^(get|set|is)(?=\\p{Lu})", "");
        for (String key : List.of(method.getName(), bare, StringUtils.uncapitalize(bare))) {
            if ((ignore.isPresent() && ignore.getBoolean("value"))
                    || (property.isPresent()
                            && String.valueOf(property.getValue("access").orElse(""))
                                    .equals("WRITE_ONLY"))) {
                hidden.add(key);
            }
            if (property.isPresent() && !property.getString("value").isEmpty()) {
                names.put(key, property.getString("value"));
            }
        }
    }

    boolean shows(String key) {
        return !hidden.contains(key) && !hidden.contains(nameOf(key)) && (only == null || only.contains(nameOf(key)));
    }

    String nameOf(String key) {
        return names.getOrDefault(key, key);
    }
}
