/**
 * What the starter's beans do, on EO's exported API alone. {@code StackStart} makes the stack. {@code TransactionScope} is the
 * context of one transaction, and belongs to that transaction's thread; {@code TransactionWatch} tells it of each step. Each
 * {@code ...Support} class serves one optional library, and is loaded only beside it.
 */
@NullMarked
package eo.spring.internal;

import org.jspecify.annotations.NullMarked;
