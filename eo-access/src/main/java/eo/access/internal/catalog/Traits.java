package eo.access.internal.catalog;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;

/** Collects the traits of one column. */
final class Traits {
    private final Set<Column.Trait> found = EnumSet.noneOf(Column.Trait.class);

    Traits with(Column.Trait trait, boolean has) {
        if (has) {
            found.add(trait);
        }
        return this;
    }

    Set<Column.Trait> toSet() {
        return Collections.unmodifiableSet(found);
    }
}
