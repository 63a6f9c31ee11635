package eo.control.internal.report;

import eo.control.EOEditingContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs users' code whose failure cannot take back what it is told of. */
public final class AfterTheFact {
    private static final Logger LOG = LoggerFactory.getLogger(EOEditingContext.class);

    private AfterTheFact() {}

    public static void run(Object owner, Runnable hook) {
        try {
            hook.run();
        } catch (RuntimeException e) {
            LOG.error(
                    "A hook of {} failed. What it was told of stands.",
                    owner.getClass().getName(),
                    e);
        }
    }
}
