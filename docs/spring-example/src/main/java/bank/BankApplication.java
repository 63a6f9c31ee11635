package bank;

import eo.access.EOModel;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;

/** It has one model in code, and another as a bundle, which the property {@code eo.models} names. */
@SpringBootApplication
public class BankApplication {
    public static void main(String[] args) {
        SpringApplication.run(BankApplication.class, args);
    }

    // @start model
    @Bean
    EOModel bank() {
        return EOModel.builder("Bank")
                .entity(Account.class, Account::new, e -> {
                    e.primaryKey("id", Long.class).identity().visible();
                    e.attribute("owner", String.class).width(80).required();
                    e.attribute("balance", Integer.class).required();
                    e.version("version", Integer.class);
                })
                .build();
    }
    // @end
}
