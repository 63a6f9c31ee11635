package manual.operate;

import static org.assertj.core.api.Assertions.assertThat;

import eo.access.EOModel;
import eo.access.EOStack;
import eo.test.EOLogCapture;
import java.util.UUID;
import manual.fixture.ShopExamples;
import org.junit.jupiter.api.Test;
import org.slf4j.event.Level;

class SchemaChangesTest extends ShopExamples {
    @Test
    void oneAttributeIsAChangeAndOneADecision() {
        eo.sql("create table review (id uuid primary key)");
        eo.sql("insert into review values (random_uuid())");
        EOModel model = EOModel.builder("Reviews")
                .entity("Review", e -> {
                    e.primaryKey("id", UUID.class);
                    e.attribute("stars", Integer.class).required().defaultValue(3);
                    e.attribute("author", String.class).required();
                })
                .build();
        try (EOLogCapture log = EOLogCapture.of("eo.access.schema", Level.WARN);
                EOStack stack = EOStack.builder()
                        .model(model)
                        .dataSource(eo.dataSource())
                        .build()) {
            // @start changes
            // "stars" is required and has a default. "author" is required and has none.
            assertThat(stack.schemaChanges())
                    .containsExactly("alter table \"REVIEW\" add \"STARS\" int not null default 3");
            assertThat(stack.schemaDecisions().get(0).problem()).startsWith("Review.author");
            // @end
            assertThat(log.messages()).hasSize(1);
        }
    }
}
