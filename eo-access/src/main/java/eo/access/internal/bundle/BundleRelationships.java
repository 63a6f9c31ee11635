package eo.access.internal.bundle;

import static java.util.Objects.requireNonNull;

import eo.access.internal.model.FlattenedKey;
import eo.access.internal.model.SqlNames;
import eo.access.internal.model.ToManyDefinition;
import eo.access.internal.model.ToOneDefinition;
import eo.control.EODeleteRule;
import eo.control.internal.Text;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a bundle's joins into to-ones and the relationships that mirror them, and its definitions into flattened keys. */
final class BundleRelationships {
    /** One relationship's joins, from the source's attribute to the destination's. */
    private record Join(
            BundleEntity source, String name, PlistReader plist, BundleEntity destination, Map<String, String> pairs) {
        boolean isToMany() {
            return plist.flag("isToMany");
        }

        boolean leavesFromKey() {
            return pairs.keySet().equals(Set.copyOf(source.primaryKey()));
        }

        boolean leadsToKey() {
            return pairs.size() == destination.primaryKey().size()
                    && Set.copyOf(pairs.values()).equals(Set.copyOf(destination.primaryKey()));
        }

        boolean leadsToOtherKey() {
            return !leadsToKey() && !destination.primaryKey().isEmpty() && destination.declaresUnique(pairs.values());
        }

        boolean claimsForeignKey() {
            return plist.ours().flag("foreignKey");
        }

        boolean mirrors(Join other) {
            return source.equals(other.destination)
                    && destination.equals(other.source)
                    && pairs.size() == other.pairs.size()
                    && pairs.entrySet().stream()
                            .allMatch(pair -> pair.getKey().equals(other.pairs.get(pair.getValue())));
        }

        /** Of two to-ones between primary keys, the one with more of this is at the row that the other's key comes from. */
        int seniority() {
            return (plist.flag("propagatesPrimaryKey") ? 4 : 0)
                    + (plist.flag("ownsDestination") ? 2 : 0)
                    + (plist.flag("isMandatory") ? 0 : 1);
        }
    }

    private final Map<String, BundleEntity> entities;
    private final Map<BundleEntity, List<Join>> joins = new LinkedHashMap<>();

    /** The to-ones that no relationship mirrors yet. */
    private final Set<Join> unpaired = new HashSet<>();

    BundleRelationships(Map<String, BundleEntity> entities) {
        this.entities = entities;
    }

    /** Whether it only leads from a sub-entity's row to the same object's row in an ancestor's table. */
    boolean isLinkToAncestor(BundleEntity entity, String name) {
        Join join = join(entity, name);
        return join != null
                && entity.ancestors().contains(join.destination())
                && !join.isToMany()
                && join.leavesFromKey()
                && join.leadsToKey();
    }

    private @Nullable Join join(BundleEntity source, String name) {
        PlistReader plist = requireNonNull(source.relationships.get(name));
        if (plist.text("definition") != null) {
            return null;
        }
        String target = plist.text("destination", "");
        BundleEntity destination = entities.get(target);
        if (destination == null) {
            plist.problem("leads to " + Text.quote(target) + ", which no loaded bundle has."
                    + Text.suggestion(target, entities.keySet()) + " Or load its bundle too");
            return null;
        }
        Map<String, String> pairs = new LinkedHashMap<>();
        plist.children("joins")
                .forEach(pair -> pairs.put(pair.text("sourceAttribute", ""), pair.text("destinationAttribute", "")));
        boolean known = Stream.concat(
                        pairs.keySet().stream().map(key -> has(source, key, plist)),
                        pairs.values().stream().map(key -> has(destination, key, plist)))
                .reduce(true, Boolean::logicalAnd);
        if (pairs.isEmpty()) {
            plist.problem("has no joins");
        }
        return known && !pairs.isEmpty() ? new Join(source, name, plist, destination, pairs) : null;
    }

