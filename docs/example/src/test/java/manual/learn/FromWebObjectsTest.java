package manual.learn;

import static org.assertj.core.api.Assertions.assertThat;

import eo.access.EOModelGroup;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOQualifier;
import java.nio.file.Path;
import manual.fixture.Shop;
import manual.fixture.ShopExamples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FromWebObjectsTest extends ShopExamples {
    @Test
    void aBundleAndItsDatabaseWork(@TempDir Path folder) {
        Path bundle = folder.resolve("Shop.eomodeld");
        Shop.MODEL.writeTo(bundle);
        String url = eo.url();

        // @start start
        EOStack stack =
                EOStack.builder().models(EOModelGroup.load(bundle)).url(url).build();

        EOEditingContext ec = stack.newEditingContext();
        ec.lock();
        try {
            EOQualifier named = EOQualifier.qualifierWithQualifierFormat("artist.name = %@", "Dirty Read");
            EOFetchSpecification<EOEnterpriseObject> albums = EOFetchSpecification.of("Album");
            for (EOEnterpriseObject album : ec.objectsWithFetchSpecification(albums.where(named))) {
                album.takeValueForKey(album.valueForKey("title") + " (Live)", "title");
            }
            ec.saveChanges();
        } finally {
            ec.unlock();
        }
        // @end
        stack.close();

        assertThat(stored("select title from album where id = 1")).isEqualTo("Phantoms (Live)");
    }
}
