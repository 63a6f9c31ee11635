/**
 * The insides of eo-access. Not for users. This package has no classes of its own.
 *
 * <p>The packages beneath it stand in one order, and each uses only those before it: {@code type}, {@code model},
 * {@code linker}, {@code bundle}, {@code dialect}, {@code jdbc}, {@code sync}, {@code select}, {@code write},
 * {@code cascade}, {@code schema}, {@code store}. Each says which lock guards it. To follow a save or a fetch, start in
 * {@code store}.
 */
@NullMarked
package eo.access.internal;

import org.jspecify.annotations.NullMarked;
