package eo.access;

import eo.access.internal.dialect.Dialects;
import eo.access.internal.linker.ModelChecks;
import eo.access.internal.linker.ModelLinker;
import eo.access.internal.model.ByName;
import eo.access.internal.model.ModelMapping;
import eo.access.internal.schema.SchemaCreator;
import eo.control.EOModelException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jooq.SQLDialect;

/** The models of one stack. Immutable. No two of their entities share a name, a class or a table. */
public final class EOModelGroup {
    private final Map<String, EOModel> models = new LinkedHashMap<>();
    private final Map<String, EOEntity> entities = new LinkedHashMap<>();

    private EOModelGroup(List<EOModel> members) {
        ModelChecks.checkGroup(members);
        for (EOModel model : members) {
            models.put(model.name(), model);
            model.entities().forEach(entity -> entities.put(entity.name(), entity));
        }
    }

    static EOModelGroup ofLinked(List<ModelMapping> models) {
        return new EOModelGroup(models.stream().map(EOModel::new).toList());
    }

    /** Puts models together. */
    public static EOModelGroup of(EOModel... models) {
        return new EOModelGroup(List.of(models));
    }

    /**
     * Reads {@code .eomodeld} folders that may refer to one another. {@link EOModelLoader} has more options.
     *
     * @throws EOModelException with all the problems, each by file, entity and key
     */
    public static EOModelGroup load(Path... bundles) {
        return EOModelLoader.defaults().load(bundles);
    }

    /** The statements that create the models' tables, keys and sequences in an empty database. */
    public List<String> ddl(EODialect dialect) {
        return ddlFor(Dialects.productOf(dialect));
    }

    /**
     * The same, for any database that EO works with: {@code H2}, {@code POSTGRES}, {@code MARIADB} or {@code MYSQL}.
     *
     * @since 1.1
     */
    public List<String> ddlFor(SQLDialect product) {
        return SchemaCreator.script(product, entities());
    }

    /** Builds models whose relationships may lead from one to another. */
    public static EOModelGroup build(EOModel.Builder... models) {
        return ofLinked(
                ModelLinker.link(Stream.of(models).map(builder -> builder.model).toList()));
    }

    /** The models, in the given order. */
    public List<EOModel> models() {
        return List.copyOf(models.values());
    }

    /**
     * The model of that name.
     *
     * @throws EOModelException if there is none
     */
    public EOModel modelNamed(String name) {
        return ByName.find(models, name, "There is no model");
    }

    /** The entities of all the models. */
    public List<EOEntity> entities() {
        return List.copyOf(entities.values());
    }

    /**
     * The entity of that name.
     *
     * @throws EOModelException if there is none
     */
    public EOEntity entityNamed(String name) {
        return ByName.find(entities, name, "There is no entity");
    }
}
