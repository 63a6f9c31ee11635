package eo.tools;

import static eo.tools.Commands.eo;
import static eo.tools.Commands.execute;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import eo.access.EOEntity;
import eo.access.EOModel;
import eo.access.EOModelLoader;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.tools.Commands.Result;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommandLineTest {
    @TempDir
    Path folder;

    private Path bundle(Consumer<EOEntity.Builder> more) {
        Path bundle = folder.resolve("Shop.eomodeld");
        EOModel.builder("Shop")
                .entity("Shelf", e -> {
                    e.primaryKey("id", Integer.class);
                    e.attribute("label", String.class).width(10);
                    e.toMany("items", "Item", "shelf");
                })
                .entity("Item", e -> {
                    e.primaryKey("id", Long.class).sequence("item_seq");
                    e.toOne("shelf", "Shelf").required();
                    more.accept(e);
                })
                .build()
                .writeTo(bundle);
        return bundle;
    }

    private URLClassLoader compiled(Path sources) throws IOException {
        Path classes = Files.createDirectories(folder.resolve("classes"));
        try (Stream<Path> files = Files.walk(sources)) {
            String[] arguments = Stream.concat(
                            Stream.of(
                                    "-proc:none",
                                    "-encoding",
                                    "UTF-8",
                                    "-d",
                                    classes.toString(),
                                    "-cp",
                                    System.getProperty("java.class.path")),
                            files.map(Path::toString).filter(file -> file.endsWith(".java")))
                    .toArray(String[]::new);
            assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments))
                    .isZero();
        }
        return new URLClassLoader(
                new URL[] {classes.toUri().toURL()}, getClass().getClassLoader());
    }

    @Test
    void theSchemaThatItPrintsPassesTheCheckAndAnswersQueries() throws SQLException {
        Path bundle = bundle(e -> {});
        String url = "jdbc:h2:" + folder.resolve("db");
        assertThat(eo("check", bundle, "--url", url).code())
                .as("no database is made")
                .isEqualTo(3);
        execute(
                url,
                eo("ddl", bundle, "--dialect", "h2").out() + "insert into shelf values (1, 'a' || char(10)), (2, 'b')");
        assertThat(eo("check", bundle, "--url", url))
                .isEqualTo(new Result(0, "The 2 entities are valid.%nThe database matches.%n".formatted(), ""));
        assertThat(eo(
                                "query",
                                bundle,
                                "--url",
                                url,
                                "--entity",
                                "Shelf",
                                "--where",
                                "items = nil",
                                "--order",
                                "label:desc")
                        .out()
                        .lines())
                .hasSize(5)
                .endsWith("id\tlabel", "2\tb", "1\ta ", "-- 2 rows")
                .first()
                .asString()
                .startsWith("-- select");
        execute(url, "alter table shelf drop column label; drop sequence item_seq");
        Result check = eo("check", bundle, "--url", url);
        assertThat(check.code()).isOne();
        assertThat(check.out())
                .contains("Shelf.label: the column shelf.label is missing", "the sequence item_seq is missing");
    }

    @Test
    void aMistakeGetsAMessageAndItsOwnExitCode() {
        Path bundle = bundle(e -> {});
        assertThat(eo().code()).isEqualTo(2);
        assertThat(eo("ddl", "--help").out()).contains("--dialect", "Exit codes");
        assertThat(eo("ddl", bundle, "--dialect", "oracle").code()).isEqualTo(2);
        assertThat(eo("import", bundle, "--url", "jdbc:h2:mem:a").err()).contains("no table to import");
        assertThat(eo("ddl", bundle).err()).contains("--dialect", "--url");
        assertThat(eo("check", folder.resolve("none")).code()).isOne();
        assertThat(eo("query", bundle, "--url", "jdbc:h2:mem:a", "--entity", "Shelf", "--where", "lable = 1"))
                .extracting(Result::code, result -> result.err().contains("Did you mean 'label'"))
                .containsExactly(1, true);
        assertThat(eo("check", bundle, "--url", "jdbc:h2:" + folder.resolve("none") + ";PASSWORD=hunter2")
                        .err())
                .isNotBlank()
                .doesNotContain("hunter2");
    }

    @Test
    void theDiagramShowsAttributesAndRelationships() {
        assertThat(eo("diagram", bundle(e -> {})).out())
                .startsWith("erDiagram")
                .contains("Integer id PK", "\"Item\" }o--|| \"Shelf\" : \"shelf\"");
    }

    @Test
    void awkwardKeysCompileAndASubclassIsWrittenOnce() throws Exception {
        Path bundle = bundle(e -> {
            Stream.of("class", "entityName", "a$b", "aB", "a_b", "größe", "_")
                    .forEach(key -> e.attribute(key, byte[].class).column("c" + Math.floorMod(key.hashCode(), 1000)));
            e.flattened("shelfLabel", "shelf.label");
        });
        Path sources = folder.resolve("src");
        assertThat(eo("generate", bundle, "--out", sources, "--package", "shop").out())
                .contains("2 base classes and 2 new");
        Files.writeString(sources.resolve("shop/Item.java"), "// mine\n", StandardOpenOption.APPEND);
        assertThat(eo("generate", bundle, "--out", sources, "--package", "shop").out())
                .contains("0 new");
        assertThat(sources.resolve("shop/Item.java")).content().contains("// mine");
        assertThat(sources.resolve("shop/_Shelf.java"))
                .content()
                .contains("@Nullable String label()", "List<Item> items()");
        compiled(sources).close();
        Path plist = bundle.resolve("Item.plist");
        Files.writeString(plist, Files.readString(plist).replace("EOGenericRecord", "\"a.B { } class C\""));
        assertThat(eo("generate", bundle, "--out", sources).err()).contains("Item names a class that is no Java name");
    }

    @Test
    void aHierarchyFromTheCorpusCompiles() throws IOException {
        String corpus = System.getProperty("eo.corpus");
        assumeTrue(corpus != null);
        Path sources = folder.resolve("src");
        assertThat(eo(
                                "generate",
                                Path.of(corpus, "apple/WOInheritanceVertical.eomodeld"),
                                "--out",
                                sources,
                                "--package",
                                "zoo")
                        .code())
                .isZero();
        assertThat(sources.resolve("zoo/_Dog.java")).content().contains("extends Domesticated");
        compiled(sources).close();
    }

    @Test
    void chinookOnPostgreSQLGivesClassesThatGetTheKnownAnswers() throws Exception {
        String corpus = System.getProperty("eo.corpus");
        String server = System.getProperty("eo.postgresql.url", System.getenv("EO_POSTGRESQL_URL"));
        assumeTrue(corpus != null && server != null);
        String schema = "eo_test_" + UUID.randomUUID().toString().replace("-", "");
        String url = server + (server.contains("?") ? "&" : "?") + "currentSchema=" + schema;
        execute(server, "create schema " + schema);
        try {
            execute(url, Files.readString(Path.of(corpus, "chinook/chinook.sql")));
            Path bundle = folder.resolve("Chinook.eomodeld");
            Path sources = folder.resolve("src");
            assertThat(eo("import", bundle, "--url", url, "--package", "music"))
                    .extracting(Result::code, Result::err)
                    .containsExactly(0, "");
            assertThat(eo("generate", bundle, "--out", sources).code()).isZero();
            assertThat(eo("check", bundle, "--url", url).code()).isZero();
            Files.writeString(sources.resolve("Answers.java"), """
                    import eo.control.*;
                    import java.math.BigDecimal;
                    import java.util.*;
                    import music.*;

                    public class Answers implements java.util.function.Function<EOEditingContext, String> {
                        public String apply(EOEditingContext ec) {
                            var tracks = EOFetchSpecification.of(Track.class);
                            return List.of(
                                    ec.countWithFetchSpecification(tracks.where(Track.ALBUM.dot(Album.ARTIST).dot(Artist.NAME).eq("Iron Maiden"))),
                                    ec.countWithFetchSpecification(tracks.where(Track.COMPOSER.isNull())),
                                    ec.countWithFetchSpecification(EOFetchSpecification.of(Artist.class).where(Artist.ALBUMS.isEmpty())),
                                    ec.objectsWithFetchSpecification(EOFetchSpecification.of(Playlist.class)).stream().mapToInt(list -> list.tracks().size()).sum(),
                                    ec.objectsWithFetchSpecification(EOFetchSpecification.of(Invoice.class)).stream().map(Invoice::total).reduce(BigDecimal::add).get(),
                                    ec.objectWithPrimaryKeyValue(Employee.class, 2).get().reportsTo().lastName()).toString();
                        }
                    }
                    """);
            try (URLClassLoader classes = compiled(sources);
                    EOStack stack = EOStack.builder()
                            .models(EOModelLoader.defaults()
                                    .withClassLoader(classes)
                                    .load(bundle))
                            .url(url)
                            .build()) {
                Object answers = classes.loadClass("Answers").getConstructor().newInstance();
                EOEditingContext ec = stack.newEditingContext();
                ec.lock();
                try (ec) {
                    assertThat(answers.getClass()
                                    .getMethod("apply", EOEditingContext.class)
                                    .invoke(answers, ec))
                            .isEqualTo("[213, 977, 71, 8715, 2328.60, Adams]");
                }
            }
        } finally {
            execute(server, "drop schema " + schema + " cascade");
        }
    }
}
