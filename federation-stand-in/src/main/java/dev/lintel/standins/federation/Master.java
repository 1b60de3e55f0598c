package dev.lintel.standins.federation;

import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.KeyUse;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** The trust anchor: it lists the insurers and vouches for every member's statement key. */
final class Master {
  private static final String PATH = "/master";
  private static final String FETCH = "/federation/fetch";
  private static final String LIST = "/federation/listidps";

  private record Member(Site site, JWKSet keys) {}

  private final String url;
  private final Conditions conditions;
  private final SigningKey key = SigningKey.generate("puk_fedmaster_sig");
  private final SigningKey impostor = key.impostor();
  private final List<Member> insurers = new CopyOnWriteArrayList<>();
  private final Map<String, Registration> registrations = new ConcurrentHashMap<>();

  Master(String httpUrl, Conditions conditions, Routes routes) {
    this.url = httpUrl + PATH;
    this.conditions = conditions;
    routes.get(
        PATH + Statements.WELL_KNOWN,
        conditions.unless(Switch.MASTER_DOWN, request -> statement()));
    routes.get(PATH + LIST, conditions.unless(Switch.MASTER_DOWN, request -> list()));
    routes.get(PATH + FETCH, conditions.unless(Switch.MASTER_DOWN, this::fetch));
  }

  String url() {
    return url;
  }

  JWKSet publicKeys() {
    return key.publicKeys();
  }

  void admit(Site insurer, JWKSet statementKeys) {
    insurers.add(new Member(insurer, statementKeys));
  }

  String firstInsurer() {
    return insurers.get(0).site().issuer();
  }

  void register(Registration registration) {
    registrations.put(registration.entityUrl(), registration);
  }

  Optional<Registration> registration(String entityUrl) {
    return Optional.ofNullable(registrations.get(entityUrl));
  }

  private Reply statement() {
    SigningKey signer = signer();
    Map<String, Object> claims = Statements.about(url, signer.publicKeys(), url, conditions);
    var endpoints =
        Map.of("federation_fetch_endpoint", url + FETCH, "idp_list_endpoint", url + LIST);
    claims.put("metadata", Map.of("federation_entity", endpoints));
    return Reply.signed(signer, Statements.TYPE, claims);
  }

  private Reply list() {
    List<Map<String, Object>> rows = new ArrayList<>();
    for (Member insurer : listed()) {
      Map<String, Object> row = new LinkedHashMap<>(insurer.site().profile().listing());
      row.put("iss", insurer.site().issuer());
      row.put("organization_name", insurer.site().name());
      rows.add(row);
    }
    // In the middle, so that a reader that stops at it loses an insurer.
    rows.add(
        1, Map.of("organization_name", "Demo row without an issuer", "user_type_supported", "IP"));
    Map<String, Object> claims = Statements.issuedBy(url, conditions);
    claims.put("idp_entity", rows);
    return Reply.signed(signer(), "idp-list+jwt", claims);
  }

  private Reply fetch(Request request) {
    if (!request.required("iss").equals(url)) {
      throw Refusal.invalidRequest("iss must be " + url);
    }
    String subject = request.required("sub");
    for (Member insurer : listed()) {
      if (insurer.site().issuer().equals(subject)) {
        return Reply.signed(
            signer(),
            Statements.TYPE,
            Statements.about(subject, vouched(insurer), url, conditions));
      }
    }
    Registration party =
        registration(subject)
            .orElseThrow(() -> new Refusal(404, "not_found", subject + " is no member"));
    Map<String, Object> claims =
        Statements.about(subject, party.statementKeys().get(), url, conditions);
    claims.put("scope", String.join(" ", party.scopes()));
    claims.put("redirect_uris", party.redirectUris());
    return Reply.signed(signer(), Statements.TYPE, claims);
  }

  private JWKSet vouched(Member insurer) {
    if (!conditions.on(Switch.OTHER_KEY_USE)) {
      return insurer.keys();
    }
    ECKey registered = insurer.keys().getKeys().get(0).toECKey();
    return new JWKSet(new ECKey.Builder(registered).keyUse(new KeyUse("signature")).build());
  }

  private List<Member> listed() {
    return insurers.stream().skip(conditions.on(Switch.DELISTED) ? 1 : 0).toList();
  }

  private SigningKey signer() {
    return conditions.on(Switch.WRONG_MASTER_KEY) ? impostor : key;
  }
}
