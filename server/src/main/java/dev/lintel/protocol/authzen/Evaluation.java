package dev.lintel.protocol.authzen;

import dev.lintel.base.input.Expressions;
import dev.lintel.directory.members.Assignment;
import dev.lintel.directory.roles.AccessModel;
import dev.lintel.directory.roles.Conditions;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.util.function.SingletonSupplier;

/** Answers one question from the subject's roles. */
final class Evaluation {
  private final AccessModel rules;
  private final Subject subject;
  private final Question question;
  private final Instant now;
  private final Map<String, Conditions.Result> results = new HashMap<>();
  private final Supplier<Map<String, Map<String, Object>>> variables =
      SingletonSupplier.of(this::variables);
  private final Conditions conditions;

  Evaluation(
      AccessModel rules, Subject subject, Question question, Instant now, Conditions conditions) {
    this.conditions = conditions;
    this.rules = rules;
    this.subject = subject;
    this.question = question;
    this.now = now;
  }

  Decision decide() {
    String permission = question.permission();
    List<AccessModel.Grant> candidates =
        rules
            .grantsOf(roles())
            .filter(grant -> grant.permission().startsWith(question.resourceType() + "."))
            .toList();
    List<AccessModel.Grant> heldRoles =
        candidates.stream().filter(grant -> result(grant) == Conditions.Result.TRUE).toList();
    List<String> effective = rules.effective(heldRoles.stream().map(AccessModel.Grant::permission));
    AccessModel.FieldAccess fields = rules.fields(question.resourceType(), effective);

    Optional<AccessModel.Grant> giving =
        heldRoles.stream().filter(grant -> grant.permission().equals(permission)).findFirst();
    if (giving.isPresent() && effective.contains(permission)) {
      String role = giving.get().role();
      String where = subject.heldRoles().roles().contains(role) ? "" : " for this resource";
      String when = giving.get().condition() == null ? "" : " if " + giving.get().condition();
      return new Decision(
          true,
          new Decision.Grounds(
              "granted",
              "The role " + role + " grants " + permission + where + when + ".",
              role,
              fields));
    }
    List<AccessModel.Grant> unmet =
        candidates.stream().filter(grant -> grant.permission().equals(permission)).toList();
    List<String> missing =
        rules.requiredFor(permission).stream().filter(group -> !effective.contains(group)).toList();
    if (giving.isPresent() && !missing.isEmpty()) {
      return refusal(
          "missing_field_group",
          permission + " also needs " + String.join(" and ", missing) + ".",
          fields);
    } else if (giving.isEmpty() && !unmet.isEmpty()) {
      return unmet.stream()
          .filter(grant -> result(grant) == Conditions.Result.FAILED)
          .findFirst()
          .map(
              grant ->
                  refusal(
                      "condition_failed",
                      "This could not be evaluated, as when a value is missing: "
                          + grant.condition(),
                      fields))
          .orElseGet(
              () ->
                  refusal(
                      "condition_not_met", "This is false: " + unmet.get(0).condition(), fields));
    }
    return refusal("not_granted", "No role grants " + permission + ".", fields);
  }

  private List<String> roles() {
    Stream<String> forResource =
        subject.heldRoles().forResources().stream()
            .filter(
                held ->
                    question.resourceType().equals(held.resourceType())
                        && Objects.equals(question.resourceId(), held.resourceId()))
            .map(Assignment::role);
    return Stream.concat(subject.heldRoles().roles().stream(), forResource).distinct().toList();
  }

  private Conditions.Result result(AccessModel.Grant grant) {
    return grant.condition() == null
        ? Conditions.Result.TRUE
        : results.computeIfAbsent(
            grant.condition(), condition -> conditions.evaluate(condition, variables.get()));
  }

  private Map<String, Map<String, Object>> variables() {
    Map<String, Object> resource = Expressions.values(question.resourceProperties());
    resource.put("type", question.resourceType());
    resource.compute("id", (key, property) -> question.resourceId());
    Map<String, Object> request = Expressions.values(question.context());
    request.put("action", question.action());
    request.put("time", now);
    return Map.of(
        "user",
        Expressions.values(subject.asUser()),
        "tenant",
        Expressions.values(subject.asTenant()),
        "resource",
        resource,
        "request",
        request);
  }

  private static Decision refusal(String reason, String detail, AccessModel.FieldAccess fields) {
    return new Decision(false, new Decision.Grounds(reason, detail, null, fields));
  }
}
