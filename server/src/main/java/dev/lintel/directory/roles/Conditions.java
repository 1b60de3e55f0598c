package dev.lintel.directory.roles;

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
import dev.cel.common.types.MapType;
import dev.cel.common.types.SimpleType;
import dev.cel.parser.CelStandardMacro;
import dev.cel.runtime.CelRuntime;
import dev.lintel.base.input.Formats;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.springframework.util.function.SingletonSupplier;

/**
 * Evaluates the conditions (CEL) of one request, within a budget of time. Tenants write them, so
 * whatever could build a large value or run for long is left out: joining and searching texts, map
 * and filter.
 */
public final class Conditions {
  private static final int MAX_LENGTH = 1000;
  private static final int MAX_ITERATIONS = 1000;
  private static final Duration BUDGET = Duration.ofSeconds(2);

  private static final SingletonSupplier<Cel> CEL = SingletonSupplier.of(Conditions::environment);
  private static final LoadingCache<String, CelRuntime.Program> PROGRAMS =
      Caffeine.newBuilder().maximumSize(2000).softValues().build(Conditions::compile);

  /** How a condition came out. Only the first grants. */
  public enum Result {
    TRUE,
    FALSE,
    FAILED
  }

  private long spentNanos;

  static String checked(String text) {
    String condition =
        Formats.line(MAX_LENGTH)
            .apply(text.lines().map(String::strip).collect(Collectors.joining(" ")));
    CelRuntime.Program unused = PROGRAMS.get(condition);
    return condition;
  }

  /** The variables are {@code user}, {@code tenant}, {@code resource} and {@code request}. */
  public Result evaluate(String condition, Map<String, Map<String, Object>> variables) {
    CelRuntime.Program program = PROGRAMS.get(condition);
    long start = System.nanoTime();
    try {
      return spentNanos < BUDGET.toNanos() && program.eval(variables) instanceof Boolean truth
          ? (truth ? Result.TRUE : Result.FALSE)
          : Result.FAILED;
    } catch (CelException | RuntimeException e) {
      return Result.FAILED;
    } finally {
      spentNanos += System.nanoTime() - start;
    }
  }

  private static CelRuntime.Program compile(String condition) {
    try {
      CelAbstractSyntaxTree tree = CEL.obtain().compile(condition).getAst();
      CelNavigableAst.fromAst(tree)
          .getRoot()
          .allNodes()
          .forEach(node -> requireBounded(node.expr().callOrDefault()));
      return CEL.obtain().createProgram(tree);
    } catch (CelValidationException e) {
      String issue = e.getErrors().stream().findFirst().map(first -> first.getMessage()).orElse("");
      throw new IllegalArgumentException("is not a valid CEL condition: " + issue, e);
    } catch (CelException e) {
      throw new IllegalArgumentException("is not a valid CEL condition", e);
    }
  }

  private static void requireBounded(CelExpr.CelCall call) {
    if (List.of("matches", "contains").contains(call.function())) {
      throw new IllegalArgumentException(
          "cannot use matches or contains; there are startsWith, endsWith and in");
    } else if (call.function().equals("_+_")
        && call.args().stream().noneMatch(Conditions::isAmount)) {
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

  private static Cel environment() {
    CelBuilder builder =
        CelFactory.plannerCelBuilder()
            .setOptions(
                CelOptions.current()
                    .enableHeterogeneousNumericComparisons(true)
                    .comprehensionMaxIterations(MAX_ITERATIONS)
                    .maxParseRecursionDepth(32)
                    .build())
            .setStandardMacros(CelStandardMacro.HAS, CelStandardMacro.ALL, CelStandardMacro.EXISTS)
            .setResultType(SimpleType.BOOL);
    for (String name : List.of("user", "tenant", "resource", "request")) {
      builder = builder.addVar(name, MapType.create(SimpleType.STRING, SimpleType.DYN));
    }
    return builder.build();
  }
}
