package manual.operate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eo.control.EOEditingContext;
import eo.control.EOFetchSpecification;
import eo.control.EOQualifier;
import eo.control.EOQualifierException;
import java.util.List;
import java.util.stream.LongStream;
import manual.fixture.ShopExamples;
import manual.fixture.Track;
import org.junit.jupiter.api.Test;

class LimitsTest extends ShopExamples {
    private static final List<Long> MANY =
            LongStream.rangeClosed(4, 50_003).boxed().toList();

    // @start list
    List<Track> tracksWithKeys(EOEditingContext ec, List<Long> keys) {
        EOQualifier listed = EOQualifier.qualifierWithQualifierFormat("id in %@", keys);
        return ec.objectsWithFetchSpecification(
                EOFetchSpecification.of(Track.class).where(listed));
    }
    // @end

    @Test
    void aLongListFitsAsAnArgument(EOEditingContext ec) {
        assertThat(tracksWithKeys(ec, MANY))
                .extracting(Track::name)
                .containsExactlyInAnyOrder("Starving", "Spin Me Round");
    }

    @Test
    void itDoesNotFitInTheFormat() {
        String format = "id in " + MANY.toString().replace('[', '(').replace(']', ')');

        assertThatThrownBy(() -> EOQualifier.qualifierWithQualifierFormat(format))
                .isInstanceOf(EOQualifierException.class)
                .hasMessageContaining("at most 100000 characters");
    }
}
