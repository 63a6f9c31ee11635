/**
 * A music shop on the Chinook tables. Start at {@link shop.Service}, which serves it over HTTP, or at {@link shop.Demo},
 * which drives it from threads. Each object is guarded by the lock of its editing context.
 */
@NullMarked
package shop;

import org.jspecify.annotations.NullMarked;
