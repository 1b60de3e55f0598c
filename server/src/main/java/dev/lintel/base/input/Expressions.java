package dev.lintel.base.input;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.cel.bundle.Cel;
import dev.cel.bundle.CelBuilder;
import dev.cel.bundle.CelFactory;
import dev.cel.common.CelAbstractSyntaxTree;
import dev.cel.common.CelException;
import dev.cel.common.CelOptions;
import dev.cel.common.CelValidationException;
import dev.cel.common.ast.CelConstant;
import dev.cel.common.ast.CelExpr;
import dev.cel.common.navigation.CelNavigableAst;
import dev.cel.common.navigation.CelNavigableExpr;
import dev.cel.common.types.CelType;
import dev.cel.common.types.MapType;
import dev.cel.common.types.SimpleType;
import dev.cel.common.values.NullValue;
import dev.cel.parser.CelStandardMacro;
import dev.cel.runtime.CelEvaluationException;
import dev.cel.runtime.CelRuntime;
import dev.cel.runtime.CelVariableResolver;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.springframework.util.function.SingletonSupplier;
import tools.jackson.databind.JsonNode;

/**
 * Compiles and evaluates one kind of CEL expression. Tenants write some of them, so whatever could
 * build a large value or run for long is left out: joining and searching texts, map and filter.
 */
public final class Expressions {
  private static final int MAX_LENGTH = 1000;
  private static final int MAX_ITERATIONS = 1000;
  private static final Duration BUDGET = Duration.ofSeconds(2);

  /**
   * With each variable that it reads and the members selected from it, as in user.address.country.
   */
  private record Compiled(CelRuntime.Program program, Set<List<String>> paths) {}

  /** The time that the expressions of one request may take together. */
  public static final class Budget {
    private long spentNanos;
  }

  private final String noun;
  private final List<String> variables;
  private final SingletonSupplier<Cel> cel;
  private final LoadingCache<String, Compiled> compiled =
      Caffeine.newBuilder().maximumSize(2000).softValues().build(this::compile);

  /** Each variable is a map with texts as keys. The {@code noun} is for messages. */
  public Expressions(String noun, CelType result, List<String> variables) {
    this.noun = noun;
    this.variables = variables;
    this.cel = SingletonSupplier.of(() -> environment(result));
  }

  /** Returns it on one line, as it is stored. */
  public String checked(String text) {
    String expression =
        Formats.line(MAX_LENGTH)
            .apply(text.lines().map(String::strip).collect(Collectors.joining(" ")));
    Compiled unused = compiled.get(expression);
    return expression;
  }

  /** What it reads, each as far as the text tells: a variable, and then the members selected. */
  public Set<List<String>> paths(String expression) {
    return compiled.get(expression).paths();
  }

  /** Throws {@link CelException} also when the budget is spent. */
  public Object evaluate(String expression, CelVariableResolver values, Budget budget)
      throws CelException {
    CelRuntime.Program program = compiled.get(expression).program();
    if (budget.spentNanos >= BUDGET.toNanos()) {
      throw new CelEvaluationException("The expressions of this request have taken too long");
    }
    long start = System.nanoTime();
    try {
      return program.eval(values);
    } catch (RuntimeException e) {
      throw new CelEvaluationException("The expression failed", e);
    } finally {
      budget.spentNanos += System.nanoTime() - start;
    }
  }

  /**
   * In CEL's own types. A member that is null is left out, so that whatever depends on it fails.
   */
  public static Map<String, Object> values(JsonNode object) {
    Map<String, Object> values = new LinkedHashMap<>();
    object
        .propertyStream()
        .filter(member -> !member.getValue().isNull())
        .forEach(member -> values.put(member.getKey(), value(member.getValue())));
    return values;
  }

  private static Object value(JsonNode json) {
    if (json.isObject()) {
      return values(json);
    } else if (json.isArray()) {
      return json.valueStream().map(Expressions::value).toList();
    } else if (json.isIntegralNumber() && json.canConvertToLong()) {
      return json.longValue();
    } else if (json.isNull()) {
      return NullValue.NULL_VALUE;
    } else if (json.isNumber()) {
      return json.numberValue().doubleValue();
    }
    return json.isBoolean() ? json.booleanValue() : json.asString();
  }

  private Compiled compile(String expression) {
    try {
      CelAbstractSyntaxTree tree = cel.obtain().compile(expression).getAst();
      Set<List<String>> paths = new LinkedHashSet<>();
      CelNavigableAst.fromAst(tree)
          .getRoot()
          .allNodes()
          .forEach(
              node -> {
                requireBounded(node.expr().callOrDefault());
                if (variables.contains(node.expr().identOrDefault().name())) {
                  paths.add(path(node));
                }
              });
      return new Compiled(cel.obtain().createProgram(tree), paths);
    } catch (CelValidationException e) {
      String issue = e.getErrors().stream().findFirst().map(first -> first.getMessage()).orElse("");
      throw new IllegalArgumentException("is not a valid CEL " + noun + ": " + issue, e);
    } catch (CelException e) {
      throw new IllegalArgumentException("is not a valid CEL " + noun, e);
    }
  }

  private static List<String> path(CelNavigableExpr variable) {
    List<String> path = new ArrayList<>(List.of(variable.expr().ident().name()));
    for (Optional<CelNavigableExpr> outer = variable.parent();
        outer.isPresent() && outer.get().getKind() == CelExpr.ExprKind.Kind.SELECT;
        outer = outer.get().parent()) {
      path.add(outer.get().expr().select().field());
    }
    return List.copyOf(path);
  }

  private static void requireBounded(CelExpr.CelCall call) {
    if (List.of("matches", "contains").contains(call.function())) {
      throw new IllegalArgumentException(
          "cannot use matches or contains; there are startsWith, endsWith and in");
    } else if (call.function().equals("_+_")
        && call.args().stream().noneMatch(Expressions::isAmount)) {
      throw new IllegalArgumentException(
          "may use + only with a number or a duration() on one side");
    }
  }

  private static boolean isAmount(CelExpr operand) {
    CelConstant.Kind kind = operand.constantOrDefault().getKind();
    return kind == CelConstant.Kind.INT64_VALUE
        || kind == CelConstant.Kind.DOUBLE_VALUE
        || operand.callOrDefault().function().equals("duration");
  }

  private Cel environment(CelType result) {
    CelBuilder builder =
        CelFactory.plannerCelBuilder()
            .setOptions(
                CelOptions.current()
                    .enableHeterogeneousNumericComparisons(true)
                    .comprehensionMaxIterations(MAX_ITERATIONS)
                    .maxParseRecursionDepth(32)
                    .build())
            .setStandardMacros(CelStandardMacro.HAS, CelStandardMacro.ALL, CelStandardMacro.EXISTS)
            .setResultType(result);
    for (String name : variables) {
      builder = builder.addVar(name, MapType.create(SimpleType.STRING, SimpleType.DYN));
    }
    return builder.build();
  }
}
