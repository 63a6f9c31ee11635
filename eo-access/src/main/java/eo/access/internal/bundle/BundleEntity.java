package eo.access.internal.bundle;

import eo.access.internal.model.EntityDefinition;
import eo.access.internal.model.SqlNames;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One entity's file, and the definition that is being made of it. */
final class BundleEntity {
    final String name;
    final PlistReader plist;
    final PlistReader fetches;
    final String adaptor;
    final EntityDefinition definition;
    final Map<String, PlistReader> attributes;
    final Map<String, PlistReader> relationships;
    final Set<String> classProperties;
    final @Nullable String table;
    final List<String> locking;
    final List<BundleEntity> descendants = new ArrayList<>();
    private final List<String> declaredKey;

    /** The relationships that were left out with a warning, and those that only join the tables of one object. */
    final Set<String> skipped = new HashSet<>();

    final Set<String> links = new HashSet<>();

    @Nullable
    BundleEntity parent;

    BundleEntity(PlistReader plist, PlistReader fetches, String adaptor, EntityDefinition definition) {
        this.name = definition.name;
        this.plist = plist;
        this.fetches = fetches;
        this.adaptor = adaptor;
        this.definition = definition;
        this.attributes = plist.named("attributes");
        this.relationships = plist.named("relationships");
        this.classProperties = new HashSet<>(plist.texts("classProperties"));
        this.declaredKey = plist.texts("primaryKeyAttributes");
        this.locking = plist.texts("attributesUsedForLocking");
        this.table = plist.text("externalName");
    }

    List<BundleEntity> ancestors() {
        return Stream.iterate(parent, Objects::nonNull, above -> above.parent).toList();
    }

    /** A root may leave it to its children to say which attributes are the key. */
    List<String> primaryKey() {
        return parent != null
                ? parent.primaryKey()
                : Stream.concat(Stream.of(this), descendants.stream())
                        .map(each -> each.declaredKey)
                        .filter(key -> !key.isEmpty())
                        .findFirst()
                        .orElse(List.of());
    }

    boolean declaresUnique(Collection<String> keys) {
        return plist.ours().children("indexes").stream()
                        .anyMatch(index -> index.flag("unique")
                                && Set.copyOf(index.texts("keys")).equals(Set.copyOf(keys)))
                || (parent != null && parent.declaresUnique(keys));
    }

    /** A hierarchy has one description of each key, so a child's own is not used. */
    void warnOfRedefinitions() {
        attributes.forEach((key, own) -> compare(
                own,
                ownerOf(key).attributes.get(key),
                "valueClassName",
                "allowsNull",
                "width",
                "readFormat",
                "writeFormat"));
        relationships.forEach((key, own) -> compare(
                own,
                ownerOf(key).relationships.get(key),
                "destination",
                "deleteRule",
                "isMandatory",
                "ownsDestination"));
    }

    private void compare(PlistReader own, @Nullable PlistReader first, String... settings) {
        List<String> different = first == null || pathOf(own).isPresent()
                ? List.of()
                : Stream.of(settings)
                        .filter(setting -> !normal(own.hint(setting)).equals(normal(first.hint(setting))))
                        .toList();
        if (first != null && !different.isEmpty()) {
            own.warn("differs from " + first.place + " in " + String.join(", ", different)
                    + ". The ancestor's definition is used");
        }
    }

    private static String normal(String setting) {
        return setting.replaceFirst("^(N|NO|0|EODeleteRuleNullify)$", "").replaceFirst("^YES$", "Y");
    }

    /** Children repeat their parents' keys. */
    boolean inherits(String key) {
        return ancestors().stream()
                .anyMatch(above -> above.attributes.containsKey(key) || above.relationships.containsKey(key));
    }

    /** The entity that first declares a key. */
    BundleEntity ownerOf(String key) {
        return parent != null && inherits(key) ? parent.ownerOf(key) : this;
    }

    /** An attribute's or a relationship's definition, if that is a key path. */
    Optional<String> pathOf(PlistReader property) {
        return Optional.ofNullable(property.text("definition"))
                .map(String::strip)
                .filter(path ->
                        path.contains(".") && Stream.of(path.split("\\.", -1)).allMatch(SqlNames::isKey))
                .filter(path -> {
                    String first = path.substring(0, path.indexOf('.'));
                    return ownerOf(first).relationships.containsKey(first);
                });
    }
}
