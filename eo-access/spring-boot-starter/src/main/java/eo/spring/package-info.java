/** EO in a Spring Boot application. Start with {@link eo.spring.EOContexts}. */
@NullMarked
package eo.spring;

import org.jspecify.annotations.NullMarked;
