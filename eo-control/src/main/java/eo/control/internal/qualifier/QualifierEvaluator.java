package eo.control.internal.qualifier;

import static eo.control.internal.entity.GlobalIDs.resolved;
import static eo.control.internal.qualifier.Rows.members;
import static eo.control.internal.qualifier.Rows.object;
import static eo.control.internal.qualifier.Rows.slot;
import static eo.control.internal.qualifier.Rows.storedForm;
import static eo.control.internal.row.Records.entityOf;

import eo.control.EOAndQualifier;
import eo.control.EOAttributeDescription;
import eo.control.EOClassDescription;
import eo.control.EOEditingContext;
import eo.control.EOEnterpriseObject;
import eo.control.EOGenericRecord;
import eo.control.EOGlobalID;
import eo.control.EOKeyComparisonQualifier;
import eo.control.EOKeyValueQualifier;
import eo.control.EONotQualifier;
import eo.control.EOOrQualifier;
import eo.control.EOPropertyDescription;
import eo.control.EOQualifier;
import eo.control.EOQualifier.Operator;
import eo.control.EORelationshipDescription;
import eo.control.internal.Values;
import eo.control.internal.entity.Slots;
import eo.control.internal.term.Reads;
import eo.control.internal.term.Subquery;
import eo.control.internal.term.Term;
import eo.control.internal.term.Terms;
import eo.control.internal.term.TextOperator;
import eo.control.internal.term.ValueType;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Evaluates qualifiers in memory as SQL does. A row is an object or a snapshot. */
public final class QualifierEvaluator {
    /** In this order, "and" is the least of its parts and "or" the greatest. */
    private enum Truth {
        FALSE,
        UNKNOWN,
        TRUE;

        static Truth of(boolean known) {
            return known ? TRUE : FALSE;
        }

        Truth and(Truth other) {
            return compareTo(other) <= 0 ? this : other;
        }

        Truth or(Truth other) {
            return compareTo(other) >= 0 ? this : other;
        }

        Truth not() {
            return this == UNKNOWN ? UNKNOWN : of(this == FALSE);
        }
    }

    private interface Check {
        Truth of(@Nullable Object rowOrValue);
    }

    /** One side of a comparison. It hands its value to a check, or each of them if it crosses a to-many. */
    private interface Side {
        Truth of(@Nullable Object row, Check onValue);
    }

    private final EOClassDescription entity;

    private QualifierEvaluator(EOClassDescription entity) {
        this.entity = entity;
    }

    public static Predicate<Object> compile(EOQualifier qualifier, EOClassDescription entity) {
        Check check = new QualifierEvaluator(entity).check(QualifierResolver.resolve(qualifier, entity));
        return row -> check.of(row) == Truth.TRUE;
    }

    public static <T extends EOEnterpriseObject> List<T> filter(EOQualifier qualifier, Collection<T> objects) {
        Map<EOClassDescription, Predicate<Object>> tests = new HashMap<>();
        return objects.stream()
                .filter(object -> tests.computeIfAbsent(
                                entityOf((EOGenericRecord) object),
                                entity -> compile(located(qualifier, object), entity))
                        .test(object))
                .toList();
    }

    private static EOQualifier located(EOQualifier qualifier, EOEnterpriseObject object) {
        EOEditingContext context = object.editingContext();
        return context == null ? qualifier : Subquery.locate(qualifier, context.rootObjectStore());
    }

