package eo.codegen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class DatabaseUrlTest {
    @Test
    void aPasswordBeforeTheHostIsRefusedUnquoted() {
        assertThatThrownBy(new DatabaseUrl("jdbc:mariadb://root:secret@127.0.0.1/shop")::toConnect)
                .hasMessageContaining("before its host")
                .hasMessageNotContaining("secret");
        assertThat(new DatabaseUrl("jdbc:postgresql://127.0.0.1/shop?user=a@b").toConnect())
                .endsWith("a@b");
    }
}
