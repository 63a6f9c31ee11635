package eo.spring;

import eo.access.EOStack;

/**
 * A bean that sets what the {@code eo.*} properties cannot, such as a merge policy of your own. Several are called in their order.
 *
 * @since 1.1
 */
@FunctionalInterface
public interface EOStackCustomizer {
    /** Gets the builder with the data source, the models and the properties set. Leave the data source as it is. */
    void customize(EOStack.Builder builder);
}