    private Check check(EOQualifier qualifier) {
        Term.Test test = Terms.testIn(qualifier);
        if (test != null) {
            return test(test);
        } else if (qualifier instanceof EOKeyValueQualifier clause) {
            return Terms.isComputed(clause.keyPath()) ? computedWithValue(clause) : withValue(clause);
        } else if (qualifier instanceof EOKeyComparisonQualifier clause
                && (Terms.isComputed(clause.leftKeyPath()) || Terms.isComputed(clause.rightKeyPath()))) {
            Term left = Terms.of(clause.leftKeyPath());
            Term right = Terms.of(clause.rightKeyPath());
            boolean asDoubles = ValueType.of(left, entity).isFloating()
                    || ValueType.of(right, entity).isFloating();
            Side one = side(left);
            Side other = side(right);
            return row -> one.of(
                    row,
                    a -> other.of(row, b -> compare(doubled(a, asDoubles), clause.operator(), doubled(b, asDoubles))));
        } else if (qualifier instanceof EOKeyComparisonQualifier clause) {
            List<EOPropertyDescription> left = clause.leftKeyPath().propertiesFrom(entity);
            List<EOPropertyDescription> right = clause.rightKeyPath().propertiesFrom(entity);
            return row -> along(row, left, a -> along(row, right, b -> compare(a, clause.operator(), b)));
        } else if (qualifier instanceof EOAndQualifier and) {
            List<Check> parts = and.qualifiers().stream().map(this::check).toList();
            return row -> parts.stream().map(part -> part.of(row)).reduce(Truth.TRUE, Truth::and);
        } else if (qualifier instanceof EOOrQualifier or) {
            List<Check> parts = or.qualifiers().stream().map(this::check).toList();
            return row -> parts.stream().map(part -> part.of(row)).reduce(Truth.FALSE, Truth::or);
        }
        Check part = check(((EONotQualifier) qualifier).qualifier());
        return row -> part.of(row).not();
    }

    private Check withValue(EOKeyValueQualifier clause) {
        List<EOPropertyDescription> path = clause.keyPath().propertiesFrom(entity);
        int last = path.size() - 1;
        boolean equal = clause.operator() == Operator.EQUAL;
        if (clause.isNullTest() && path.get(last) instanceof EORelationshipDescription toMany && toMany.isToMany()) {
            return row -> toRows(
                    row, path, 0, last, owner -> Truth.of(members(owner, toMany).isEmpty() == equal));
        }
        Check onValue = onValue(clause, path.get(last));
        return row -> along(row, path, onValue);
    }

    private Check computedWithValue(EOKeyValueQualifier clause) {
        Term term = Terms.of(clause.keyPath());
        Side side = side(term);
        Check onValue = onValue(clause, ValueType.of(term, entity).attribute());
        return row -> side.of(row, onValue);
    }

    private static Check onValue(EOKeyValueQualifier clause, @Nullable EOPropertyDescription compared) {
        List<? extends @Nullable Object> operands = clause.values().stream()
                .map(value -> storedForm(compared, value))
                .toList();
        return clause.isNullTest()
                ? value -> Truth.of((value == null) == (clause.operator() == Operator.EQUAL))
                : switch (clause.operator()) {
                    case IN ->
                        value -> operands.stream()
                                .map(operand -> compare(value, Operator.EQUAL, operand))
                                .reduce(Truth.FALSE, Truth::or);
                    case BETWEEN ->
                        value -> compare(value, Operator.GREATER_THAN_OR_EQUAL, operands.get(0))
                                .and(compare(value, Operator.LESS_THAN_OR_EQUAL, operands.get(1)));
                    default -> value -> compare(value, clause.operator(), operands.get(0));
                };
    }

    private Side side(Term term) {
        if (term instanceof Term.Key key) {
            List<EOPropertyDescription> path = key.path().propertiesFrom(entity);
            return (row, onValue) -> along(row, path, onValue);
        }
        TermEvaluator.Compiled value = TermEvaluator.compile(term, entity);
        EOAttributeDescription attribute = ValueType.of(term, entity).attribute();
        return (row, onValue) -> onValue.of(storedForm(attribute, value.of(row)));
    }

    private static @Nullable Object doubled(@Nullable Object value, boolean asDouble) {
        return asDouble && value instanceof Number number ? (Object) number.doubleValue() : value;
    }

    private Check test(Term.Test test) {
        if (test instanceof Term.Members members) {
            List<EOPropertyDescription> path = members.list().propertiesFrom(entity);
            Check condition = new QualifierEvaluator(Reads.memberOf(members.list(), entity)).check(members.condition());
            Predicate<Object> meets = member -> condition.of(member) == Truth.TRUE;
            return row -> {
                Stream<Object> all = Rows.membersAt(row, path).stream();
                return Truth.of(
                        switch (members.quantifier()) {
                            case ANY -> all.anyMatch(meets);
                            case ALL -> all.allMatch(meets);
                            case NONE -> all.noneMatch(meets);
                        });
            };
        } else if (test instanceof Term.Match match) {
            Side subject = side(match.subject());
            return row -> subject.of(
                    row,
                    value -> value instanceof String text && match.text() instanceof String part
                            ? Truth.of(has(text, match.operator(), part))
                            : Truth.UNKNOWN);
        } else if (test instanceof Term.Among among) {
            Side subject = side(among.subject());
            SubqueryValues values = new SubqueryValues(among, entity);
            return row -> {
                Set<Object> known = values.beside(row);
                return subject.of(
                        row,
                        value -> known.isEmpty()
                                ? Truth.FALSE
                                : value == null
                                        ? Truth.UNKNOWN
                                        : Truth.of(
                                                known.contains(value instanceof EOGlobalID id ? resolved(id) : value)));
            };
        }
        throw Queries.notInMemory();
    }

