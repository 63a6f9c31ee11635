package eo.access.internal.importer;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;
import static eo.access.internal.model.Mappings.typeOf;
import static java.util.Objects.requireNonNull;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.EORelationship;
import eo.access.internal.bundle.BundleEditor;
import eo.access.internal.bundle.BundleFiles;
import eo.access.internal.bundle.BundleOptions;
import eo.access.internal.bundle.BundleReader;
import eo.access.internal.bundle.BundleWriter;
import eo.access.internal.keys.KeyTable;
import eo.access.internal.model.KeySource;
import eo.access.internal.model.ModelMapping;
import eo.access.internal.model.RelationshipMapping;
import eo.access.internal.model.SqlNames;
import eo.access.internal.model.TableIndex;
import eo.control.EOModelException;
import eo.control.internal.Text;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Adds to a bundle what an import found that is new. Things are matched by table and column, so the user's names stay.
 * What an earlier import found, and the bundle lacks, the user has removed: it stays out.
 */
public final class BundleUpdate {
    /** Entities, keys and indexes by their names in the bundle. */
    public record Outcome(List<String> added, List<String> warnings) {}

    private final DatabaseImport.Result result;
    private final BundleEditor editor;
    private final List<ModelMapping> loaded;
    private final Map<String, Map<String, Object>> plists;
    private final Set<String> foundBefore;
    private final Set<String> found;
    private final Map<EOEntity, Counterpart> counterparts = new LinkedHashMap<>();
    private final List<String> added = new ArrayList<>();
    private final List<String> warnings;

    private BundleUpdate(DatabaseImport.Result result, BundleEditor editor, List<ModelMapping> loaded) {
        this.result = result;
        this.editor = editor;
        this.loaded = loaded;
        this.plists = BundleWriter.files(result.model());
        this.foundBefore = editor.foundBefore();
        this.found = new HashSet<>(foundBefore);
        this.warnings = new ArrayList<>(result.model().warnings());
    }

    /** Writes the files of all entities, over any that are there. */
    public static Outcome replace(DatabaseImport.Result result, Path folder) {
        Collection<EOEntity> entities = result.model().entities().values();
        BundleWriter.write(result.model(), folder);
        BundleEditor editor = new BundleEditor(folder);
        editor.noteFound(entities.stream().flatMap(Finding::allOf).collect(Collectors.toSet()));
        editor.write();
        return new Outcome(
                entities.stream().map(EOEntity::name).toList(), result.model().warnings());
    }

    /** Writes nothing unless the bundle loads, before and after. It may refer to the others. */
    public static Outcome add(
            DatabaseImport.Result result,
            Path folder,
            List<Path> others,
            BundleOptions options,
            @Nullable String packageName) {
        if (!BundleEditor.isBundle(folder)) {
            checkIsFree(result.model(), folder);
            return replace(result, folder);
        }
        Function<BundleFiles, List<ModelMapping>> load = own -> BundleReader.read(
                Stream.concat(Stream.of(own), others.stream().map(BundleFiles::of))
                        .toList(),
                options);
        BundleUpdate update = new BundleUpdate(result, new BundleEditor(folder), load.apply(BundleFiles.of(folder)));
        update.run(packageName);
        try {
            var unused = load.apply(update.editor.preview());
        } catch (EOModelException e) {
            throw new EOModelException(
                    "Nothing was written, since what is new does not fit the bundle. Exclude those tables, or add them by hand. "
                            + e.getMessage());
        }
        update.editor.write();
        return new Outcome(List.copyOf(update.added), List.copyOf(update.warnings));
    }

    private static void checkIsFree(ModelMapping model, Path folder) {
        for (String entity : model.entities().keySet()) {
            if (Files.exists(folder.resolve(entity + ".plist"))) {
                throw new EOModelException(Text.printable(folder + " has " + entity + ".plist, but no index.eomodeld.")
                        + " Restore that, or import to another folder.");
            }
        }
    }

