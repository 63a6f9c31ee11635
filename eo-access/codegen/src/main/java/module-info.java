/** Writes typed classes from a model. It exports nothing: the command line and the Maven plugin are its interfaces. */
module eo.codegen {
    requires com.palantir.javapoet;
    requires eo.access;
    requires java.compiler;
    requires java.logging;
}
