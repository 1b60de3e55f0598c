package dev.lintel.ui.home;

import dev.lintel.base.config.Issuer;
import dev.lintel.base.input.Secret;
import dev.lintel.provisioning.manifest.Manifest;
import java.util.Map;

/**
 * A small single-page client that runs the flow and shows the tokens. Only {@code dev} has it.
 *
 * @param demoPeople names and passwords to show on the page
 */
public record Playground(Issuer issuer, Map<String, Secret> demoPeople) {
  static final String CLIENT_ID = "lintel-playground";
  static final String SCOPE = "openid profile email permissions";

  /** Its registration, which follows the issuer wherever that moves. */
  public Manifest manifest() {
    String text =
        """
        clients:
          - client_id: %s
            client_name: Playground
            client_uri: ${HOME}
            token_endpoint_auth_method: none
            grant_types: [authorization_code, refresh_token]
            redirect_uris: ${HOME}
            post_logout_redirect_uris: ${HOME}
            scope: %s
        """
            .formatted(CLIENT_ID, SCOPE);
    return Manifest.parse("playground", text, Map.of("HOME", issuer.resolve("/")));
  }
}
