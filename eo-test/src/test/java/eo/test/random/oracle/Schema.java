package eo.test.random.oracle;

import eo.access.EOEntity;
import eo.access.EOInheritance;
import eo.access.EOModel;
import eo.access.EORelationship;
import eo.test.random.oracle.Link.Trait;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** A data model as the oracle sees it, from which the real one is built. Each entity has the attributes a and b. */
public final class Schema {
    /** Each entity has the keys from 1 to this. Few keys make steps meet. */
    public static final int IDS = 6;

    /** A code is so much more than its object's key. */
    public static final int CODES = 100;

    private static final int DEFAULT = 7;

    public enum Shape {
        PLAIN,
        /** Its keys count as generated, so none is ever used again. */
        GENERATED_KEY,
        /** It has a unique code, and a column d with a default, which no step changes. Its rows are read back. */
        CODED,
        /** Its key is a tenant and a number. */
        TENANT_IN_KEY,
        /** Its links share a tenant column that is not in its key. */
        TENANT_IN_LINKS,
        /** Its key is a number and the link to its owner. */
        OWNER_IN_KEY,
        /** Abstract. Odd keys are a Cat, in the same table; even ones are a Dog, which has c in a table of its own. */
        HIERARCHY
    }

    public final boolean versioned;
    public final List<Link> links;
    public final List<Join> joins;
    public final List<Many> lists = new ArrayList<>();
    public final List<Ref> objects = new ArrayList<>();

    /** The objects, and all possible links and orders. */
    public final List<Ref> refs = new ArrayList<>();

    private final String name;
    private final Map<String, Shape> shapes = new LinkedHashMap<>();

    /** The entities come after those that they must point at. */
    public Schema(
            String name,
            boolean versioned,
            List<Map.Entry<String, Shape>> entities,
            List<Link> links,
            List<Join> joins) {
        this.name = name;
        this.versioned = versioned;
        this.links = links;
        this.joins = joins;
        entities.forEach(entity -> shapes.put(entity.getKey(), entity.getValue()));
        shapes.keySet().forEach(entity -> objects.addAll(objectsOf(entity)));
        refs.addAll(objects);
        for (Link link : links) {
            if (link.inverse() != null) {
                lists.add(new Many(link.target(), link.inverse(), link.source(), link, null));
            }
        }
        joins.forEach(this::addLists);
    }

    private void addLists(Join join) {
        lists.add(new Many(join.left(), join.name(), join.right(), null, join));
        if (join.inverse() != null) {
            lists.add(new Many(join.right(), join.inverse(), join.left(), null, join));
        }
        for (Ref left : objectsOf(join.left())) {
            objectsOf(join.right()).forEach(right -> refs.add(join.link(left.id(), right.id())));
            if (join.order() != Join.Order.NONE) {
                refs.add(join.orderOf(left.id()));
            }
        }
    }

    public List<String> entities() {
        return List.copyOf(shapes.keySet());
    }

    public boolean is(String entity, Shape shape) {
        return shapes.get(entity) == shape;
    }

    /** An entity's name in SQL. */
    public static String nameOf(String entity) {
        return entity.toLowerCase(Locale.ROOT);
    }

    public static List<Ref> objectsOf(String entity) {
        return IntStream.rangeClosed(1, IDS)
                .mapToObj(id -> Ref.object(entity, id))
                .toList();
    }

    public String concreteEntityOf(Ref ref) {
        return !is(ref.name(), Shape.HIERARCHY) ? ref.name() : ref.id() % 2 == 1 ? "Cat" : "Dog";
    }

    public List<String> attributesOf(Ref ref) {
        return concreteEntityOf(ref).equals("Dog") ? List.of("a", "b", "c") : List.of("a", "b");
    }

    /** The attributes and the to-ones. */
    public List<String> keysOf(Ref ref) {
        List<String> keys = new ArrayList<>(attributesOf(ref));
        linksOf(ref.name()).forEach(link -> keys.add(link.name()));
        return keys;
    }

    /** The key attributes that a user sets. */
    public Map<String, Object> keyOf(Ref ref) {
        Map<String, Object> key = new LinkedHashMap<>();
        if (is(ref.name(), Shape.TENANT_IN_KEY)) {
            key.put("tenant", ref.tenant());
        }
        key.put("id", ref.id());
        return key;
    }

    /** What else a new object gets for good. By its key, it leaves d unset, sets it to null, or gives it a value. */
    public Map<String, Object> constantsOf(Ref ref) {
        Map<String, Object> values = new LinkedHashMap<>();
        if (is(ref.name(), Shape.CODED)) {
            values.put("code", CODES + ref.id());
            if (ref.id() % 3 > 0) {
                values.put("d", ref.id() % 3 == 1 ? null : ref.id());
            }
        }
        return values;
    }

    /** What its column d must hold. */
    public Object fillingOf(Ref ref) {
        return is(ref.name(), Shape.CODED) ? constantsOf(ref).getOrDefault("d", DEFAULT) : null;
    }

