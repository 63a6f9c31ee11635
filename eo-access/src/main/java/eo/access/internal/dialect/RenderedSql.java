package eo.access.internal.dialect;

import eo.access.EOAttribute;
import eo.control.EOUsageException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jooq.Field;
import org.jooq.Param;
import org.jooq.Query;
import org.jooq.impl.DSL;
import org.jooq.impl.SQLDataType;
import org.jspecify.annotations.Nullable;

/**
 * A rendered statement. Immutable.
 *
 * @param parameters one for each {@code ?}, in order
 */
public record RenderedSql(String text, List<Parameter> parameters) {
    /** Which argument a placeholder takes, unless it takes a constant of the model; and the attribute whose value that is, if any. */
    public record Parameter(
            int argument,
            @Nullable EOAttribute attribute,
            @Nullable Object constant) {
        public @Nullable Object valueIn(@Nullable Object[] arguments) {
            return constant != null ? constant : arguments[argument];
        }
    }

    /** An argument that is bound as one SQL array. */
    public record ArrayArgument(String elementType, List<Object> elements) {}

    /** A statement whose placeholders take the arguments in order. */
    public static RenderedSql plain(String text, int arguments) {
        return new RenderedSql(
                text,
                IntStream.range(0, arguments)
                        .mapToObj(i -> new Parameter(i, null, null))
                        .toList());
    }

    public RenderedSql followedBy(String clause) {
        return new RenderedSql(text + clause, parameters);
    }

    /** Hands out placeholders while a statement is built. Their sample values number them, whatever jOOQ reorders. */
    public static final class Placeholders {
        private final List<Parameter> made = new ArrayList<>();

        /** The arguments, where those are a model's constants. Such a placeholder carries its own. */
        private final @Nullable Object @Nullable [] constants;

        public Placeholders() {
            this.constants = null;
        }

        public Placeholders(@Nullable Object[] constants) {
            this.constants = constants;
        }

        public Field<Object> of(int argument, @Nullable EOAttribute attribute) {
            if (constants != null) {
                return constants[argument] == null
                        ? DSL.field("null")
                        : DSL.val(new Parameter(argument, attribute, constants[argument]), SQLDataType.OTHER);
            }
            return DSL.val((Object) add(argument, attribute));
        }

        public Param<Integer> count(int argument) {
            return DSL.val(add(argument, null));
        }

        public Field<String> text(int argument) {
            return constants != null
                    ? of(argument, null).coerce(String.class)
                    : DSL.val(Integer.toString(add(argument, null)));
        }

        private int add(int argument, @Nullable EOAttribute attribute) {
            made.add(new Parameter(argument, attribute, null));
            return made.size() - 1;
        }

        public RenderedSql render(Dialect dialect, Query query) {
            if (made.size() > dialect.maxParameters()) {
                throw new EOUsageException("This query has more than the " + dialect.maxParameters()
                        + " values that the database takes. One 'in' of numbers or texts can have any number.");
            }
            return new RenderedSql(
                    dialect.dsl.render(query),
                    dialect.dsl.extractBindValues(query).stream()
                            .map(sample -> sample instanceof Parameter constant
                                    ? constant
                                    : made.get(Integer.parseInt(sample.toString())))
                            .toList());
        }
    }
}
