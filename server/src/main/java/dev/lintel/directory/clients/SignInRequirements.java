package dev.lintel.directory.clients;

import dev.lintel.base.input.Fields;

/** What a sign-in to a client must include. */
public record SignInRequirements(
    boolean requireConsent,
    boolean requirePkce,
    boolean tenantRequired,
    boolean requireActivation) {
  static final SignInRequirements DEFAULT = new SignInRequirements(false, true, false, false);

  static SignInRequirements read(Fields fields) {
    return new SignInRequirements(
        fields.flag("require_consent", false),
        fields.flag("require_pkce", true),
        fields.flag("tenant_required", false),
        fields.flag("require_activation", false));
  }
}
