package dev.lintel.protocol.authzen;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.base.api.Batch;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.JsonBody;
import dev.lintel.base.api.Large;
import dev.lintel.base.config.Issuer;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.directory.roles.AccessModels;
import dev.lintel.directory.roles.Conditions;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The OpenID AuthZEN Authorization API 1.0. */
@RestController
final class EvaluationApi {
  private static final String SINGLE = Routes.ACCESS + "/evaluation";
  private static final String BATCH = Routes.ACCESS + "/evaluations";
  private static final List<String> SEMANTICS =
      List.of("execute_all", "deny_on_first_deny", "permit_on_first_permit");

  /** A request without a list of questions gets a single decision. */
  record Decisions(
      @Nullable List<Decision> evaluations, @JsonUnwrapped @Nullable Decision single) {}

  private final Subjects subjects;
  private final AccessModels accessModels;
  private final Issuer issuer;
  private final Clock clock;

  EvaluationApi(Subjects subjects, AccessModels accessModels, Issuer issuer, Clock clock) {
    this.subjects = subjects;
    this.accessModels = accessModels;
    this.issuer = issuer;
    this.clock = clock;
  }

  @GetMapping("/.well-known/authzen-configuration")
  @Allowed(Who.ANYONE)
  Map<String, String> metadata() {
    return new TreeMap<>(
        Map.of(
            "policy_decision_point",
            issuer.url(),
            "access_evaluation_endpoint",
            issuer.resolve(SINGLE),
            "access_evaluations_endpoint",
            issuer.resolve(BATCH)));
  }

  @PostMapping(SINGLE)
  @Allowed(Who.APP)
  Decision evaluate(Caller caller, JsonBody body) {
    Question question = Question.read(body.object());
    return decide(question, subjects.of(question, caller), new Conditions());
  }

  /**
   * The body's own subject, action, resource and context are the defaults of its {@code
   * evaluations}.
   */
  @PostMapping(BATCH)
  @Allowed(Who.APP)
  Decisions evaluateAll(Caller caller, @Large JsonBody body) {
    ObjectNode request = body.object();
    JsonNode items = request.path("evaluations");
    String semantic = request.at("/options/evaluations_semantic").asString(SEMANTICS.get(0));
    if (items.isMissingNode() || (items.isArray() && items.isEmpty())) {
      return new Decisions(null, evaluate(caller, body));
    } else if (!items.isArray()
        || items.size() > Batch.MAX_ITEMS
        || !items.valueStream().allMatch(JsonNode::isObject)) {
      throw Problem.invalid(
          "evaluations must be a list of at most " + Batch.MAX_ITEMS + " objects.");
    } else if (!SEMANTICS.contains(semantic)) {
      throw Problem.invalid(
          "options.evaluations_semantic must be one of " + String.join(", ", SEMANTICS) + ".");
    }
    Map<List<Optional<String>>, Optional<Subject>> known = new HashMap<>();
    Conditions conditions = new Conditions();
    List<Decision> decisions = new ArrayList<>();
    for (JsonNode item : items) {
      Decision decision =
          decideOne(
              Json.MAPPER.createObjectNode().setAll(request).setAll((ObjectNode) item),
              caller,
              known,
              conditions);
      decisions.add(decision);
      if (semantic.equals(decision.decision() ? "permit_on_first_permit" : "deny_on_first_deny")) {
        break;
      }
    }
    return new Decisions(decisions, null);
  }

  /** A batch is mostly about one person, who is looked up once. A refused item is a denial. */
  private Decision decideOne(
      JsonNode item,
      Caller caller,
      Map<List<Optional<String>>, Optional<Subject>> known,
      Conditions conditions) {
    try {
      Question question = Question.read(item);
      var who =
          Stream.of(
                  question.subjectType(),
                  question.subjectId(),
                  question.tenant(),
                  question.profile())
              .map(Optional::ofNullable)
              .toList();
      return decide(
          question, known.computeIfAbsent(who, key -> subjects.of(question, caller)), conditions);
    } catch (Problem problem) {
      return Decision.without(problem.code(), problem.detail());
    }
  }

  private Decision decide(Question question, Optional<Subject> subject, Conditions conditions) {
    return subject
        .map(
            found ->
                new Evaluation(
                        accessModels.of(found.tenantId()),
                        found,
                        question,
                        clock.instant(),
                        conditions)
                    .decide())
        .orElseGet(
            () ->
                Decision.without(
                    "not_a_member", "The subject cannot act in this tenant and profile."));
  }
}
