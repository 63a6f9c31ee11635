package eo.access;

import java.util.Map;

/** A key that stands for a path, and what a bundle said beside that. */
record FlattenedKey(String key, String path, boolean visible, Map<String, Object> extras) {}
