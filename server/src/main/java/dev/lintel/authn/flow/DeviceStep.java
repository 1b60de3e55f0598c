package dev.lintel.authn.flow;

import dev.lintel.base.web.Page;

/**
 * Is this the device in front of you? Always asked, since anyone can pass a code on (RFC 8628 5.4).
 */
final class DeviceStep implements Step {
  static final String NAME = "device";

  @Override
  public Verdict check(Visit visit) {
    if (visit.device().isEmpty() || visit.hasAllowed(NAME)) {
      return new Verdict.Pass(visit);
    }
    return "deny".equals(visit.answer(NAME))
        ? Verdict.deny("The person did not allow the device.")
        : new Verdict.Ask(
            Page.of("device")
                .with("code", visit.device().get().userCode())
                .with("scopes", visit.wishes().scopes())
                .with("membership", visit.membership())
                .with("profile", visit.profile()),
            "interaction_required");
  }
}
