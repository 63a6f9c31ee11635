/** Locks, editing contexts, objects, qualifiers and the coordinator. Knows no SQL. */
module eo.control {
    requires transitive org.jspecify;
    requires java.management;
    requires jdk.jfr;
    requires org.slf4j;

    exports eo.control;
    exports eo.control.internal to
            eo.access,
            eo.codegen;
    exports eo.control.internal.lock to
            eo.access;
    exports eo.control.internal.report to
            eo.access;
    exports eo.control.internal.store to
            eo.access;
    exports eo.control.internal.term to
            eo.access,
            eo.codegen;
}
