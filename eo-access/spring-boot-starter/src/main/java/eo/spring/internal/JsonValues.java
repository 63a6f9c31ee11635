package eo.spring.internal;

import static java.util.Objects.requireNonNull;

import eo.control.EOAttributeDescription;
import eo.control.EOClassDescription;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOGlobalID;
import eo.control.EOKeyPath;
import eo.control.EOSharedEditingContext;
import eo.control.EOUsageException;
import eo.spring.EOJson;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What is written of an object, whichever Jackson writes it. */
public final class JsonValues {
    private final Function<Set<Map.Entry<String, @Nullable Object>>, EOJson> newCopy;

    public JsonValues(Function<Set<Map.Entry<String, @Nullable Object>>, EOJson> newCopy) {
        this.newCopy = newCopy;
    }

    public EOJson copy(EOEnterpriseObject object, List<String> keyPaths) {
        EOClassDescription entity = entityOf(object);
        // A misspelt key must not pass while the relationship before it happens to be empty.
        keyPaths.forEach(path -> EOKeyPath.of(path).propertiesFrom(entity));
        JsonAnnotations annotations = JsonAnnotations.of(object.getClass());
        Map<String, Member> members = new LinkedHashMap<>();
        for (EOAttributeDescription attribute : entity.attributes()) {
            if (attribute.isClassProperty() && annotations.shows(attribute.name())) {
                Member member = new Member(attribute.name(), annotations, object.valueForKey(attribute.name()));
                members.put(member.getKey(), member);
            }
        }
        byFirstKey(keyPaths).forEach((key, rest) -> {
            checkMayAsk(entity, key, annotations);
            Member member = new Member(key, annotations, copyOf(object.valueForKey(key), rest));
            members.put(member.getKey(), member);
        });
        return newCopy.apply(Collections.unmodifiableSet(new LinkedHashSet<>(members.values())));
    }

    /** An entry that knows whether an annotation has named it, in which case no naming strategy may. */
    private static final class Member extends AbstractMap.SimpleImmutableEntry<String, @Nullable Object> {
        final boolean isNamed;

        Member(String key, JsonAnnotations annotations, @Nullable Object value) {
            super(annotations.nameOf(key), value);
            this.isNamed = annotations.names(key);
        }
    }

    /** Whoever asks for one attribute of a related object would not expect to get them all. */
    private static void checkMayAsk(EOClassDescription entity, String key, JsonAnnotations annotations) {
        if (!annotations.shows(key)) {
            throw new EOUsageException(
                    entity + "." + key + " was asked for, but an annotation on its class keeps it out of JSON.");
        } else if (entity.attributes().stream()
                .anyMatch(each -> each.isClassProperty() && each.name().equals(key))) {
            throw new EOUsageException(
                    entity + "." + key + " is an attribute, and EOJson writes all of an object's."
                            + " End the key path at the relationship, or copy the object to a record that has only what you want.");
        }
    }

    private @Nullable Object copyOf(@Nullable Object value, List<String> keyPaths) {
        if (value instanceof List<?> members) {
            return members.stream().map(member -> copyOf(member, keyPaths)).toList();
        }
        return value instanceof EOEnterpriseObject object ? copy(object, keyPaths) : value;
    }

    private static Map<String, List<String>> byFirstKey(List<String> keyPaths) {
        Map<String, List<String>> rests = new LinkedHashMap<>();
        for (String path : keyPaths) {
            int dot = path.indexOf('.');
            List<String> rest =
                    rests.computeIfAbsent(dot < 0 ? path : path.substring(0, dot), key -> new ArrayList<>());
            if (dot >= 0) {
                rest.add(path.substring(dot + 1));
            }
        }
        return rests;
    }

    private static EOClassDescription entityOf(EOEnterpriseObject object) {
        EOEditingContext ec = object.editingContext();
        if (ec != null && !ec.isLockedByCurrentThread() && !(ec instanceof EOSharedEditingContext)) {
            throw new EOUsageException(
                    object + " cannot be written as JSON: its transaction has ended, or its context is not"
                            + " locked. Return EOJson.of(object) from inside the transaction.");
        }
        // A fault in a hierarchy knows its entity only once it is loaded.
        Map<String, @Nullable Object> unused = object.detachedCopy();
        return requireNonNull(ec).rootObjectStore().cooperatingObjectStores().stream()
                .map(store -> store.classDescriptions().get(object.entityName()))
                .filter(Objects::nonNull)
                .findFirst()
                .orElseThrow();
    }

    /** What Jackson is to write in place of an object, a copy or an ID. The mapper's naming strategy gives the names. */
    static Object written(Object value, UnaryOperator<String> naming) {
        if (value instanceof EOGlobalID id) {
            if (id.isTemporary()) {
                throw new EOUsageException(
                        id + " has no key to write as JSON. Call saveChanges() before you take its ID.");
            }
            return id.keyValues().size() == 1 ? id.keyValues().get(0) : id.keyValues();
        }
        EOJson copy = value instanceof EOEnterpriseObject object ? EOJson.of(object) : (EOJson) value;
        Map<String, @Nullable Object> named = new LinkedHashMap<>();
        for (Map.Entry<String, @Nullable Object> member : copy.entrySet()) {
            named.put(((Member) member).isNamed ? member.getKey() : naming.apply(member.getKey()), member.getValue());
        }
        return named;
    }
}
