package dev.lintel.standins.federation;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Where an insurer is: browsers and documents use one server, mutual TLS the other. */
record Site(Profile profile, String httpUrl, String httpsUrl, @Nullable String xAuthorization) {
  static final String KEYS = "/signed-keys";
  static final String AUTHORIZE = "/authorize";
  static final String PAR = "/par";
  static final String TOKEN = "/token";

  String name() {
    return profile.displayName;
  }

  String issuer() {
    return httpUrl + path("");
  }

  String backChannel(String endpoint) {
    return httpsUrl + path(endpoint);
  }

  String path(String endpoint) {
    return "/insurers/" + profile.name().toLowerCase(Locale.ROOT) + endpoint;
  }
}
