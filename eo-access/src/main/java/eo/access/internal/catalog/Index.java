package eo.access.internal.catalog;

import java.util.List;

/** A primary key, a unique key or an index, on plain columns and on all rows. */
public record Index(String name, boolean primary, boolean unique, List<String> columns) {}
