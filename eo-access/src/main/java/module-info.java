/** Models, databases, channels, SQL and the stack. */
module eo.access {
    requires transitive eo.control;
    requires transitive java.sql;
    requires static jakarta.xml.bind;
    requires static org.checkerframework.checker.qual;
    requires static org.postgresql.jdbc;
    requires com.github.benmanes.caffeine;
    requires com.zaxxer.hikari;
    requires com.dd.plist;
    requires java.management;
    requires java.xml;
    requires transitive org.jooq;
    requires org.slf4j;

    exports eo.access;
    exports eo.access.internal.model to
            eo.codegen;
    exports eo.access.internal.type to
            eo.codegen;

    uses eo.access.EOChangeTransport.Provider;
}
