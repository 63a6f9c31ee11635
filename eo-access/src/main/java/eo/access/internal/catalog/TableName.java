package eo.access.internal.catalog;

/** The name of a table, a view or a sequence, spelled as the database does. On MariaDB the schema is the database. */
public record TableName(String schema, String name) {
    @Override
    public String toString() {
        return schema + "." + name;
    }
}
