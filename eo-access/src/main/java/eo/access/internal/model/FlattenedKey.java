package eo.access.internal.model;

import java.util.Map;

/** A key that stands for a path, and what a bundle said beside that. */
public record FlattenedKey(String key, String path, boolean visible, Map<String, Object> extras) {}
