/** A music shop on the Chinook tables. {@link shop.Service} serves it over HTTP, and {@link shop.Demo} drives it from threads. */
@NullMarked
package shop;

import org.jspecify.annotations.NullMarked;
