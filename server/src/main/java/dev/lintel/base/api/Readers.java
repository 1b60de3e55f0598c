package dev.lintel.base.api;

import static java.util.Objects.requireNonNull;

import dev.lintel.base.input.Fields;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.util.ReflectionUtils;

/**
 * Finds the reader of a handler's {@link Body}, {@link Patch}, {@link Bodies} or {@link Query} of
 * {@code T}, both for a request and for the API's description. It is the controller's method from
 * {@link Fields} to {@code T}, or else the static one of {@code T}.
 */
public final class Readers {
  private Readers() {}

  public static Function<Fields, Object> of(MethodParameter parameter, BeanFactory beans) {
    return of(
        ResolvableType.forMethodParameter(parameter).getGeneric().toClass(),
        beans.getBean(parameter.getContainingClass()));
  }

  public static Function<Fields, Object> of(Class<?> type, Object controller) {
    Method reader =
        find(type, controller.getClass())
            .or(() -> find(type, type))
            .orElseThrow(() -> new IllegalStateException("No method reads a " + type.getName()));
    ReflectionUtils.makeAccessible(reader);
    return fields -> requireNonNull(ReflectionUtils.invokeMethod(reader, controller, fields));
  }

  private static Optional<Method> find(Class<?> type, Class<?> owner) {
    return Arrays.stream(ReflectionUtils.getDeclaredMethods(owner))
        .filter(method -> !method.isSynthetic() && method.getReturnType() == type)
        .filter(method -> Arrays.equals(method.getParameterTypes(), new Class<?>[] {Fields.class}))
        .reduce(
            (one, other) -> {
              throw new IllegalStateException(
                  "Two methods read the same type: " + one + ", " + other);
            });
  }
}
