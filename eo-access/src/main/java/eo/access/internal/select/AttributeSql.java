package eo.access.internal.select;

import static eo.access.internal.model.Mappings.mappingOf;

import eo.access.EOAttribute;
import eo.access.EOEntity;
import eo.access.EORelationship;
import eo.access.internal.dialect.Dialect;
import eo.control.EOPropertyDescription;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jooq.Field;
import org.jooq.QueryPart;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/** The SQL that a model gives for an attribute: its derivation, and its read and write formats. */
public final class AttributeSql {
    /** Quoted text, or a word. */
    private static final Pattern TOKEN = Pattern.compile("'[^']*+'|\"[^\"]*+\"|[\\p{L}_][\\p{L}\\p{N}_$.]*+");

    private AttributeSql() {}

    public static Field<Object> wrapped(@Nullable String format, Field<Object> value) {
        return format == null ? value : DSL.field("(" + format.replaceAll("%[PV]", "{0}") + ")", value);
    }

    /** A value as it is assigned to the attribute's column. */
    public static Field<Object> toWrite(Dialect dialect, EOAttribute attribute, Field<Object> value) {
        return dialect.known.crossingOf(attribute).toWrite(wrapped(mappingOf(attribute).writeFormat, value));
    }

    /** Each word that is a stored attribute, here or through to-ones, becomes its column. */
    static Field<Object> derived(String definition, EOEntity owner, Joins table) {
        List<Field<Object>> columns = new ArrayList<>();
        String template = TOKEN.matcher(definition).replaceAll(token -> {
            Field<Object> column = columnAt(owner, table, token.group());
            return column != null && columns.add(column)
                    ? "{" + (columns.size() - 1) + "}"
                    : Matcher.quoteReplacement(token.group());
        });
        return DSL.field("(" + template + ")", columns.toArray(new QueryPart[0]));
    }

    private static @Nullable Field<Object> columnAt(EOEntity owner, Joins table, String path) {
        String[] keys = path.split("\\.", 2);
        EOPropertyDescription first = mappingOf(owner).propertyNamed(keys[0]);
        if (keys.length == 1) {
            return first instanceof EOAttribute attribute && mappingOf(attribute).derivation == null
                    ? table.column(attribute)
                    : null;
        }
        return first instanceof EORelationship toOne && !toOne.isToMany()
                ? columnAt(toOne.destination(), table.join(toOne), keys[1])
                : null;
    }
}
