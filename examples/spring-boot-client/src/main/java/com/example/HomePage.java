package com.example;

import static org.springframework.web.util.HtmlUtils.htmlEscape;

import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.security.oauth2.client.OAuth2AuthorizedClient;
import org.springframework.security.oauth2.client.annotation.RegisteredOAuth2AuthorizedClient;
import org.springframework.security.oauth2.core.oidc.user.OidcUser;
import org.springframework.security.web.csrf.CsrfToken;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Shows who is signed in. */
@RestController
class HomePage {
  /** Spring refreshes the tokens of {@code lintel} when they have less than a minute left. */
  @GetMapping(path = "/", produces = "text/html")
  String show(
      @AuthenticationPrincipal OidcUser person,
      @RegisteredOAuth2AuthorizedClient("lintel") OAuth2AuthorizedClient lintel,
      CsrfToken csrf) {
    return """
    <!doctype html>
    <title>Spring Boot example</title>
    <p id="person">Signed in as %s (%s).</p>
    <p>The access token expires at %s.</p>
    <form method="post" action="/logout">
      <input type="hidden" name="_csrf" value="%s">
      <button id="sign-out">Sign out</button>
    </form>
    """
        .formatted(
            htmlEscape(String.valueOf(person.getFullName())),
            htmlEscape(String.valueOf(person.getEmail())),
            lintel.getAccessToken().getExpiresAt(),
            csrf.getToken());
  }
}