    public List<Object> primaryKeyOf(Ref ref) {
        return is(ref.name(), Shape.OWNER_IN_KEY)
                ? List.of(ref.id(), ref.tenant())
                : List.copyOf(keyOf(ref).values());
    }

    /** Whether a link would contradict its source's key. */
    public boolean breaksKey(Ref from, Link link, Ref to) {
        return link.is(Trait.IN_KEY)
                ? to.id() != from.tenant()
                : hasTenant(link) && is(from.name(), Shape.TENANT_IN_KEY) && to.tenant() != from.tenant();
    }

    public List<Link> linksOf(String entity) {
        return links.stream().filter(link -> link.source().equals(entity)).toList();
    }

    public List<Many> listsOf(String entity) {
        return lists.stream().filter(list -> list.owner().equals(entity)).toList();
    }

    /** The list that mirrors a link, which must have one. */
    public Many mirrorOf(Link link) {
        return lists.stream()
                .filter(list -> link.equals(list.link()))
                .findFirst()
                .orElseThrow();
    }

    public Join joinOf(Ref linkOrOrder) {
        return joins.stream()
                .filter(join -> join.table().equals(linkOrOrder.name()))
                .findFirst()
                .orElseThrow();
    }

    public boolean hasTenant(Link link) {
        return is(link.target(), Shape.TENANT_IN_KEY);
    }

    public EOModel toModel() {
        EOModel.Builder model = EOModel.builder("Random");
        for (String entity : entities()) {
            model.entity(entity, e -> {
                declareColumns(entity, e);
                linksOf(entity).forEach(link -> declare(link, e));
                listsOf(entity).forEach(list -> declare(list, e));
            });
            if (is(entity, Shape.HIERARCHY)) {
                model.entity(
                        "Cat",
                        e -> e.inherits(entity, EOInheritance.SINGLE_TABLE).restrictedTo("kind = 'cat'"));
                model.entity(
                        "Dog",
                        e -> e.inherits(entity, EOInheritance.VERTICAL)
                                .restrictedTo("kind = 'dog'")
                                .attribute("c", Integer.class));
            }
        }
        return model.build();
    }

    private void declareColumns(String entity, EOEntity.Builder e) {
        if (is(entity, Shape.TENANT_IN_KEY)) {
            e.primaryKey("tenant", Integer.class);
            e.primaryKey("id", Integer.class);
        } else if (is(entity, Shape.GENERATED_KEY)) {
            e.primaryKey("id", Integer.class).visible();
        } else {
            e.primaryKey("id", Integer.class).assigned();
        }
        if (is(entity, Shape.TENANT_IN_LINKS)) {
            e.attribute("tenant", Integer.class);
        } else if (is(entity, Shape.HIERARCHY)) {
            e.abstractEntity().attribute("kind", String.class).width(3).required();
        } else if (is(entity, Shape.CODED)) {
            e.attribute("code", Integer.class).required();
            e.unique("code").attribute("d", Integer.class).defaultValue(DEFAULT);
            e.attribute("twice", Integer.class).derived("a * 2");
        }
        e.attribute("a", Integer.class);
        e.attribute("b", Integer.class);
        if (versioned) {
            e.version("version");
        }
    }

    private void declare(Link link, EOEntity.Builder e) {
        EORelationship.ToOne toOne = e.toOne(link.name(), link.target());
        if (hasTenant(link)) {
            e.attribute(link.name() + "Id", Integer.class);
            toOne.foreignKey("tenant", link.name() + "Id");
        }
        if (link.is(Trait.BY_CODE)) {
            toOne.references("code").column(link.name() + "_id");
        }
        if (link.is(Trait.IN_KEY)) {
            toOne.inPrimaryKey();
        } else if (link.is(Trait.REQUIRED)) {
            toOne.required();
        }
        if (link.is(Trait.OWNS_TARGET)) {
            toOne.ownsDestination();
        }
        toOne.deleteRule(link.onSourceDelete());
    }

    private static void declare(Many list, EOEntity.Builder e) {
        Link link = list.link();
        if (link == null) {
            EORelationship.ManyToMany many =
                    e.manyToMany(list.name(), list.member(), list.join().table());
            if (list.isOrdered()) {
                many.orderedBy("place");
                if (list.join().order() == Join.Order.UNIQUE_POSITIONS) {
                    many.uniquePositions();
                }
            }
            return;
        }
        EORelationship.ToMany mirror = list.holdsOne()
                ? e.oneToOne(list.name(), list.member(), link.name())
                : e.toMany(list.name(), list.member(), link.name());
        if (link.is(Trait.OWNED_BY_TARGET)) {
            mirror.ownsDestination();
        }
        mirror.deleteRule(link.onTargetDelete());
    }

    @Override
    public String toString() {
        return name + (versioned ? "-versioned" : "");
    }
}
