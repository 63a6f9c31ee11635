package eo.access.internal.importer;

import eo.access.EODialect;
import eo.access.internal.catalog.Column;
import eo.access.internal.catalog.Index;
import eo.access.internal.catalog.Table;
import eo.access.internal.catalog.TableName;
import eo.access.internal.dialect.Dialect;
import eo.access.internal.dialect.Dialects;
import eo.access.internal.jdbc.SqlErrors;
import eo.access.internal.linker.ModelLinker;
import eo.access.internal.linker.ModelProblems;
import eo.access.internal.model.EntityDefinition;
import eo.access.internal.model.ModelDefinition;
import eo.access.internal.model.ModelMapping;
import eo.access.internal.model.SqlNames;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import javax.sql.DataSource;

/** Makes a model of a database's tables and views. */
public final class DatabaseImport {
    /**
     * A model, and where it came from.
     *
     * @param tables all that the schemas have, those that were left out too
     */
    public record Result(
            ModelMapping model,
            EODialect prototypes,
            String currentSchema,
            List<String> schemas,
            Set<TableName> tables) {}

    private final Dialect dialect;
    private final ImportOptions options;
    private final ModelDefinition model;
    private final ModelProblems problems;
    private final Survey survey;
    private final Samples samples;
    private final List<Source> sources = new ArrayList<>();
    /** Where foreign keys lead. */
    private final Map<TableName, Source> targets = new HashMap<>();

    private DatabaseImport(Connection connection, String name, ImportOptions options) throws SQLException {
        this.dialect = Dialects.of(connection.getMetaData(), List.of());
        this.options = options;
        this.model = new ModelDefinition(name);
        this.problems = new ModelProblems("Model " + name);
        this.survey = new Survey(dialect, dialect.catalogue(connection), options, problems);
        this.samples = new Samples(dialect, connection);
    }

    public static Result read(DataSource source, String name, ImportOptions options) {
        try (Connection connection = source.getConnection()) {
            return read(connection, name, options);
        } catch (SQLException e) {
            throw SqlErrors.inConnecting(e, List.of());
        }
    }

    public static Result read(Connection connection, String name, ImportOptions options) throws SQLException {
        DatabaseImport run = new DatabaseImport(connection, name, options);
        return new Result(
                run.model(),
                Dialects.prototypesOf(connection.getMetaData()),
                run.survey.currentSchema,
                run.survey.schemas,
                run.survey.tables.keySet());
    }

    private ModelMapping model() throws SQLException {
        chooseKeys();
        nameEntities();
        Attributes attributes = new Attributes(survey, new ValueClasses(targets, samples, problems), problems);
        for (int i = 0; i < sources.size(); i++) {
            options.progress().accept("Describing table " + (i + 1) + " of " + sources.size());
            model.entities.add(sources.get(i).define(model.name));
            attributes.define(sources.get(i));
        }
        options.progress().accept("Linking entities");
        Relationships relationships = new Relationships(targets, problems);
        sources.forEach(relationships::dropUnusable);
        KeyOrigins origins = new KeyOrigins(survey, samples, problems);
        for (Source source : sources) {
            origins.assign(source);
        }
        relationships.define(sources);
        sources.forEach(Attributes::addIndexes);
        sources.forEach(this::finish);
        return ModelLinker.link(List.of(model), problems).get(0);
    }

    private void chooseKeys() {
        KeyChoice keys = new KeyChoice(survey.sources);
        for (Source source : survey.sources) {
            sources.addAll(keys.choose(source));
        }
        sources.forEach(source -> targets.put(source.table.name(), source));
    }

    /** The current schema has the first choice, and in it the tables with a primary key. */
    private void nameEntities() {
        Map<String, Set<String>> schemasByName = sources.stream()
                .collect(Collectors.groupingBy(
                        source -> SqlNames.folded(
                                Names.ofEntity(source.table.name().name())),
                        Collectors.mapping(source -> source.table.name().schema(), Collectors.toSet())));
        Names names = new Names();
        sources.stream()
                .sorted(Comparator.comparing(
                                (Source source) -> !source.table.name().schema().equals(survey.currentSchema))
                        .thenComparing(source -> source.indexes.stream().noneMatch(Index::primary))
                        .thenComparing(source -> source.table.isView()))
                .forEachOrdered(source -> {
                    TableName table = source.table.name();
                    String name = Names.ofEntity(table.name());
                    boolean needsSchema = !table.schema().equals(survey.currentSchema)
                            && schemasByName
                                            .getOrDefault(SqlNames.folded(name), Set.of())
                                            .size()
                                    > 1;
                    source.entityName =
                            names.take((needsSchema ? SqlNames.capitalized(Names.ofKey(table.schema())) : "")
                                    + name
                                    + (source.equals(targets.get(table)) ? "" : "Row"));
                });
    }

    private void finish(Source source) {
        EntityDefinition entity = source.entity();
        entity.className = options.packageName() == null ? null : options.packageName() + "." + entity.name;
        boolean lacksValue = source.table.columns().stream()
                .anyMatch(column -> !source.attributes.containsKey(column.name())
                        && column.is(Column.Trait.REQUIRED)
                        && !column.isFilled());
        entity.readOnly = source.key.isEmpty() || lacksValue;
        entity.insertable = source.key.isEmpty()
                && !lacksValue
                && source.table.kind() == Table.Kind.TABLE
                && dialect.hasRowAddresses();
        if (source.skipsNulls) {
            entity.restriction = source.key.stream()
                    .map(column -> source.attribute(column).name + " != nil")
                    .collect(Collectors.joining(" and "));
            problems.warn(
                    source.place(),
                    "has the key " + source.key + ", which allows null. " + entity.name
                            + " shows the rows that have it, and relationships lead there");
        } else if (entity.readOnly && !source.table.isView()) {
            problems.warn(
                    source.place(),
                    (lacksValue ? "needs a column that is left out" : "has no key") + ", so " + entity.name
                            + (entity.insertable ? " can only be read and inserted" : " is read-only"));
        }
        if (source.table.engineWithoutRollback() != null && !entity.readOnly) {
            entity.withoutRollback = true;
            problems.warn(
                    source.place(),
                    "has the engine " + source.table.engineWithoutRollback()
                            + ", which cannot roll back, so a save that writes to it can have only one row");
        }
    }
}
