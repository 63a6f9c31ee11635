package eo.spring;

import eo.access.EOStack;
import eo.spring.internal.ActuatorSupport;
import eo.spring.internal.BeanValidationSupport;
import eo.spring.internal.Errors;
import eo.spring.internal.Jackson2Support;
import eo.spring.internal.Jackson3Support;
import eo.spring.internal.JooqCheck;
import eo.spring.internal.MicrometerSupport;
import eo.spring.internal.SameDatabase;
import eo.spring.internal.StackProperties;
import eo.spring.internal.StackStart;
import eo.spring.internal.TransactionWatch;
import javax.sql.DataSource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.sql.init.dependency.DependsOnDatabaseInitialization;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.dao.support.PersistenceExceptionTranslator;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;

/**
 * Makes the beans {@link EOStack} and {@link EOContexts}. Boot finds it by itself: name it only to exclude it, or to add it to
 * a test slice with {@code ImportAutoConfiguration}.
 *
 * @since 1.1
 */
@AutoConfiguration(
        afterName = {
            "org.springframework.boot.autoconfigure.jdbc.DataSourceAutoConfiguration",
            "org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration"
        })
@ConditionalOnSingleCandidate(DataSource.class)
@SuppressWarnings("exports") // Only Spring reads these annotations.
public final class EOAutoConfiguration {
    EOAutoConfiguration() {}

    /** On a class of their own, since the internal types would otherwise show in the Javadoc. */
    @Configuration(proxyBeanMethods = false)
    @EnableConfigurationProperties(StackProperties.class)
    @Import({
        ActuatorSupport.class,
        BeanValidationSupport.class,
        Jackson2Support.class,
        Jackson3Support.class,
        MicrometerSupport.class
    })
    static final class Parts {}

    @Bean
    static BeanFactoryPostProcessor eoJooqCheck() {
        return beans -> JooqCheck.run(beans.getBeanClassLoader());
    }

    @Bean
    static BeanPostProcessor eoTransactionWatch() {
        return new TransactionWatch.Installer();
    }

    @Bean
    static PersistenceExceptionTranslator eoExceptionTranslator() {
        return Errors::translateIfOurs;
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnMissingBean(EOStack.class)
    static final class StartersStack {
        @Bean
        @DependsOnDatabaseInitialization
        EOStack eoStack(DataSource dataSource, StackProperties properties, ApplicationContext beans) {
            return new StackStart(poolOf(dataSource), properties, beans).run();
        }
    }

    @Bean
    @ConditionalOnMissingBean
    EOContexts eoContexts(EOStack stack, DataSource dataSource, ObjectProvider<StartersStack> starters) {
        if (starters.getIfAvailable() == null) {
            SameDatabase.check(stack, poolOf(dataSource));
        }
        return new EOContexts(stack, poolOf(dataSource));
    }

    /** Spring's managers look past this proxy too. It would lend the transaction's connection to contexts that have not joined. */
    private static DataSource poolOf(DataSource given) {
        return given instanceof TransactionAwareDataSourceProxy proxy && proxy.getTargetDataSource() != null
                ? proxy.getTargetDataSource()
                : given;
    }
}
