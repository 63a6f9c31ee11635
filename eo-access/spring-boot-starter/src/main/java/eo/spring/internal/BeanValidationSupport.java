package eo.spring.internal;

import eo.spring.EOStackCustomizer;
import jakarta.validation.Validation;
import jakarta.validation.Validator;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnResource;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Has each save check the constraints on users' classes, with the application's validator if it has one. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(Validator.class)
@ConditionalOnResource(resources = "classpath:META-INF/services/jakarta.validation.spi.ValidationProvider")
public final class BeanValidationSupport {
    @Bean
    EOStackCustomizer eoBeanValidation(StackProperties properties, ObjectProvider<Validator> beans) {
        return builder -> {
            if (properties.beanValidation()) {
                Validator validator = beans.getIfUnique(
                        () -> Validation.buildDefaultValidatorFactory().getValidator());
                builder.validator(new Constraints(validator)::problemsOf);
            }
        };
    }
}
