package eo.access.internal.catalog;

import eo.access.internal.catalog.Column.Trait;
import eo.access.internal.type.SqlType;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;
import org.jooq.Query;

/** PostgreSQL's own catalogue, which shows every role all tables. */
public final class PostgreSQLCatalogue extends Catalogue {
    private static final String TABLES =
            " from pg_catalog.pg_class c join pg_catalog.pg_namespace n on n.oid = c.relnamespace ";

    /** A type's modifier has this much added to it. */
    private static final int HEADER = 4;

    public PostgreSQLCatalogue(Connection connection) {
        super(connection);
    }

    private static Query about(String sql) {
        return new Query(sql, "n.nspname", "c.relname");
    }

    @Override
    public List<String> searchPath() throws SQLException {
        return firstValues("select pg_catalog.unnest(pg_catalog.current_schemas(false))");
    }

    @Override
    public List<String> schemas() throws SQLException {
        return firstValues("select nspname from pg_catalog.pg_namespace where nspname !~ '^(pg_|information_schema$)'"
                + " and pg_catalog.has_schema_privilege(oid, 'usage') order by 1");
    }

    /** A table that inherits all its columns is a partition of the older kind. */
    @Override
    Query tableQuery() {
        return about("""
                select n.nspname, c.relname, case
                    when c.relkind in ('v', 'm') then case when c.relispopulated then 'VIEW' else 'UNFILLED_VIEW' end
                    when c.relispartition or exists (select from pg_catalog.pg_inherits i join pg_catalog.pg_class p
                        on p.oid = i.inhparent where i.inhrelid = c.oid and not exists (select from pg_catalog.pg_attribute a
                            where a.attrelid = c.oid and a.attnum > 0 and not a.attisdropped and a.attinhcount = 0)) then 'PARTITION'
                    when c.relkind = 'r' and not c.relhassubclass then 'TABLE'
                    else 'SPREAD_TABLE' end, null""" + TABLES + "where c.relkind in ('r', 'p', 'f', 'v', 'm') and %s");
    }

    @Override
    Query columnQuery() {
        return about("""
                with recursive steps (id, base, modifier, required, fallback) as (
                    select oid, typbasetype, typtypmod, typnotnull, typdefault from pg_catalog.pg_type where typtype = 'd'
                    union all
                    select s.id, t.typbasetype, greatest(s.modifier, t.typtypmod), s.required or t.typnotnull,
                        coalesce(s.fallback, t.typdefault)
                    from steps s join pg_catalog.pg_type t on t.oid = s.base and t.typtype = 'd'),
                domains as (select s.* from steps s join pg_catalog.pg_type t on t.oid = s.base and t.typtype <> 'd')
                select n.nspname, c.relname, a.attname,
                    case when t.typtype = 'e' then 'enum' when t.typcategory = 'A' then 'array'
                        when t.typtype in ('c', 'r', 'm') or t.typname = 'char' then 'other' else t.typname end,
                    pg_catalog.format_type(a.atttypid, a.atttypmod), coalesce(d.modifier, a.atttypmod),
                    case when a.attgenerated = '' then coalesce(pg_catalog.pg_get_expr(f.adbin, f.adrelid), d.fallback) end,
                    a.attnotnull or (c.relkind in ('r', 'p') and coalesce(d.required, false)), a.attidentity,
                    a.attgenerated <> '', d.id is not null, not coalesce(o.collisdeterministic, true)""" + TABLES + """
                join pg_catalog.pg_attribute a on a.attrelid = c.oid and a.attnum > 0 and not a.attisdropped
                left join domains d on d.id = a.atttypid
                join pg_catalog.pg_type t on t.oid = coalesce(d.base, a.atttypid)
                left join pg_catalog.pg_attrdef f on f.adrelid = c.oid and f.adnum = a.attnum
                left join pg_catalog.pg_collation o on o.oid = a.attcollation
                where c.relkind in ('r', 'p', 'f', 'v', 'm') and %s order by a.attnum""");
    }

    @Override
    Column columnIn(Row row) {
        int modifier = row.number(5);
        SqlType type = SqlType.named(row.text(3).equals("bit") && modifier == 1 ? "bit(1)" : row.text(3));
        int size = modifier < 0
                ? 0
                : switch (type) {
                    case TEXT, PADDED_TEXT -> modifier - HEADER;
                    case DECIMAL -> (modifier - HEADER) >> Short.SIZE;
                    case BITS -> modifier;
                    default -> 0;
                };
        String fallback = row.text(6).matches("(NULL(::.*)?)?") ? null : row.text(6);
        return new Column(
                row.text(2),
                type,
                row.text(4),
                size,
                type == SqlType.DECIMAL && size > 0 ? (short) (modifier - HEADER) : 0,
                fallback,
                new Traits()
                        .with(Trait.REQUIRED, row.is(7))
                        .with(
                                Trait.COUNTS,
                                !row.text(8).isEmpty() || row.text(6).matches("nextval\\([^()]*\\)"))
                        .with(Trait.GENERATED, row.is(9) || row.text(8).equals("a"))
                        .with(Trait.DOMAIN, row.is(10))
                        .with(Trait.IGNORES_CASE, row.is(11) || type == SqlType.CASELESS_TEXT)
                        .with(Trait.IGNORES_PADDING, type == SqlType.PADDED_TEXT)
                        .toSet(),
                "");
    }

