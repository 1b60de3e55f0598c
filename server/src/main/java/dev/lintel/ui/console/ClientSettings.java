package dev.lintel.ui.console;

import dev.lintel.directory.clients.Client;
import java.util.List;

/** The form with a client's settings. */
final class ClientSettings {
  private ClientSettings() {}

  static Form form(ConsoleRequest console, String route) {
    return new Form(
        "Save",
        route,
        Field.text("client_name", "Name").required(),
        Field.text("client_uri", "Start page")
            .hint("Where someone with a stale sign-in page is sent."),
        Field.heading("Addresses"),
        Field.lines("redirect_uris", "Redirect addresses")
            .hint("One on each line. They must match exactly."),
        Field.lines("post_logout_redirect_uris", "Addresses after sign-out"),
        Field.text("backchannel_logout_uri", "Address for sign-out notices")
            .hint("It is called when a session ends (back-channel logout)."),
        Field.text("frontchannel_logout_uri", "Page to load at sign-out")
            .hint("The browser loads it in a hidden frame (front-channel logout)."),
        Field.lines("allowed_origins", "Further origins")
            .hint("Pages there may call Lintel, as those at the redirect addresses may."),
        Field.heading("Tokens"),
        Field.checks(
            "grant_types",
            "Grants",
            List.of(
                Field.Option.of(Client.AUTHORIZATION_CODE, "People sign in"),
                Field.Option.of(Client.REFRESH_TOKEN, "Refresh tokens"),
                Field.Option.of(Client.CLIENT_CREDENTIALS, "Acts for itself"),
                Field.Option.of(Client.DEVICE_CODE, "Devices without a browser"),
                Field.Option.of(Client.TOKEN_EXCHANGE, "Token exchange"),
                Field.Option.of(Client.JWT_BEARER, "Vouches for people (JWT bearer)"))),
        Field.text("scope", "Scopes").hint("Separated by spaces."),
        Field.lines("audience", "Audience").hint("The APIs that its access tokens are meant for."),
        Field.select(
                "access_token_typ",
                "Type of its access tokens",
                Field.Option.plain("at+jwt", "JWT"))
            .hint(
                "JWT is for an API that refuses at+jwt, as Spring's do by default. That API must check the audience."),
        Field.duration("access_token_ttl", "Life of an access token")
            .hint("Such as 15m. Empty for the installation's."),
        Field.duration("refresh_token_idle", "Life of an unused refresh token"),
        Field.duration("refresh_token_ttl", "Life of refresh tokens in all"),
        Field.flag("minimal_id_token", "Minimal ID token and UserInfo")
            .hint(
                "They then hold no tenant, roles or other claims that the app has not asked for."),
        Field.json("token_claims", "Own claims")
            .hint(
                "A list such as [{\"name\": \"tier\", \"value\": \"tenant.attributes.tier\"}]. Each value is CEL over user, membership, tenant, client and signin."),
        Field.heading("Signing in"),
        Choices.loginMethods(console),
        Field.flag("require_second_factor", "Demand a second factor"),
        Field.flag("require_consent", "Ask people for consent")
            .hint("For an app that is not your own."),
        Field.flag("tenant_required", "Only for members of a tenant"),
        Field.flag("require_activation", "Only with an access code"),
        Field.text("tenant", "Only this tenant").hint("Its slug."),
        Field.heading("Safeguards"),
        Field.select(
            "token_endpoint_auth_method",
            "Proves itself with",
            Field.Option.plain(Client.AUTH_METHODS.toArray(String[]::new))),
        Field.text("jwks_uri", "Address of its key set"),
        Field.flag("require_pkce", "Demand PKCE")
            .hint("Turn it off only for an app that has a secret, and whose library has no PKCE."),
        Field.flag("dpop_bound_access_tokens", "Demand DPoP")
            .hint("Its tokens are then of no use without the device's key."),
        Field.flag("require_dpop_nonce", "Demand a nonce in DPoP proofs")
            .hint("Proofs cannot then be made in advance. The app's library must support it."),
        Field.flag("require_pushed_authorization_requests", "Demand pushed requests"),
        Field.heading("Its own rights"),
        Field.lines("roles", "Roles").hint("For a service that acts for itself."),
        Choices.platformRole(),
        Field.flag("introspect_any", "May introspect every token").hint("For a gateway."),
        Field.text("request_limit", "Requests a minute"));
  }
}
