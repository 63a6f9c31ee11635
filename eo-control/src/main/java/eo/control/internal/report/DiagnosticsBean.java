package eo.control.internal.report;

import eo.control.EOLockDiagnostics;
import eo.control.EOLockDiagnosticsMXBean;
import java.lang.management.ManagementFactory;
import java.util.UUID;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The one MXBean of all stacks. */
public final class DiagnosticsBean implements EOLockDiagnosticsMXBean {
    // Users configure this name.
    private static final Logger LOG = LoggerFactory.getLogger("eo.control.DiagnosticsBean");
    private static final String NAME = "eo:type=LockDiagnostics";

    // Guarded by the class's monitor.
    private static int openStacks;
    private static @Nullable ObjectName registered;

    public static synchronized void stackOpened() {
        if (openStacks++ == 0) {
            try {
                MBeanServer server = ManagementFactory.getPlatformMBeanServer();
                // Another application in this JVM may have a copy of these classes, with locks of its own.
                ObjectName name = new ObjectName(
                        server.isRegistered(new ObjectName(NAME)) ? NAME + ",copy=" + UUID.randomUUID() : NAME);
                registered = server.registerMBean(new DiagnosticsBean(), name).getObjectName();
            } catch (JMException | SecurityException e) {
                LOG.warn("The lock report is not offered through JMX.", e);
            }
        }
    }

    public static synchronized void stackClosed() {
        if (--openStacks == 0 && registered != null) {
            try {
                ManagementFactory.getPlatformMBeanServer().unregisterMBean(registered);
            } catch (JMException e) {
                LOG.debug("Somebody else has unregistered the lock report.", e);
            }
            registered = null;
        }
    }

    @Override
    public String getReport() {
        return EOLockDiagnostics.report().toString();
    }

    @Override
    public String getMermaidGraph() {
        return EOLockDiagnostics.report().toMermaid();
    }

    @Override
    public boolean isDeadlocked() {
        return !EOLockDiagnostics.report().cycles().isEmpty();
    }
}
