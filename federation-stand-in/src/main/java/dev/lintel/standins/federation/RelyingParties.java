package dev.lintel.standins.federation;

import java.security.cert.X509Certificate;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The relying parties that one insurer has met, and how it authenticates them. */
final class RelyingParties {
  private final Profile profile;
  private final Master master;
  private final Conditions conditions;
  private final Map<String, RelyingParty> known = new ConcurrentHashMap<>();

  RelyingParties(Profile profile, Master master, Conditions conditions) {
    this.profile = profile;
    this.master = master;
    this.conditions = conditions;
  }

  /** A_22991, A_22654: the handshake's certificate must be published and valid. */
  RelyingParty authenticate(Request request) {
    String id = request.required("client_id");
    Registration registration =
        master
            .registration(id)
            .orElseThrow(() -> profile.unregistered(id + " is not registered at the master"));
    X509Certificate certificate = request.certificate();
    if (certificate == null) {
      throw Refusal.invalidClient("no client certificate was presented");
    }
    if (request.optional("client_secret").isPresent()
        || request.optional("client_assertion").isPresent()) {
      throw Refusal.invalidClient("only the certificate may authenticate a client");
    }
    RelyingParty party = known.get(id);
    if (party == null) {
      party = RelyingParty.resolve(registration, master.url(), conditions);
      known.put(id, party);
      if (!conditions.on(Switch.NO_FIRST_401)) {
        throw Refusal.invalidClient(
            "first contact: registered automatically, so repeat the request (A_23500)");
      }
    }
    if (!stillApplies(party, registration)
        || !conditions.now().isBefore(party.expires())
        || !party.publishes(certificate)) {
      party = refetch(party, registration);
    }
    if (!party.publishes(certificate)) {
      throw Refusal.invalidClient("the client certificate is not published in the statement");
    }
    if (!Certificates.isValid(certificate, conditions.now())) {
      throw Refusal.invalidClient("the client certificate is expired or not yet valid");
    }
    return party;
  }

  void forget() {
    known.clear();
  }

  private RelyingParty refetch(RelyingParty previous, Registration registration) {
    RelyingParty next = RelyingParty.resolve(registration, master.url(), conditions);
    if (stillApplies(previous, registration)) {
      KeyRules.checkSuccession(previous.signer(), next.signer(), conditions.now());
    }
    known.put(next.id(), next);
    return next;
  }

  /** A new registration, or a test that turns the clock back, voids what was learnt before. */
  private boolean stillApplies(RelyingParty party, Registration registration) {
    return party.registration().equals(registration)
        && !party.fetched().isAfter(conditions.now().plus(Statements.SKEW));
  }
}
