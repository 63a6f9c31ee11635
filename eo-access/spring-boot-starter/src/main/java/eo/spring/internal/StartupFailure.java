package eo.spring.internal;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;

/** Why the application cannot start, and the cure. */
final class StartupFailure extends IllegalStateException {
    private final String problem;
    private final String cure;

    StartupFailure(String problem, String cure) {
        this(problem, cure, null);
    }

    StartupFailure(String problem, String cure, @Nullable Throwable cause) {
        super(problem + "\n" + cure, cause);
        this.problem = problem;
        this.cure = cure;
    }

    /** Has Boot print the two in place of a stack trace. */
    static final class Analyzer extends AbstractFailureAnalyzer<StartupFailure> {
        @Override
        protected FailureAnalysis analyze(Throwable root, StartupFailure failure) {
            return new FailureAnalysis(failure.problem, failure.cure, failure);
        }
    }
}
