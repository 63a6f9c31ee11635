package tutorial;

import static org.junit.jupiter.api.Assertions.assertEquals;

import eo.access.EOStack;
import eo.test.EOExtension;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class PlayHandlerTest {
    @RegisterExtension
    final EOExtension eo = EOExtension.forModel(Shop.MODEL);

    @Test
    void storesOneMorePlay(EOStack stack) {
        eo.sql("insert into track (id, name, plays) values (7, 'Starving', 41)");

        assertEquals(42, new PlayHandler(stack).handle(7));

        assertEquals(List.of(List.of(42)), eo.sql("select plays from track"));
    }
}
