package eo.spring;

import static org.assertj.core.api.Assertions.assertThat;

import eo.access.EOModel;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.transaction.AfterTransaction;
import org.springframework.transaction.annotation.Transactional;

/** A test as users write it. */
@SpringBootTest(properties = "eo.create-schema=true")
@DirtiesContext
@Transactional
class TransactionalTestsTest {
    @Configuration
    @EnableAutoConfiguration
    static class Main {
        @Bean
        EOModel bank() {
            return Bank.MODEL;
        }
    }

    @Autowired
    EOContexts contexts;

    @Autowired
    JdbcTemplate jdbc;

    private int accounts() {
        return jdbc.queryForObject("select count(*) from account", Integer.class);
    }

    @Test
    void aSaveIsSeenInside() {
        contexts.current().createAndInsertInstance("Account");
        contexts.current().saveChanges();
        assertThat(accounts()).isEqualTo(1);
    }

    @AfterTransaction
    void andRolledBackAfterwards() {
        assertThat(accounts()).isZero();
    }
}
