package eo.test.locking;

import static eo.control.internal.graph.ObjectGraph.graphOf;
import static eo.control.internal.store.StoreAccess.STORES;
import static org.assertj.core.api.Assertions.assertThat;

import eo.access.EOModel;
import eo.access.EOStack;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOFetchSpecification;
import eo.control.EOLockScope;
import eo.control.EOObjectStoreCoordinator;
import eo.control.internal.graph.ContextFamily;
import eo.test.EOExtension;
import java.util.List;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LockCountTest {
    private static final EOModel MODEL = EOModel.builder("Rows")
            .entity("Item", e -> e.primaryKey("id", Integer.class).visible())
            .build();

    @RegisterExtension
    final EOExtension eo = EOExtension.forModel(MODEL);

    @ParameterizedTest
    @EnumSource
    void aThousandRowsTakeNoMoreLocksThanOne(EOLockScope scope, EOStack stack) {
        eo.sql("insert into item select x from system_range(1, 1000)");
        assertThat(locksToRead(stack, scope, 1000)).isPositive().isEqualTo(locksToRead(stack, scope, 1));
    }

    private static long locksToRead(EOStack stack, EOLockScope scope, int rows) {
        EOObjectStoreCoordinator coordinator = stack.newCoordinator(scope);
        EOEditingContext ec = new EOEditingContext(coordinator);
        return ec.withLock(() -> {
            List<EOEnterpriseObject> items = ec.objectsWithFetchSpecification(
                    EOFetchSpecification.of("Item").limit(rows));
            assertThat(items).hasSize(rows).allMatch(item -> item.valueForKey("id") != null);
            ContextFamily family = graphOf(ec).family;
            return family.roleLock.acquisitions()
                    + family.coordinator.roleLock.acquisitions()
                    + STORES.roleLock(coordinator.cooperatingObjectStores().get(0))
                            .acquisitions();
        });
    }
}