    private static boolean has(BundleEntity entity, String attribute, PlistReader relationship) {
        boolean has = entity.ownerOf(attribute).attributes.containsKey(attribute);
        if (!has) {
            relationship.problem("joins on " + Text.quote(attribute) + ", which is no attribute of " + entity.name);
        }
        return has;
    }

    void define() {
        for (BundleEntity entity : entities.values()) {
            joins.put(
                    entity,
                    entity.relationships.keySet().stream()
                            .filter(name -> !entity.inherits(name) && !entity.links.contains(name))
                            .map(name -> join(entity, name))
                            .filter(Objects::nonNull)
                            .toList());
        }
        List<Join> all = joins.values().stream().flatMap(List::stream).toList();
        all.stream().filter(this::holdsForeignKey).forEach(this::addToOne);
        all.stream().filter(join -> !holdsForeignKey(join)).forEach(this::addMirror);
        for (BundleEntity entity : entities.values()) {
            entity.attributes.forEach(
                    (name, plist) -> entity.pathOf(plist).ifPresent(path -> flatten(entity, name, plist, path)));
            entity.relationships.forEach((name, plist) -> Optional.ofNullable(plist.text("definition"))
                    .ifPresent(path -> flatten(entity, name, plist, path.strip())));
        }
    }

    private Stream<Join> mirrorsOf(Join join) {
        return requireNonNull(joins.get(join.destination())).stream()
                .filter(other -> !other.equals(join) && other.mirrors(join));
    }

    private boolean holdsForeignKey(Join join) {
        if (join.isToMany() || !(join.leadsToKey() || join.leadsToOtherKey()) || !isStored(join)) {
            return false;
        } else if (join.claimsForeignKey()) {
            return true;
        } else if (mirrorsOf(join).anyMatch(mirror -> mirror.claimsForeignKey() && mirror.leadsToOtherKey())) {
            return false;
        } else if (join.leadsToKey()
                ? !join.leavesFromKey()
                : !join.leavesFromKey()
                        && !join.source().declaresUnique(join.pairs().keySet())) {
            return true;
        } else if (!join.leadsToKey() && join.leavesFromKey()) {
            return false;
        }
        Join mirror = mirrorsOf(join).findFirst().orElse(null);
        if (mirror == null || mirror.isToMany()) {
            return mirror != null || join.seniority() == 0;
        } else if (mirror.claimsForeignKey()) {
            return false;
        }
        return join.seniority() != mirror.seniority()
                ? join.seniority() < mirror.seniority()
                : join.source().name.compareTo(mirror.source().name) > 0;
    }

    private static boolean isStored(Join join) {
        return join.pairs().entrySet().stream()
                .allMatch(pair ->
                        isStored(join.source(), pair.getKey()) && isStored(join.destination(), pair.getValue()));
    }

    private static boolean isStored(BundleEntity entity, String attribute) {
        BundleEntity owner = entity.ownerOf(attribute);
        return owner.pathOf(requireNonNull(owner.attributes.get(attribute))).isEmpty();
    }

    private void addToOne(Join join) {
        PlistReader plist = join.plist();
        Map<String, String> byTarget = new HashMap<>();
        join.pairs().forEach((source, target) -> byTarget.put(target, source));
        ToOneDefinition toOne = join.source().definition.addToOne(join.name(), join.destination().name);
        toOne.references =
                join.leadsToKey() ? List.of() : List.copyOf(join.pairs().values());
        toOne.foreignKey = (join.leadsToKey() ? join.destination().primaryKey() : toOne.references)
                .stream().map(byTarget::get).toList();
        toOne.deleteRule = deleteRule(plist);
        toOne.required = plist.flag("isMandatory");
        toOne.owns = plist.flag("ownsDestination");
        toOne.visible = join.source().classProperties.contains(join.name());
        toOne.position = plist.ours().text("position");
        toOne.extras = plist.rest();
        unpaired.add(join);
    }

