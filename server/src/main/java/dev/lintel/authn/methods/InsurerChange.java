package dev.lintel.authn.methods;

import static java.util.Objects.requireNonNull;

import dev.lintel.authn.flow.Flow;
import dev.lintel.authn.steps.CredentialsStep;
import dev.lintel.base.input.Json;
import dev.lintel.base.telemetry.Origin;
import dev.lintel.directory.users.Identity;
import dev.lintel.federation.connections.Assertion;
import dev.lintel.federation.connections.Mapping;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.connections.UpstreamRequest;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/**
 * A sign-in at an insurer that waits, sealed in the flow, for the person to choose between the
 * account with their insurance number and a new one.
 *
 * @param reference the trace id of the audit record that names the account
 */
record InsurerChange(
    Identity identity,
    JsonNode claims,
    Instant authTime,
    List<String> amr,
    UpstreamRequest upstreamRequest,
    String reference,
    Instant until) {
  /** Its key among a flow's answers. */
  private static final String NAME = "insurer change";

  /** As long as an idle session after GesundheitsID lasts (A_23204). */
  private static final Duration LIFETIME = Duration.ofMinutes(10);

  static InsurerChange of(Assertion assertion, UpstreamRequest upstreamRequest, Instant now) {
    return new InsurerChange(
        assertion.identity(),
        assertion.mapping().claims(),
        requireNonNull(assertion.authTime()),
        assertion.amr(),
        upstreamRequest,
        requireNonNull(Origin.current().traceId()),
        now.plus(LIFETIME));
  }

  static Optional<InsurerChange> in(Flow flow) {
    return Optional.ofNullable(flow.answers().get(NAME))
        .map(json -> Json.MAPPER.readValue(json, InsurerChange.class));
  }

  static Flow removedFrom(Flow flow) {
    return flow.without(NAME);
  }

  /** Any other page that gets this flow asks for a sign-in, and does not go on with a session. */
  Flow addedTo(Flow flow) {
    return flow.answered(NAME, Json.write(this))
        .answered(CredentialsStep.NAME, CredentialsStep.OTHER_ACCOUNT);
  }

  Assertion assertion(Provider provider) {
    return new Assertion(
        identity,
        new Mapping(provider, claims),
        Assertion.Address.UNVERIFIED,
        authTime,
        amr,
        false);
  }

  /** False if the insurer used single sign-on. */
  boolean personWasAsked() {
    return !authTime.plus(LIFETIME.multipliedBy(2)).isBefore(until);
  }

  /** The key under which it is spent. */
  String once() {
    return NAME + " " + upstreamRequest.nonce();
  }

  @Override
  public String toString() {
    return "InsurerChange";
  }
}
