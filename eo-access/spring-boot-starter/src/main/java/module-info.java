/** A stack for a Spring Boot application, and a context for each of its transactions. */
module eo.spring {
    requires transitive eo.access;
    requires static com.fasterxml.jackson.databind;
    requires static jakarta.validation;
    requires static micrometer.core;
    requires static spring.boot.actuator;
    requires static spring.boot.actuator.autoconfigure;
    requires static spring.boot.health;
    requires static tools.jackson.databind;
    requires org.slf4j;
    requires spring.beans;
    requires spring.boot;
    requires spring.boot.autoconfigure;
    requires spring.context;
    requires spring.core;
    requires spring.jdbc;
    requires spring.tx;

    exports eo.spring;

    // Spring makes the beans, and binds the properties, by reflection.
    opens eo.spring;
    opens eo.spring.internal;
}
