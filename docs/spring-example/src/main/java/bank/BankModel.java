package bank;

import eo.access.EOModel;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

// @start model
@Configuration
public class BankModel {
    @Bean
    static EOModel bank() {
        return EOModel.builder("Bank")
                .entity("Account", e -> {
                    e.primaryKey("id", Long.class).identity().visible();
                    e.attribute("owner", String.class).width(80).required();
                    e.attribute("balance", Integer.class).required();
                    e.version("version", Integer.class);
                })
                .build();
    }
}
// @end
