package eo.access.internal.linker;

import eo.access.internal.model.EntityDefinition;
import eo.access.internal.model.ManyToManyDefinition;
import eo.access.internal.model.SqlNames;
import eo.access.internal.model.ToManyDefinition;
import eo.access.internal.model.ToOneDefinition;
import eo.control.EODeleteRule;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Makes an entity for each join table, from the one or two many-to-manys that name it. */
final class JoinTables {
    /**
     * One end of a join table.
     *
     * @param toJoins the hidden to-many from the owner to the join rows
     * @param farKey the join entity's to-one to the other end
     * @param names the owner's many-to-manys over it, if it has any
     */
    record Side(String owner, ToManyDefinition toJoins, String farKey, List<String> names) {}

    private record End(String entity, String column) {
        String key() {
            return SqlNames.camelCase(column.replaceFirst("(?i)_id$", ""));
        }
    }

    private final Map<String, Map<End, Side>> sidesByTable = new LinkedHashMap<>();
    private final List<EntityDefinition> joinEntities = new ArrayList<>();

    JoinTables(Map<String, EntityDefinition> entities, ModelProblems problems) {
        for (EntityDefinition source : entities.values()) {
            for (ManyToManyDefinition link : source.manyToManys) {
                String place = source.name + "." + link.name;
                EntityDefinition destination = entities.get(link.destination);
                if (destination == null) {
                    problems.addUnknown(place, "entity", link.destination, entities.keySet());
                    continue;
                }
                List<String> columns = link.columns.isEmpty()
                        ? List.of(source.table + "_id", destination.table + "_id")
                        : link.columns;
                add(
                        source.modelName,
                        place,
                        link,
                        new End(source.name, columns.get(0)),
                        new End(destination.name, columns.get(1)),
                        problems);
            }
        }
    }

    private void add(String model, String place, ManyToManyDefinition link, End near, End far, ModelProblems problems) {
        if (near.key().equals(far.key())) {
            problems.add(place, "needs two different columns in its join table. Name them with columns");
            return;
        }
        Map<End, Side> sides = sidesByTable.computeIfAbsent(
                SqlNames.folded(link.joinTable), table -> define(model, link.joinTable, near, far));
        Side side = sides.get(near);
        if (side == null || !sides.containsKey(far)) {
            problems.add(place, "gives " + link.joinTable + " other entities or columns than its other side does");
        } else {
            side.names().add(link.name);
            side.toJoins().required |= link.required;
            order(
                    place,
                    link,
                    joinEntities.stream()
                            .filter(join -> join.name.equals(side.toJoins().destination))
                            .findFirst()
                            .orElseThrow(),
                    near,
                    problems);
        }
    }

    private static void order(
            String place, ManyToManyDefinition link, EntityDefinition join, End owner, ModelProblems problems) {
        if (link.positionColumn == null) {
            if (link.uniquePositions) {
                problems.add(place, "has uniquePositions, so it needs orderedBy");
            }
        } else if (!join.attributes.isEmpty()) {
            problems.add(place, "is ordered, and so is another relationship over " + link.joinTable);
        } else {
            String position = SqlNames.camelCase(link.positionColumn);
            join.addAttribute(position, Integer.class).column = link.positionColumn;
            join.toOnes.stream().filter(end -> end.name.equals(owner.key())).forEach(end -> end.position = position);
            if (link.uniquePositions) {
                join.addIndex(List.of(owner.key(), position), true);
            }
        }
    }

    private Map<End, Side> define(String model, String table, End first, End second) {
        EntityDefinition join = new EntityDefinition(model, SqlNames.pascalCase(table));
        join.table = table;
        joinEntities.add(join);
        Map<End, Side> sides = new LinkedHashMap<>();
        for (End end : List.of(first, second)) {
            ToOneDefinition toEnd = join.addToOne(end.key(), end.entity());
            toEnd.columns = List.of(end.column());
            toEnd.primaryKey = true;
            toEnd.required = true;
            String name = SqlNames.camelCase(table) + "By" + SqlNames.capitalized(end.key());
            ToManyDefinition toJoins = new ToManyDefinition(name, join.name, end.key());
            toJoins.deleteRule = EODeleteRule.CASCADE;
            toJoins.visible = false;
            sides.put(
                    end,
                    new Side(end.entity(), toJoins, (end.equals(first) ? second : first).key(), new ArrayList<>()));
        }
        return sides;
    }

    List<EntityDefinition> definitions() {
        return joinEntities;
    }

    List<Side> sides() {
        return sidesByTable.values().stream()
                .flatMap(sides -> sides.values().stream())
                .toList();
    }
}
