package eo.spring.internal;

import eo.access.EOStack;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.health.autoconfigure.contributor.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The lock endpoint, and the health indicator in the types of either Boot. */
@Configuration(proxyBeanMethods = false)
public final class ActuatorSupport {
    private ActuatorSupport() {}

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
    static final class Locks {
        @Bean
        @ConditionalOnAvailableEndpoint
        LockEndpoint eoLockEndpoint(EOStack stack) {
            return new LockEndpoint(stack);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(HealthIndicator.class)
    static final class HealthOnBoot4 {
        @Bean
        @ConditionalOnMissingBean(name = "eoHealthIndicator")
        @ConditionalOnEnabledHealthIndicator("eo")
        HealthIndicator eoHealthIndicator(EOStack stack) {
            return () -> {
                StackHealth health = StackHealth.of(stack);
                return Health.status(health.status())
                        .withDetails(health.details())
                        .build();
            };
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(org.springframework.boot.actuate.autoconfigure.health.ConditionalOnEnabledHealthIndicator.class)
    static final class HealthOnBoot3 {
        @Bean
        @ConditionalOnMissingBean(name = "eoHealthIndicator")
        @org.springframework.boot.actuate.autoconfigure.health.ConditionalOnEnabledHealthIndicator("eo")
        org.springframework.boot.actuate.health.HealthIndicator eoHealthIndicator(EOStack stack) {
            return () -> {
                StackHealth health = StackHealth.of(stack);
                return org.springframework.boot.actuate.health.Health.status(health.status())
                        .withDetails(health.details())
                        .build();
            };
        }
    }
}
