package eo.access;

import static java.util.Objects.requireNonNull;

import eo.control.EOGenericRecord;
import eo.control.EOModelException;
import eo.control.internal.Text;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Entities and their tables. Immutable, and checked when it is built. */
public final class EOModel {
    private final String name;
    private final Map<String, EOEntity> entities;

    private final List<String> warnings;

    /** What a bundle said that means nothing to us. It may hold passwords, so it is never shown. */
    final Map<String, Object> extras;

    private EOModel(Builder definition, Map<String, EOEntity> entities, List<String> warnings) {
        this.name = definition.name;
        this.extras = definition.extras;
        this.warnings = warnings;
        this.entities = entities;
    }

    /** Starts a model. */
    public static Builder builder(String name) {
        return new Builder(name);
    }

    /**
     * Reads a {@code .eomodeld} folder. {@link EOModelLoader} has more options.
     *
     * @throws EOModelException with all the problems, each by file, entity and key
     */
    public static EOModel load(Path bundle) {
        return EOModelGroup.load(bundle).models().get(0);
    }

    /** As {@link #load(Path)}, for a bundle on the class path, such as {@code "shop/Shop.eomodeld"}. It may be in a jar. */
    public static EOModel load(ClassLoader classes, String bundle) {
        return EOModelLoader.defaults()
                .withClassLoader(classes)
                .loadResources(bundle)
                .models()
                .get(0);
    }

    /** Describes the tables of a connection's current schema, as a model named "Database". */
    public static EOModel fromDatabase(DataSource source) {
        return fromDatabase(source, "Database");
    }

    /** Describes the tables of a connection's current schema. What it has to leave out is among the {@link #warnings}. */
    public static EOModel fromDatabase(DataSource source, String name) {
        return DatabaseImport.read(source, name);
    }

    /** As {@link #fromDatabase(DataSource, String)}, through a stack's connections. */
    public static EOModel fromDatabase(EODatabase database, String name) {
        return database.describe(name);
    }

    /**
     * Writes the model into a folder, which should be named after it: {@code Shop.eomodeld}. It replaces the files of
     * its entities, and leaves others alone.
     *
     * @throws UncheckedIOException if that fails
     */
    public void writeTo(Path bundle) {
        BundleWriter.write(this, bundle);
    }

    /** What was assumed, or left out, when this model and those loaded with it were read. */
    public List<String> warnings() {
        return warnings;
    }

    /** The {@code userInfo} of its bundle: texts, lists and maps. */
    public Map<String, Object> userInfo() {
        return Plist.userInfo(extras);
    }

    /** Models are equal if they have one name, and would be written as the same files. */
    @Override
    public boolean equals(@Nullable Object other) {
        return this == other
                || (other instanceof EOModel that
                        && name.equals(that.name)
                        && BundleWriter.files(this).equals(BundleWriter.files(that)));
    }

    @Override
    public int hashCode() {
        return name.hashCode();
    }

    static List<EOModel> buildTogether(List<Builder> builders) {
        return buildTogether(
                builders,
                new ModelProblems(
                        "Model " + builders.stream().map(model -> model.name).collect(Collectors.joining(", "))));
    }

    static List<EOModel> buildTogether(List<Builder> builders, ModelProblems problems) {
        Collection<EOEntity> all = new ModelLinker(builders, problems).link();
        all.forEach(entity -> entity.fetches.forEach(
                (fetchName, fetch) -> ModelChecks.checkFetch(entity, fetchName, fetch, problems)));
        return builders.stream()
                .map(builder -> {
                    Map<String, EOEntity> own = new LinkedHashMap<>();
                    all.stream()
                            .filter(entity -> entity.modelName.equals(builder.name))
                            .forEach(entity -> own.put(entity.name(), entity));
                    return new EOModel(builder, own, problems.warnings());
                })
                .toList();
    }

    /** The model's name. */
    public String name() {
        return name;
    }

    /** The entities in the order of declaration, and then those of the join tables. */
    public List<EOEntity> entities() {
        return List.copyOf(entities.values());
    }

    /**
     * The entity of that name.
     *
     * @throws EOModelException if there is none
     */
    public EOEntity entityNamed(String entityName) {
        return find(entities, entityName, "Model " + name + " has no entity");
    }

    static <T> T find(Map<String, T> byName, String name, String complaint) {
        T found = byName.get(name);
        if (found == null) {
            throw new EOModelException(
                    complaint + " named " + Text.quote(name) + "." + Text.suggestion(name, byName.keySet()));
        }
        return found;
    }

    @Override
    public String toString() {
        return name;
    }

    /**
     * Collects entities, in any order.
     *
     * <pre>{@code
     * EOModel.builder("Shop")
     *     .entity("Album", e -> {
     *         e.primaryKey("id", Integer.class);
     *         e.attribute("title", String.class).width(160).required();
     *         e.toMany("tracks", "Track", "album");
     *     })
     *     .entity(Track.class, Track::new, e -> {
     *         e.primaryKey("id", Integer.class);
     *         e.toOne("album", "Album");
     *     })
     *     .build();
     * }</pre>
     */
    public static final class Builder {
        final String name;
        final List<EOEntity.Builder> entities = new ArrayList<>();

        Map<String, Object> extras = Map.of();

        private Builder(String name) {
            this.name = requireNonNull(name);
        }

        /** Adds an entity of generic records. */
        public Builder entity(String entityName, Consumer<EOEntity.Builder> definition) {
            return add(new EOEntity.Builder(name, entityName, EOGenericRecord.class, EOGenericRecord::new), definition);
        }

        /** Adds an entity with a class of its own, and that class's simple name. */
        public <T extends EOGenericRecord> Builder entity(
                Class<T> objectClass, Supplier<T> constructor, Consumer<EOEntity.Builder> definition) {
            return add(new EOEntity.Builder(name, objectClass.getSimpleName(), objectClass, constructor), definition);
        }

        private Builder add(EOEntity.Builder entity, Consumer<EOEntity.Builder> definition) {
            definition.accept(entity);
            entities.add(entity);
            return this;
        }

        /**
         * Links and checks the entities.
         *
         * @throws EOModelException with all the problems, each by entity and key
         */
        public EOModel build() {
            return buildTogether(List.of(this)).get(0);
        }
    }
}