    private void addMirror(Join join) {
        PlistReader plist = join.plist();
        if (!(join.leavesFromKey() || join.source().declaresUnique(join.pairs().keySet())) || !isStored(join)) {
            plist.warn(
                    "is left out: EO needs one side of a join to be a whole primary key, or a unique key that the model declares, and for a to-many that is the source's");
            join.source().skipped.add(join.name());
            return;
        }
        join.destination().ancestors().stream()
                .flatMap(above -> requireNonNull(joins.get(above)).stream())
                .filter(other -> other.destination().equals(join.source())
                        && other.pairs().keySet().equals(Set.copyOf(join.pairs().values())))
                .forEach(other -> plist.warn("mirrors " + other.name() + ", which " + join.destination().name
                        + " inherits. Editing one shows in the other only after the save"));
        String inverse = mirrorsOf(join)
                .filter(unpaired::contains)
                .findFirst()
                .filter(unpaired::remove)
                .map(Join::name)
                .orElseGet(() -> addHiddenInverse(join));
        ToManyDefinition toMany = join.source().definition.addToMany(join.name(), join.destination().name, inverse);
        toMany.deleteRule = deleteRule(plist);
        toMany.single = !join.isToMany();
        toMany.required = plist.flag("isMandatory");
        toMany.owns = plist.flag("ownsDestination");
        toMany.propagatesKey = plist.flag("propagatesPrimaryKey")
                && join.destination().primaryKey().containsAll(join.pairs().values());
        toMany.batchSize = plist.number("numberOfToManyFaultsToBatchFetch");
        toMany.visible = join.source().classProperties.contains(join.name());
        toMany.extras = plist.rest();
    }

    /** Only to-ones are stored, so each to-many needs one. */
    private static String addHiddenInverse(Join join) {
        String name = "_inverse_" + join.source().name + "_" + join.name();
        ToOneDefinition toOne = join.destination().definition.addToOne(name, join.source().name);
        toOne.references =
                join.leavesFromKey() ? List.of() : List.copyOf(join.pairs().keySet());
        toOne.foreignKey = (join.leavesFromKey() ? join.source().primaryKey() : toOne.references)
                .stream().map(join.pairs()::get).toList();
        toOne.visible = false;
        toOne.constrained = false;
        return name;
    }

    private static EODeleteRule deleteRule(PlistReader plist) {
        String given = plist.text("deleteRule", spelling(EODeleteRule.NULLIFY));
        return Stream.of(EODeleteRule.values())
                .filter(rule -> spelling(rule).equals(given))
                .findFirst()
                .orElseGet(() -> {
                    plist.problem("has the unknown deleteRule " + Text.quote(given));
                    return EODeleteRule.NULLIFY;
                });
    }

    static String spelling(EODeleteRule rule) {
        return "EODeleteRule" + SqlNames.pascalCase(rule.name());
    }

    private void flatten(BundleEntity entity, String name, PlistReader plist, String path) {
        if (entity.inherits(name)) {
            return;
        }
        // A link leads to the object itself.
        List<String> keys = Stream.of(path.split("\\.", -1))
                .dropWhile(key -> entity.ownerOf(key).links.contains(key))
                .toList();
        BundleEntity at = entity;
        for (int i = 0; at != null && i < keys.size(); i++) {
            BundleEntity owner = at.ownerOf(keys.get(i));
            if (owner.skipped.contains(keys.get(i)) || owner.links.contains(keys.get(i))) {
                plist.warn(
                        "is left out, because its path leads through " + owner.name + "." + keys.get(i) + ", which is");
                return;
            }
            PlistReader step = owner.relationships.get(keys.get(i));
            at = step == null ? null : entities.get(step.text("destination"));
        }
        Map<String, Object> extras = new TreeMap<>(plist.rest());
        extras.remove("isToMany");
        entity.definition.flattened.add(new FlattenedKey(
                name,
                String.join(".", keys),
                entity.classProperties.contains(name),
                Collections.unmodifiableMap(extras)));
    }
}
