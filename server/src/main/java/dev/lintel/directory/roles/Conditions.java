package dev.lintel.directory.roles;

import dev.cel.common.CelException;
import dev.cel.common.types.SimpleType;
import dev.lintel.base.input.Expressions;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Evaluates the conditions (CEL) of one request, within a budget of time. */
public final class Conditions {
  private static final Expressions CEL =
      new Expressions(
          "condition", SimpleType.BOOL, List.of("user", "tenant", "resource", "request"));

  /** How a condition came out. Only the first grants. */
  public enum Result {
    TRUE,
    FALSE,
    FAILED
  }

  private final Expressions.Budget budget = new Expressions.Budget();

  static String checked(String text) {
    return CEL.checked(text);
  }

  /** The variables are {@code user}, {@code tenant}, {@code resource} and {@code request}. */
  public Result evaluate(String condition, Map<String, Map<String, Object>> variables) {
    try {
      return CEL.evaluate(condition, name -> Optional.ofNullable(variables.get(name)), budget)
              instanceof Boolean truth
          ? (truth ? Result.TRUE : Result.FALSE)
          : Result.FAILED;
    } catch (CelException e) {
      return Result.FAILED;
    }
  }
}
