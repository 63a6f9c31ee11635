package eo.control.internal.queue;

import eo.control.EOEditingContext;
import eo.control.EOUsageException;
import eo.control.internal.lock.EditingContextLock;

/** The context that a queue or a binding runs its work for. Any thread may call it. */
public interface QueueOwner {
    EOEditingContext context();

    EditingContextLock roleLock();

    boolean isClosed();

    EOUsageException closedError();
}
