package eo.control;

import eo.control.internal.lock.EditingContextLock;

/** The context that a queue or a binding runs its work for. Any thread may call it. */
interface QueueOwner {
    EOEditingContext context();

    EditingContextLock roleLock();

    boolean isClosed();

    EOUsageException closedError();
}
