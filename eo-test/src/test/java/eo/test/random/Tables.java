package eo.test.random;

import static eo.test.random.oracle.Schema.nameOf;

import eo.test.random.oracle.Join;
import eo.test.random.oracle.Link;
import eo.test.random.oracle.Mismatch;
import eo.test.random.oracle.Orders;
import eo.test.random.oracle.Ref;
import eo.test.random.oracle.Row;
import eo.test.random.oracle.Schema;
import eo.test.random.oracle.Schema.Shape;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Reads what is committed with plain SQL, so that the library cannot vouch for itself. */
final class Tables implements AutoCloseable {
    private final Schema schema;
    private final Connection connection;

    Tables(Schema schema, String url) throws SQLException {
        this.schema = schema;
        this.connection = DriverManager.getConnection(url);
    }

    Map<Ref, Row> read() {
        Map<Ref, Row> rows = new HashMap<>();
        schema.refs.forEach(ref -> rows.put(ref, ref.blank()));
        schema.entities().forEach(entity -> readObjects(entity, rows));
        schema.joins.forEach(join -> readLinks(join, rows));
        return rows;
    }

    private void readObjects(String entity, Map<Ref, Row> rows) {
        String select = schema.is(entity, Shape.HIERARCHY)
                ? "select t.*, dog.c, dog.id as dog from %s t left join dog on dog.id = t.id"
                : "select * from %s";
        for (Map<String, Integer> columns : query(select.formatted(nameOf(entity)))) {
            Ref ref = Ref.object(entity, columns.get("id"));
            Row row = Row.EMPTY;
            for (String attribute : schema.attributesOf(ref)) {
                row = row.with(attribute, columns.get(attribute));
            }
            for (Link link : schema.linksOf(entity)) {
                Integer id = columns.get(link.name() + "_id");
                if (id != null) {
                    Ref target = Ref.object(link.target(), link.is(Link.Trait.BY_CODE) ? id - Schema.CODES : id);
                    Mismatch.check(
                            !schema.hasTenant(link)
                                    || Integer.valueOf(target.tenant()).equals(columns.get("tenant")),
                            "%s is stored with the wrong tenant for its %s: %s",
                            ref,
                            link.name(),
                            columns);
                    row = row.with(link.name(), target);
                }
            }
            Mismatch.check(
                    schema.concreteEntityOf(ref).equals("Dog") == columns.containsKey("dog"),
                    "%s is stored in the wrong tables",
                    ref);
            Mismatch.check(
                    Objects.equals(schema.fillingOf(ref), columns.get("d")),
                    "%s has the wrong default: %s",
                    ref,
                    columns);
            rows.put(ref, row);
        }
    }

    private void readLinks(Join join, Map<Ref, Row> rows) {
        Map<Ref, Map<Ref, Integer>> places = new HashMap<>();
        for (Map<String, Integer> columns : query("select * from " + join.table())) {
            Ref link = join.link(columns.get(nameOf(join.left()) + "_id"), columns.get(nameOf(join.right()) + "_id"));
            rows.put(link, Join.PRESENT);
            if (join.order() != Join.Order.NONE) {
                Mismatch.check(columns.containsKey("place"), "%s is stored without a position", link);
                places.computeIfAbsent(join.orderOf(link.id()), unused -> new HashMap<>())
                        .put(join.rightOf(link), columns.get("place"));
            }
        }
        places.forEach((order, members) -> rows.put(order, Orders.stored(members)));
    }

    /** Empties the tables. */
    void clear() {
        schema.joins.forEach(join -> query("delete from " + join.table()));
        schema.links.stream()
                .filter(link -> !link.is(Link.Trait.REQUIRED))
                .forEach(link -> query("update %s set %s_id = null".formatted(nameOf(link.source()), link.name())));
        List<String> entities = schema.entities();
        for (int i = entities.size() - 1; i >= 0; i--) {
            if (schema.is(entities.get(i), Shape.HIERARCHY)) {
                query("delete from dog");
            }
            query("delete from " + nameOf(entities.get(i)));
        }
    }

    /** Each row's numbers, by column. */
    private List<Map<String, Integer>> query(String sql) {
        List<Map<String, Integer>> rows = new ArrayList<>();
        try (Statement statement = connection.createStatement();
                ResultSet results = statement.execute(sql) ? statement.getResultSet() : null) {
            while (results != null && results.next()) {
                Map<String, Integer> row = new HashMap<>();
                for (int i = 1; i <= results.getMetaData().getColumnCount(); i++) {
                    if (results.getObject(i) instanceof Number number) {
                        row.put(nameOf(results.getMetaData().getColumnLabel(i)), number.intValue());
                    }
                }
                rows.add(row);
            }
        } catch (SQLException e) {
            throw new AssertionError("The test's SQL failed: " + sql, e);
        }
        return rows;
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
