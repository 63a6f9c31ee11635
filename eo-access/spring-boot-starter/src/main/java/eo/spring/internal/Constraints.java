package eo.spring.internal;

import static java.util.Objects.requireNonNull;

import eo.control.EOEnterpriseObject;
import eo.control.EOValidationException.Problem;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.Validator;
import jakarta.validation.metadata.MethodType;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.StreamSupport;
import org.springframework.util.ReflectionUtils;

/** Bean Validation's verdict on an object, as our problems. Thread-safe. */
final class Constraints {
    private final Validator validator;

    /** Accessors such as {@code name()}, which Bean Validation takes for methods and not for properties. */
    private final Map<Class<?>, List<Method>> accessors = new ConcurrentHashMap<>();

    Constraints(Validator validator) {
        this.validator = validator;
    }

    List<Problem> problemsOf(EOEnterpriseObject object) {
        List<ConstraintViolation<EOEnterpriseObject>> violations = new ArrayList<>(validator.validate(object));
        for (Method accessor : accessors.computeIfAbsent(object.getClass(), this::constrainedAccessorsOf)) {
            Object value = ReflectionUtils.invokeMethod(accessor, object);
            violations.addAll(validator.forExecutables().validateReturnValue(object, accessor, value));
        }
        return violations.stream()
                .map(violation -> new Problem(object, keyOf(violation), violation.getMessage()))
                .sorted(Comparator.comparing(Problem::key).thenComparing(Problem::message))
                .toList();
    }

    /** A path's other nodes have no name, or one like {@code <return value>}. */
    private static String keyOf(ConstraintViolation<?> violation) {
        return StreamSupport.stream(violation.getPropertyPath().spliterator(), false)
                .map(node -> node.getName())
                .filter(name -> name != null && !name.startsWith("<"))
                .collect(Collectors.joining("."));
    }

    private List<Method> constrainedAccessorsOf(Class<?> type) {
        List<Method> methods =
                validator.getConstraintsForClass(type).getConstrainedMethods(MethodType.NON_GETTER).stream()
                        .filter(method ->
                                method.getParameterDescriptors().isEmpty() && method.hasConstrainedReturnValue())
                        .map(method -> requireNonNull(ReflectionUtils.findMethod(type, method.getName())))
                        .toList();
        methods.forEach(ReflectionUtils::makeAccessible);
        return methods;
    }
}