    private static boolean has(String whole, TextOperator operator, String given) {
        String text = operator.ignoresCase() ? TermEvaluator.lower(whole) : whole;
        String part = operator.ignoresCase() ? TermEvaluator.lower(given) : given;
        return operator.isAtStart()
                ? text.startsWith(part)
                : operator.isAtEnd() ? text.endsWith(part) : text.contains(part);
    }

    /** Checks the value at the end of a path, where a related object counts as its ID. */
    private static Truth along(@Nullable Object row, List<EOPropertyDescription> path, Check onValue) {
        EOPropertyDescription end = path.get(path.size() - 1);
        if (end instanceof EORelationshipDescription related && related.isKeyedByDestination()) {
            return toRows(
                    row,
                    path,
                    0,
                    path.size(),
                    other -> onValue.of(other == null ? null : ((EOGenericRecord) other).globalID()));
        }
        return toRows(row, path, 0, path.size() - 1, owner -> onValue.of(storedForm(end, slot(owner, end))));
    }

    /** Follows relationships: a to-one as a left join, and a to-many as EXISTS, which is never unknown. */
    private static Truth toRows(@Nullable Object row, List<EOPropertyDescription> path, int from, int to, Check onRow) {
        if (from == to) {
            return onRow.of(row);
        }
        EORelationshipDescription step = (EORelationshipDescription) path.get(from);
        if (!step.isToMany()) {
            return toRows(row == null ? null : Rows.destination(row, step), path, from + 1, to, onRow);
        }
        return Truth.of(members(row, step).stream().anyMatch(m -> toRows(m, path, from + 1, to, onRow) == Truth.TRUE));
    }

    private static Truth compare(@Nullable Object a, Operator operator, @Nullable Object b) {
        if (a == null || b == null) {
            return Truth.UNKNOWN;
        } else if (Operators.isLike(operator)) {
            return Truth.of(matches((String) a, (String) b, operator == Operator.CASE_INSENSITIVE_LIKE));
        }
        int order = a instanceof EOGlobalID ? (Slots.same(a, b) ? 0 : 1) : Values.compare(a, b);
        return Truth.of(
                switch (operator) {
                    case EQUAL -> order == 0;
                    case NOT_EQUAL -> order != 0;
                    case LESS_THAN -> order < 0;
                    case LESS_THAN_OR_EQUAL -> order <= 0;
                    case GREATER_THAN -> order > 0;
                    case GREATER_THAN_OR_EQUAL -> order >= 0;
                    case LIKE, CASE_INSENSITIVE_LIKE, IN, BETWEEN -> throw new AssertionError(operator);
                });
    }

    /** Backtracks to the last star only, so no pattern takes longer than the product of the two lengths. */
    private static boolean matches(String subject, String like, boolean ignoreCase) {
        int[] text = codePoints(subject, ignoreCase);
        int[] pattern = codePoints(like, ignoreCase);
        int p = 0;
        int star = -1;
        int resume = 0;
        for (int t = 0; t < text.length; ) {
            if (p < pattern.length && pattern[p] == '*') {
                star = p++;
                resume = t;
            } else if (p < pattern.length && (pattern[p] == '?' || pattern[p] == text[t])) {
                p++;
                t++;
            } else if (star >= 0) {
                p = star + 1;
                t = ++resume;
            } else {
                return false;
            }
        }
        return Arrays.stream(pattern, p, pattern.length).allMatch(c -> c == '*');
    }

    private static int[] codePoints(String text, boolean fold) {
        return text.codePoints()
                .map(c -> fold ? Character.toLowerCase(Character.toUpperCase(c)) : c)
                .toArray();
    }
}
