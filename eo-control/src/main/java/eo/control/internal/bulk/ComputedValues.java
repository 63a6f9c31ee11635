package eo.control.internal.bulk;

import static eo.control.internal.entity.EntityAccess.ENTITIES;

import eo.control.EOAttributeDescription;
import eo.control.EOClassDescription;
import eo.control.EOKey;
import eo.control.EOKeyPath;
import eo.control.EOPropertyDescription;
import eo.control.EOTypedKey;
import eo.control.EOUsageException;
import eo.control.internal.entity.Entities;
import eo.control.internal.qualifier.TermResolver;
import eo.control.internal.term.Terms;
import eo.control.internal.term.ValueType;
import org.jspecify.annotations.Nullable;

/** Checks the values of a bulk update that the store works out for each row. */
final class ComputedValues {
    private ComputedValues() {}

    /** Null for a constant. */
    static @Nullable EOKeyPath in(@Nullable Object given) {
        return given instanceof EOTypedKey<?, ?> typed
                ? typed.keyPath()
                : given instanceof EOKey<?, ?> key
                        ? EOKeyPath.of(key.toString())
                        : given instanceof EOKeyPath path ? path : null;
    }

    static EOKeyPath resolve(EOKeyPath formula, EOClassDescription entity, EOPropertyDescription property) {
        if (!(property instanceof EOAttributeDescription attribute)
                || Entities.withDescendants(entity)
                        .flatMap(each -> each.toOneRelationships().stream())
                        .anyMatch(toOne -> toOne.foreignKeyAttributes().contains(property)
                                || ENTITIES.joinedAttributes(toOne).contains(property))) {
            throw new EOUsageException(entity + "." + property
                    + " links to another object, so a bulk update cannot compute it. Give it a value.");
        }
        EOKeyPath resolved = TermResolver.resolve(formula, entity, false);
        ValueType given = ValueType.of(Terms.of(resolved), entity);
        ValueType wanted = ValueType.of(attribute);
        if (!wanted.isLike(given)) {
            throw new EOUsageException(entity + "." + property + " holds " + wanted.kind() + ", and " + formula
                    + " holds " + given.kind() + ".");
        }
        return resolved;
    }
}
