package manual.use;

import static org.assertj.core.api.Assertions.assertThat;

import eo.access.EODialect;
import eo.access.EOModel;
import eo.access.EOModelGroup;
import eo.access.EOModelLoader;
import eo.access.EONamedFetch;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOFetchSpecification;
import eo.control.EOQualifier;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import manual.fixture.Shop;
import manual.fixture.ShopExamples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ModelBundlesTest extends ShopExamples {
    @Test
    void aModelIsWrittenAndLoaded(@TempDir Path folder) {
        // @start load
        Path bundle = folder.resolve("Shop.eomodeld");
        Shop.MODEL.writeTo(bundle);

        EOModel model = EOModel.load(bundle);
        model.warnings().forEach(System.out::println);
        // @end

        assertThat(model).isEqualTo(Shop.MODEL);
        assertThat(model.warnings()).isEmpty();
    }

    @Test
    void aLoaderHasSettings() {
        // @start loader
        EOModelGroup models =
                EOModelLoader.defaults().withDialect(EODialect.POSTGRESQL).loadResources("shop/Shop.eomodeld");
        // @end

        assertThat(models.entityNamed("InvoiceLine").tableName()).isEqualTo("invoice_line");
    }

    @Test
    void aNamedFetchTakesBindings(@TempDir Path folder) {
        Path bundle = folder.resolve("Shop.eomodeld");
        EOModel.builder("Shop")
                .entity("Album", e -> {
                    e.primaryKey("id", Long.class);
                    e.attribute("title", String.class);
                    e.fetchSpecification(
                            "ByTitle",
                            EOFetchSpecification.of("Album")
                                    .where(EOQualifier.qualifierWithQualifierFormat("title like $title")));
                })
                .build()
                .writeTo(bundle);
        EOModel model = EOModel.load(bundle);
        try (EOStack loaded =
                EOStack.builder().model(model).dataSource(eo.dataSource()).build()) {
            EOEditingContext ec = loaded.newEditingContext();
            ec.withLock(() -> {
                // @start named
                EONamedFetch byTitle = model.entityNamed("Album").fetchSpecificationNamed("ByTitle");
                List<?> albums = byTitle.fetch(ec, Map.of("title", "P*"));
                // @end

                assertThat(albums).hasToString("[Album[1]]");
            });
        }
    }
}
