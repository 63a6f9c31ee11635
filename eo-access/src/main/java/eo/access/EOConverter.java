package eo.access;

import java.util.function.Function;

/**
 * Keeps a class of your own in a column. Without an {@code equals}, values are compared as they are stored. If it can change in place, objects take and give copies, so set the value again after changing it. Neither function sees null, and any thread may call them. Qualifiers and orderings compare the stored form.
 *
 * @param storedClass any class that an attribute can have without a converter
 */
public record EOConverter<T, S>(
        Class<T> valueClass, Class<S> storedClass, Function<T, S> toStored, Function<S, T> fromStored) {}
