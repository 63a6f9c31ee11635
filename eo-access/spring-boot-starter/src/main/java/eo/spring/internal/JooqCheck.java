package eo.spring.internal;

import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Boot chooses jOOQ's version whatever the JVM is, and the JVM's own error names neither the choice nor the cure. */
public final class JooqCheck {
    private JooqCheck() {}

    public static void run(@Nullable ClassLoader classes) {
        try {
            ClassUtils.forName("org.jooq.Constants", classes);
        } catch (UnsupportedClassVersionError tooNew) {
            throw new StartupFailure(
                    "EO needs jOOQ, and the version that this build has picked does not run on Java "
                            + Runtime.version().feature()
                            + ". Spring Boot 4 picks one that needs Java 21.",
                    """
                    Run on Java 21 or later, or take the last jOOQ for Java 17.
                    Under Boot's parent pom, add the property <jooq.version>3.19.40</jooq.version>.
                    If the pom only imports Boot's versions, depend on org.jooq:jooq:3.19.40 yourself.
                    With Gradle's dependency management plugin, set extra["jooq.version"] = "3.19.40".""");
        } catch (ClassNotFoundException missing) {
            throw new StartupFailure(
                    "EO needs jOOQ, and it is not on the class path.", "Remove the exclusion of org.jooq:jooq.");
        }
    }
}
