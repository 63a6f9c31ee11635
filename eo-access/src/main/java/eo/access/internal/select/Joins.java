package eo.access.internal.select;

import static eo.access.internal.model.Mappings.lineageOf;
import static eo.access.internal.model.Mappings.mappingOf;
import static eo.access.internal.model.Mappings.typeOf;
import static java.util.Objects.requireNonNull;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.EORelationship;
import eo.access.internal.dialect.Crossing;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.PortableJooq;
import eo.access.internal.model.AttributeMapping;
import eo.control.EOPropertyDescription;
import eo.control.EOQualifier;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jooq.Condition;
import org.jooq.Field;
import org.jooq.Name;
import org.jooq.Table;
import org.jooq.impl.DSL;
import org.jooq.impl.SQLDataType;
import org.jspecify.annotations.Nullable;

/** One aliased table of a SELECT, and the to-ones that are joined to it. Each to-one is joined once. */
public final class Joins {

    final EOEntity entity;
    final Dialect dialect;
    private final AtomicInteger aliases;
    private final Name alias;
    private boolean deep = true;
    private boolean hasOwnName;
    private final Map<EORelationship, Joins> joined = new LinkedHashMap<>();

    private Joins(Dialect dialect, EOEntity entity, AtomicInteger aliases) {
        this(dialect, entity, aliases, DSL.unquotedName("t" + aliases.getAndIncrement()));
    }

    private Joins(Dialect dialect, EOEntity entity, AtomicInteger aliases, Name alias) {
        this.dialect = dialect;
        this.entity = entity;
        this.aliases = aliases;
        this.alias = alias;
    }

    public static Joins root(Dialect dialect, EOEntity entity) {
        return new Joins(dialect, entity, new AtomicInteger());
    }

    /** The root of a SELECT with this qualifier. For a user's own SQL, the table keeps its name. */
    public static Joins root(Dialect dialect, EOEntity entity, EOQualifier qualifier) {
        return OwnCondition.isIn(qualifier) && !lineageOf(entity).isMapped()
                ? target(dialect, entity)
                : root(dialect, entity);
    }

    /** The table of an UPDATE or a DELETE, which MariaDB will not give an alias. */
    public static Joins target(Dialect dialect, EOEntity entity) {
        Joins target = new Joins(dialect, entity, new AtomicInteger(), dialect.tableName(entity.tableName()));
        target.hasOwnName = true;
        return target;
    }

    boolean hasOwnName() {
        return hasOwnName;
    }

    /** What ends a SELECT that locks the rows of this table. Null waits as long as the database does. */
    public String forUpdate(@Nullable Duration timeout) {
        return dialect.forUpdate(dialect.dsl.render(alias.unqualifiedName()), timeout);
    }

    /** A condition on a {@link #target}, with its joins. Tied to the row itself, it is asked again if that changes meanwhile. */
    public Condition correlated(Condition condition) {
        return joined.isEmpty()
                ? condition
                : PortableJooq.exists(DSL.selectOne().from(joinsAlone()).where(condition));
    }

    /** The same, for a value. */
    public Field<Object> correlatedValue(Field<Object> value) {
        return joined.isEmpty() ? value : DSL.field(DSL.select(value).from(joinsAlone()));
    }

    private Table<?> joinsAlone() {
        return withJoins(DSL.selectOne().asTable(DSL.unquotedName("one")));
    }

    static Joins named(Dialect dialect, EOEntity entity, String alias) {
        return new Joins(dialect, entity, new AtomicInteger(), DSL.unquotedName(alias));
    }

    Joins withSubEntities(boolean included) {
        deep = included;
        return this;
    }

    /** The attribute as conditions and orderings see it. */
    Field<Object> column(EOAttribute attribute) {
        return dialect.known.crossingOf(attribute).toCompare(stored(attribute));
    }

    /** The same, before any crossing. */
    Field<Object> stored(EOAttribute attribute) {
        String derivation = mappingOf(attribute).derivation;
        if (derivation != null) {
            return AttributeSql.derived(
                    derivation,
                    lineageOf(entity)
                            .withDescendants()
                            .filter(each -> each.attributes().contains(attribute))
                            .findFirst()
                            .orElseThrow(),
                    this);
        }
        if (mappingOf(attribute).origin == AttributeMapping.Origin.LINK
                && !lineageOf(entity).isMapped()) {
            EORelationship link = mappingOf(entity).linkWith(attribute);
            Joins destination = beside(link.destination());
            EOAttribute part = link.destination()
                    .primaryKeyAttributes()
                    .get(link.foreignKeyAttributes().indexOf(attribute));
            return destination.valueWhere(KeySpellings.of(destination, part), isLinked(link, destination));
        }
        return lineageOf(entity).isMapped()
                ? new HierarchyRows(dialect, entity).column(alias, attribute)
                : AttributeSql.wrapped(
                        mappingOf(attribute).readFormat, DSL.field(alias.append(dialect.name(attribute.columnName()))));
    }

