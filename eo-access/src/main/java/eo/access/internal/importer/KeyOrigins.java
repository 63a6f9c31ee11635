package eo.access.internal.importer;

import eo.access.internal.catalog.Column;
import eo.access.internal.catalog.Table;
import eo.access.internal.catalog.TableName;
import eo.access.internal.keys.KeyTable;
import eo.access.internal.linker.ModelProblems;
import eo.access.internal.model.AttributeDefinition;
import eo.access.internal.model.ColumnDefault;
import eo.access.internal.model.KeySource;
import eo.access.internal.model.SqlNames;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds out where a table's other writers get their keys, so that ours come from there too. */
final class KeyOrigins {
    private final Survey survey;
    private final Samples samples;
    private final ModelProblems problems;
    /** The tables that {@code EO_PK_TABLE} counts for. Null if there is no such table. */
    private final @Nullable Set<String> counted;
    /** By schema and then the owner or the name, in lower case. */
    private final Map<String, TableName> ownedSequences = new HashMap<>();

    private final Map<String, TableName> freeSequences = new HashMap<>();

    KeyOrigins(Survey survey, Samples samples, ModelProblems problems) throws SQLException {
        this.survey = survey;
        this.samples = samples;
        this.problems = problems;
        Table keyTable = survey.tables.values().stream()
                .filter(table -> table.name().schema().equals(survey.currentSchema)
                        && table.name().name().equalsIgnoreCase(KeyTable.NAME))
                .findFirst()
                .orElse(null);
        this.counted = keyTable == null ? null : samples.namesIn(keyTable);
        survey.sequences.forEach((sequence, owner) -> (owner.isEmpty() ? freeSequences : ownedSequences)
                .put(SqlNames.folded(sequence.schema() + "." + (owner.isEmpty() ? sequence.name() : owner)), sequence));
    }

    /** The source has its attributes, and only those foreign keys that get a relationship. */
    void assign(Source source) throws SQLException {
        boolean hasCounter = false;
        for (String name : source.key) {
            Column column = source.column(name);
            AttributeDefinition key = source.attribute(name);
            key.keySource = KeySource.APPLICATION;
            if (source.isForeign(column)) {
                continue;
            }
            // Only a counter that stands alone means nothing to users.
            key.visible = true;
            if (column.is(Column.Trait.COUNTS) && column.type().carrier.isExact() && !hasCounter) {
                hasCounter = true;
                key.keySource = KeySource.IDENTITY;
                key.columnDefault = null;
                key.visible = source.key.size() > 1;
            } else if (column.isFilled()
                    || source.triggers.stream().anyMatch(trigger -> trigger.maySet("INSERT", name))) {
                key.columnDefault = Objects.requireNonNullElse(key.columnDefault, ColumnDefault.UNKNOWN);
            } else if (source.key.size() == 1 && key.valueClass == UUID.class) {
                key.keySource = null;
            } else if (source.key.size() == 1 && column.type().carrier.isExact() && column.scale() == 0) {
                count(source, column, key);
            }
        }
    }

    private void count(Source source, Column column, AttributeDefinition key) throws SQLException {
        TableName table = source.table.name();
        TableName owned = ownedSequences.get(SqlNames.folded(table + "." + column.name()));
        TableName named = Stream.of(
                        table + "_" + column.name() + "_seq",
                        table + "_seq",
                        table + "_id_seq",
                        table + "_sequence",
                        table.schema() + ".seq_" + table.name())
                .map(name -> freeSequences.get(SqlNames.folded(name)))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        boolean mayUseKeyTable = key.valueClass == Integer.class || key.valueClass == Long.class;
        if (mayUseKeyTable && counted != null && counted.contains(SqlNames.folded(source.spelled))) {
            key.keySource = null;
            key.visible = false;
        } else if (owned != null) {
            key.useSequence(survey.spelled(owned));
        } else if (named != null) {
            key.useSequence(survey.spelled(named));
            problems.warn(
                    source.place(),
                    "takes its keys from the sequence " + survey.spelled(named)
                            + ", going by the name. Check that its other writers do");
        } else if (mayUseKeyTable
                && counted != null
                && (counted.isEmpty() || !samples.any(source, column, "{0} is not null"))) {
            // The database is one of ours, whose key table gets a row with the first insert.
            key.keySource = null;
        }
    }
}
