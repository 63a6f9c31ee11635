package eo.access.internal.model;

import eo.control.EOFetchSpecification;
import java.util.List;
import java.util.Map;

/** A fetch specification that a model keeps under a name, with its variables still open. */
public record NamedFetch(
        EOFetchSpecification<?> unbound,
        boolean requiresAllBindings,
        List<String> rawRowKeyPaths,
        Map<String, Object> extras) {}