    @Override
    Query indexQuery() {
        return about("select n.nspname, c.relname, x.relname, i.indisprimary, i.indisunique, a.attname" + TABLES + """
                join pg_catalog.pg_index i on i.indrelid = c.oid and i.indpred is null and i.indisvalid
                join pg_catalog.pg_class x on x.oid = i.indexrelid
                cross join pg_catalog.unnest(i.indkey::int2[]) with ordinality k (number, place)
                left join pg_catalog.pg_attribute a on a.attrelid = c.oid and a.attnum = k.number
                where k.place <= i.indnkeyatts and %s order by x.relname, k.place""");
    }

    @Override
    public List<ForeignKey> foreignKeys(Scope scope) throws SQLException {
        return foreignKeys(ask(foreignKeyQuery(false), scope));
    }

    @Override
    public List<ForeignKey> foreignKeysTo(TableName table) throws SQLException {
        return foreignKeys(ask(foreignKeyQuery(true), Scope.of(List.of(table))));
    }

    /** A key to a partitioned table has a copy for each partition, whose parent is on the same table. */
    private static Query foreignKeyQuery(boolean byTarget) {
        String sql = "select n.nspname, c.relname, k.conname, a.attname, tn.nspname, tc.relname, ta.attname, "
                + rule("k.confdeltype") + ", " + rule("k.confupdtype") + TABLES + """
                join pg_catalog.pg_constraint k on k.conrelid = c.oid and k.contype = 'f'
                join pg_catalog.pg_class tc on tc.oid = k.confrelid
                join pg_catalog.pg_namespace tn on tn.oid = tc.relnamespace
                cross join pg_catalog.generate_subscripts(k.conkey, 1) place
                join pg_catalog.pg_attribute a on a.attrelid = c.oid and a.attnum = k.conkey[place]
                join pg_catalog.pg_attribute ta on ta.attrelid = tc.oid and ta.attnum = k.confkey[place]
                where not exists (select from pg_catalog.pg_constraint p where p.oid = k.conparentid and p.conrelid = c.oid)
                and %s order by k.conname, place""";
        return byTarget ? new Query(sql, "tn.nspname", "tc.relname") : about(sql);
    }

    private static String rule(String code) {
        return "case when " + code + " = 'c' then 'CASCADE' when " + code + " in ('n', 'd') then 'SET' end";
    }

    /**
     * The bits of a type are 1 for each row, 2 before, 4 insert, 8 delete, 16 update and 64 instead. A partition's triggers are
     * its root's too. The ready-made functions in C set the column that their first argument names.
     */
    @Override
    Query triggerQuery() {
        return about("""
                select distinct n.nspname, c.relname, pg_catalog.concat_ws(',', case when t.tgtype & 4 <> 0 then 'INSERT' end,
                        case when t.tgtype & 8 <> 0 then 'DELETE' end, case when t.tgtype & 16 <> 0 then 'UPDATE' end),
                    t.tgtype & 1 = 1 and t.tgtype & 66 <> 0,
                    case when l.lanname = 'plpgsql' then p.prosrc when t.tgnargs > 0 and l.lanname in ('c', 'internal') then
                        'new.' || pg_catalog.split_part(pg_catalog.encode(t.tgargs, 'escape'), E'\\\\000', 1) || ' := ' end""" + TABLES + """
                join pg_catalog.pg_trigger t on c.oid in (t.tgrelid, pg_catalog.pg_partition_root(t.tgrelid))
                join pg_catalog.pg_proc p on p.oid = t.tgfoid
                join pg_catalog.pg_language l on l.oid = p.prolang
                where not t.tgisinternal and %s""");
    }

    @Override
    Query sequenceQuery() {
        return about("select n.nspname, c.relname, o.relname, a.attname" + TABLES + """
                left join pg_catalog.pg_depend d on d.classid = 'pg_catalog.pg_class'::regclass and d.objid = c.oid
                    and d.refclassid = d.classid and d.deptype in ('a', 'i')
                left join pg_catalog.pg_class o on o.oid = d.refobjid
                left join pg_catalog.pg_attribute a on a.attrelid = d.refobjid and a.attnum = d.refobjsubid
                where c.relkind = 'S' and %s""");
    }

    /** Views, rules, policies, triggers and generated columns do. */
    @Override
    public boolean pinsType(TableName table, String column) throws SQLException {
        return !rows("select 1" + TABLES + """
                join pg_catalog.pg_attribute a on a.attrelid = c.oid
                join pg_catalog.pg_depend d on d.refclassid = 'pg_catalog.pg_class'::regclass and d.refobjid = c.oid
                    and d.refobjsubid = a.attnum and d.deptype = 'n' and d.classid <> 'pg_catalog.pg_constraint'::regclass
                where n.nspname = ? and c.relname = ? and a.attname = ?""", List.of(table.schema(), table.name(), column))
                .isEmpty();
    }

    @Override
    public String otherClausesOf(Table table, String column) throws SQLException {
        return rows(
                        "select a.attcollation::regcollation" + TABLES + """
        join pg_catalog.pg_attribute a on a.attrelid = c.oid
        join pg_catalog.pg_type t on t.oid = a.atttypid and t.typcollation <> a.attcollation
        where n.nspname = ? and c.relname = ? and a.attname = ?""",
                        List.of(table.name().schema(), table.name().name(), column))
                .stream()
                .map(row -> " collate " + row.text(0))
                .collect(Collectors.joining());
    }
}
