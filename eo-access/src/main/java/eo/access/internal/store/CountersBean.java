package eo.access.internal.store;

import eo.access.EOCountersMXBean;
import eo.access.EOModel;
import eo.access.EOModelGroup;
import eo.control.EOControlStack;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import javax.management.InstanceAlreadyExistsException;
import javax.management.JMException;
import javax.management.ObjectName;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads one stack's counters, and offers them through JMX. Thread-safe. */
final class CountersBean implements EOCountersMXBean {
    private static final Logger LOG = LoggerFactory.getLogger("eo.access.EOStack");

    private final EOControlStack control;
    private final List<Database> databases;
    private final AtomicReference<@Nullable ObjectName> registered = new AtomicReference<>();

    CountersBean(EOControlStack control, List<Database> databases) {
        this.control = control;
        this.databases = databases;
    }

    /** Takes the first number that no open stack of these models has, so that a restart keeps the name. */
    void register(EOModelGroup group) {
        String models =
                ObjectName.quote(group.models().stream().map(EOModel::name).collect(Collectors.joining(" ")));
        for (int number = 1; registered.get() == null; number++) {
            try {
                registered.set(ManagementFactory.getPlatformMBeanServer()
                        .registerMBean(this, new ObjectName("eo:type=Counters,models=" + models + ",stack=" + number))
                        .getObjectName());
            } catch (InstanceAlreadyExistsException taken) {
                LOG.debug("Another stack has the JMX name with number {}.", number);
            } catch (JMException | SecurityException e) {
                LOG.warn("The counters are not offered through JMX.", e);
                return;
            }
        }
    }

    void unregister() {
        ObjectName name = registered.getAndSet(null);
        try {
            if (name != null) {
                ManagementFactory.getPlatformMBeanServer().unregisterMBean(name);
            }
        } catch (JMException e) {
            LOG.debug("Somebody else has unregistered the counters.", e);
        }
    }

    @Override
    public long getFetches() {
        return databases.stream()
                .mapToLong(database -> database.queries.count.sum())
                .sum();
    }

    @Override
    public long getSaves() {
        return control.saves();
    }

    @Override
    public long getConflicts() {
        return control.conflicts();
    }

    @Override
    public long getCacheHits() {
        return databases.stream()
                .mapToLong(database -> database.cacheHits.sum())
                .sum();
    }

    @Override
    public long getLockWaits() {
        return control.lockWaits();
    }

    @Override
    public long getReclaimedLocks() {
        return control.reclaimedLocks();
    }
}
