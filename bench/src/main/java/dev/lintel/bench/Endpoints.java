package dev.lintel.bench;

import java.io.IOException;
import java.net.URI;
import java.util.Map;

/** The addresses that a provider publishes. */
record Endpoints(URI authorization, URI token, URI introspection, URI revocation, URI keySet) {
  static Endpoints discover(URI issuer) throws IOException {
    try (Connection http = new Connection(issuer)) {
      Reply metadata = http.get(URI.create(issuer + "/.well-known/openid-configuration"), Map.of());
      Reply.Members members = metadata.json();
      return new Endpoints(
          URI.create(members.text("authorization_endpoint")),
          URI.create(members.text("token_endpoint")),
          URI.create(members.text("introspection_endpoint")),
          URI.create(members.text("revocation_endpoint")),
          URI.create(members.text("jwks_uri")));
    }
  }
}