    private void run(@Nullable String packageName) {
        matchEntities(packageName != null ? packageName : usualPackage());
        counterparts.values().stream().filter(each -> each.existing != null).forEach(this::nameNewAttributes);
        counterparts.values().forEach(this::addIndexes);
        counterparts
                .values()
                .forEach(each -> each.imported.toOneRelationships().forEach(toOne -> addToOne(each, toOne)));
        counterparts.values().forEach(this::addManyToManys);
        counterparts.values().stream().filter(each -> each.existing != null).forEach(this::addAttributes);
        counterparts.values().forEach(this::warnOfLeftovers);
        if (!found.equals(foundBefore)) {
            editor.noteFound(found);
        }
    }

    private boolean isNew(String finding) {
        found.add(finding);
        return !foundBefore.contains(finding);
    }

    private @Nullable String usualPackage() {
        return loaded.get(0).entities().values().stream()
                .flatMap(entity -> entity.className().stream())
                .filter(name -> name.contains("."))
                .collect(Collectors.groupingBy(
                        name -> name.substring(0, name.lastIndexOf('.')), TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(null);
    }

    /** With its schema, in lower case. */
    private String tableOf(EOEntity entity) {
        return ((hasSchema(entity) ? "" : result.currentSchema() + ".")
                        + entity.tableName().replace("\"", ""))
                .toLowerCase(Locale.ROOT);
    }

    /** Whether its table's name starts with one of those that were read. */
    private boolean hasSchema(EOEntity entity) {
        String name = entity.tableName().replace("\"", "");
        return result.schemas().stream()
                .anyMatch(schema -> name.regionMatches(true, 0, schema + ".", 0, schema.length() + 1));
    }

    private void matchEntities(@Nullable String packageName) {
        List<EOEntity> all = loaded.stream()
                .flatMap(model -> model.entities().values().stream())
                .toList();
        Map<String, List<EOEntity>> byTable = all.stream()
                .flatMap(entity -> lineageOf(entity).parts.stream())
                .collect(Collectors.groupingBy(this::tableOf));
        Names names = new Names();
        all.forEach(entity -> names.take(entity.name()));
        for (EOEntity imported : result.model().entities().values()) {
            List<EOEntity> overTable = byTable.get(tableOf(imported));
            boolean isNew = isNew(Finding.ofTable(imported));
            if (overTable != null) {
                Counterpart counterpart =
                        new Counterpart(imported, overTable, loaded.get(0).name());
                // Of two imported entities over one table, the one with a key speaks for it.
                counterparts.values().removeIf(other -> other.name.equals(counterpart.name));
                counterparts.put(imported, counterpart);
            } else if (isNew) {
                String name = names.take(imported.name());
                while (editor.hasFileFor(name)) {
                    name = names.take(imported.name());
                }
                addEntity(new Counterpart(imported, name), packageName);
            }
        }
        Set<String> there = result.tables().stream()
                .map(table -> table.toString().toLowerCase(Locale.ROOT))
                .collect(Collectors.toSet());
        loaded.get(0).entities().values().stream()
                .filter(entity -> foundBefore.contains(Finding.ofTable(entity)) && !there.contains(tableOf(entity)))
                .filter(entity -> entity.tableName().contains(".")
                        ? hasSchema(entity)
                        : result.schemas().contains(result.currentSchema()))
                .forEach(entity -> warn(entity + " is kept, but its table " + entity.tableName() + " is gone"));
    }

    /** Its relationships follow one by one, since their destinations may be missing. */
    private void addEntity(Counterpart entity, @Nullable String packageName) {
        Map<String, Object> plist = new TreeMap<>(plistOf(entity));
        plist.put("name", entity.name);
        plist.put("className", packageName == null ? "EOGenericRecord" : packageName + "." + entity.name);
        plist.remove("relationships");
        plist.put(
                "classProperties",
                entity.imported.attributes().stream()
                        .filter(EOAttribute::isClassProperty)
                        .map(EOAttribute::name)
                        .toList());
        editor.addEntity(entity.name, plist);
        counterparts.put(entity.imported, entity);
        Finding.allOf(entity.imported).forEach(found::add);
        added.add(entity.name);
    }

    private void nameNewAttributes(Counterpart entity) {
        for (EOAttribute attribute : mappingOf(entity.imported).storedAttributes()) {
            if (!isNew(Finding.ofColumn(entity.imported, attribute)) || entity.hadColumn(attribute)) {
                continue;
            }
            if (entity.isOpen && !mappingOf(attribute).primaryKey) {
                entity.keys.put(attribute.name(), entity.names.take(attribute.name()));
            } else {
                warn("The column " + entity.imported.tableName() + "." + attribute.columnName() + " is new. Add it to "
                        + entity.name + " by hand");
            }
        }
    }

    private void addAttributes(Counterpart entity) {
        EOEntity existing = requireNonNull(entity.existing);
        for (EOAttribute attribute : mappingOf(entity.imported).storedAttributes()) {
            if (entity.keys.containsKey(attribute.name()) && !entity.attributes.containsKey(attribute)) {
                String key = entity.keyFor(attribute.name());
                boolean isLinked = entity.imported.toOneRelationships().stream()
                        .anyMatch(toOne -> entity.keys.containsKey(toOne.name())
                                && mappingOf(toOne).columns.contains(attribute));
                addKey(
                        entity,
                        "attributes",
                        named(entity, "attributes", attribute.name()),
                        key,
                        attribute.isClassProperty() || !isLinked);
                if (mappingOf(existing).locksAllOthers()) {
                    editor.append(entity.name, "attributesUsedForLocking", key);
                }
            }
        }
    }

    private void addIndexes(Counterpart entity) {
        for (TableIndex index : mappingOf(entity.imported).indexes()) {
            if (entity.existing != null
                    && isNew(Finding.ofIndex(entity.imported, index))
                    && !entity.hadIndex(index)
                    && entity.isOpen
                    && entity.hasAll(index.attributes())) {
                List<String> keys = index.attributes().stream()
                        .map(attribute -> entity.keyFor(attribute.name()))
                        .toList();
                editor.addIndex(entity.name, keys, index.unique());
                added.add(entity.name + keys);
            }
        }
    }

    private void addToOne(Counterpart source, EORelationship toOne) {
        Counterpart target = counterparts.get(toOne.destination());
        if (!isNew(Finding.ofForeignKey(source.imported, toOne)) || source.hadToOneOn(mappingOf(toOne).columns)) {
            return;
        } else if (target == null || !canJoin(source, mappingOf(toOne), target)) {
            warn("The foreign key " + source.imported.tableName() + Counterpart.columnsOf(mappingOf(toOne).columns)
                    + " gets no relationship, since the bundle lacks one of its ends, or has it in another form");
            mappingOf(toOne).columns.stream()
                    .filter(column -> source.existing == null && !column.isClassProperty())
                    .forEach(column -> editor.append(source.name, "classProperties", column.name()));
            return;
        }
        addRelationship(source, toOne, target);
        EORelationship inverse = toOne.inverse();
        if (inverse != null
                && target.isOpen
                && (target.existing == null || target.existing.isUniqued())
                && (source.existing == null || source.existing.hasPrimaryKey())) {
            addRelationship(target, inverse, source);
        }
    }

    private static boolean canJoin(Counterpart source, RelationshipMapping toOne, Counterpart target) {
        if (!source.isOpen || !source.hasAll(toOne.columns) || !target.hasAll(toOne.referenced)) {
            return false;
        }
        List<EOAttribute> columns =
                toOne.columns.stream().map(source::attributeFor).toList();
        List<EOAttribute> referenced =
                toOne.referenced.stream().map(target::attributeFor).toList();
        return columns.stream().noneMatch(EOAttribute::isGenerated)
                && IntStream.range(0, columns.size())
                        .allMatch(i -> typeOf(columns.get(i)).joins(typeOf(referenced.get(i))))
                && (target.existing == null
                        || (target.existing.hasPrimaryKey()
                                && (toOne.isByOtherKey()
                                        ? target.isOpen
                                        : mappingOf(target.existing).hasUniqueKey(Set.copyOf(referenced)))));
    }

    private void addRelationship(Counterpart source, EORelationship relationship, Counterpart target) {
        Map<String, Object> plist = named(source, "relationships", relationship.name());
        plist.put("destination", target.name);
        plist.put(
                "joins",
                BundleEditor.listIn(plist, "joins").stream()
                        .map(BundleEditor::copyOf)
                        .map(join -> Map.of(
                                "sourceAttribute",
                                source.keyFor(String.valueOf(join.get("sourceAttribute"))),
                                "destinationAttribute",
                                target.keyFor(String.valueOf(join.get("destinationAttribute")))))
                        .toList());
        source.keys.put(relationship.name(), source.names.take(relationship.name()));
        addKey(source, "relationships", plist, source.keyFor(relationship.name()), relationship.isClassProperty());
    }

    private void addManyToManys(Counterpart entity) {
        for (EORelationship toMany : entity.imported.toManyRelationships()) {
            List<EORelationship> path = toMany.flattenedPath();
            Counterpart join =
                    path.isEmpty() ? null : counterparts.get(path.get(0).destination());
            if (join != null
                    && entity.keys.containsKey(path.get(0).name())
                    && join.keys.containsKey(path.get(1).name())) {
                addKey(
                        entity,
                        "relationships",
                        Map.of(
                                "definition",
                                entity.keyFor(path.get(0).name()) + "."
                                        + join.keyFor(path.get(1).name())),
                        entity.names.take(toMany.name()),
                        true);
            }
        }
    }

    private void addKey(Counterpart entity, String list, Map<String, Object> plist, String key, boolean visible) {
        Map<String, Object> renamed = new TreeMap<>(plist);
        renamed.put("name", key);
        editor.append(entity.name, list, renamed);
        if (visible) {
            editor.append(entity.name, "classProperties", key);
            if (entity.existing != null) {
                added.add(entity.name + "." + key);
            }
        }
    }

    private Map<String, Object> plistOf(Counterpart entity) {
        return requireNonNull(plists.get(entity.imported + ".plist"));
    }

    private Map<String, Object> named(Counterpart entity, String list, String key) {
        return BundleEditor.listIn(plistOf(entity), list).stream()
                .map(BundleEditor::copyOf)
                .filter(plist -> key.equals(plist.get("name")))
                .findFirst()
                .orElseThrow();
    }

    private void warnOfLeftovers(Counterpart entity) {
        if (entity.existing != null) {
            // They are about an entity that the bundle does not get.
            String table = entity.imported.tableName();
            warnings.removeIf(warning -> warning.startsWith("The table " + table + " ")
                    || entity.attributes.keySet().stream()
                            .anyMatch(attribute -> SqlNames.folded(warning)
                                    .startsWith(SqlNames.folded("The column " + table + "."
                                            + SqlNames.unquoted(attribute.columnName()) + " "))));
        }
        entity.lostAttributes()
                .forEach(attribute -> warn(entity.name + "." + attribute + " is kept, but its column "
                        + attribute.columnName() + " is gone"));
        EOAttribute key = mappingOf(entity.imported).mainKey();
        if (mappingOf(entity.attributeFor(key)).keySource == KeySource.KEY_TABLE
                && (key.hasDefault() || (key.isGenerated() && mappingOf(key).keySource != KeySource.KEY_TABLE))) {
            warn(entity.name + " takes its keys from " + KeyTable.NAME
                    + ", but the database makes them for other writers. Import to another folder to see how");
        }
    }

    private void warn(String sentence) {
        String warning = Text.printable(sentence + ".");
        if (!warnings.contains(warning)) {
            warnings.add(warning);
        }
    }
}