    Field<String> text(EOAttribute attribute) {
        Field<String> text = dialect.asText(attribute, column(attribute)).coerce(SQLDataType.VARCHAR);
        return mappingOf(attribute).trimmed ? DSL.rtrim(text) : text;
    }

    /** The columns of a snapshot. */
    List<Field<?>> wholeRow() {
        return !lineageOf(entity).isMapped()
                ? selected(entity.attributes())
                : Stream.concat(
                                selected(lineageOf(entity).allAttributes).stream(),
                                Stream.<Field<?>>of(new HierarchyRows(dialect, entity).kind(alias)))
                        .toList();
    }

    /** The columns as a select list has them. */
    public List<Field<?>> selected(List<EOAttribute> attributes) {
        return attributes.stream().<Field<?>>map(this::selected).toList();
    }

    Field<?> selected(EOAttribute attribute) {
        Crossing crossing = dialect.known.crossingOf(attribute);
        return crossing.selected() == null && typeOf(attribute).isFloating()
                ? dialect.withAllDigits(stored(attribute))
                : crossing.toSelect(KeySpellings.of(this, attribute));
    }

    /** Another table of the same statement, for a subquery. */
    public Joins beside(EOEntity other) {
        return new Joins(dialect, other, aliases);
    }

    /** The subquery for a value of this table's one row that meets a condition. */
    public Field<Object> valueWhere(Field<Object> value, Condition condition) {
        return DSL.field(DSL.select(value).from(from()).where(condition));
    }

    /** The to-ones of the entity and its descendants. */
    Stream<EORelationship> toOnes() {
        return lineageOf(entity).withDescendants().flatMap(each -> each.toOneRelationships().stream());
    }

    public List<Field<Object>> columns(List<EOAttribute> attributes) {
        return attributes.stream().map(this::column).toList();
    }

    Joins join(EORelationship toOne) {
        return joined.computeIfAbsent(toOne, relationship -> new Joins(dialect, toOne.destination(), aliases));
    }

    /** The table that some to-ones lead to. An attribute at the end is passed over. */
    Joins along(List<EOPropertyDescription> steps) {
        Joins owner = this;
        for (EOPropertyDescription step : steps) {
            owner = step instanceof EORelationship toOne ? owner.join(toOne) : owner;
        }
        return owner;
    }

    /** Whether any member of a to-many meets a condition. A subquery, so that no row is repeated. */
    Condition exists(EORelationship toMany, Function<Joins, Condition> onMember) {
        Joins member = new Joins(dialect, toMany.destination(), aliases);
        Condition condition = isLinked(toMany, member).and(onMember.apply(member));
        return PortableJooq.exists(DSL.selectOne().from(member.from()).where(condition));
    }

    Condition isLinked(EORelationship toOne, Joins destination) {
        if (toOne.isKeyedByDestination()) {
            return destination.isLinked(requireNonNull(toOne.inverse()), this);
        }
        return Dialect.allEqual(columns(mappingOf(toOne).columns), destination.columns(mappingOf(toOne).referenced));
    }

    public Table<?> from() {
        return withJoins(aliased());
    }

    /** As {@link #from}, for the rows that another table leads to. */
    Table<?> after(Table<?> first, Condition link) {
        return withJoins(first.leftJoin(aliased()).on(link));
    }

    private Table<?> aliased() {
        return lineageOf(entity).isMapped()
                ? new HierarchyRows(dialect, entity).table(alias, deep)
                : hasOwnName ? dialect.table(entity) : dialect.table(entity).as(alias);
    }

    private Table<?> withJoins(Table<?> left) {
        Table<?> tables = left;
        for (Map.Entry<EORelationship, Joins> join : joined.entrySet()) {
            Joins next = join.getValue();
            tables = next.withJoins(tables.leftJoin(next.aliased()).on(isLinked(join.getKey(), next)));
        }
        return tables;
    }
}
