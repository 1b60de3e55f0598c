package dev.lintel.federation.github;

import static java.util.Objects.requireNonNull;

import dev.lintel.base.config.Issuer;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Urls;
import dev.lintel.base.outbound.Outbound;
import dev.lintel.directory.users.Identity;
import dev.lintel.federation.connections.Assertion;
import dev.lintel.federation.connections.Mapping;
import dev.lintel.federation.connections.OpenId;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.connections.ProviderCalls;
import dev.lintel.federation.connections.ProviderKind;
import dev.lintel.federation.connections.ProviderType;
import dev.lintel.federation.connections.Providers;
import dev.lintel.federation.connections.UpstreamFailure;
import dev.lintel.federation.connections.UpstreamRequest;
import java.net.URI;
import java.util.List;
import java.util.Map;
import org.springframework.stereotype.Service;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/** Signs someone in at GitHub, which has no ID tokens. Its API says who they are. */
@Service
final class GitHub implements ProviderKind {
  private final Providers providers;
  private final Outbound outbound;
  private final Issuer issuer;

  GitHub(Providers providers, Outbound outbound, Issuer issuer) {
    this.providers = providers;
    this.outbound = outbound;
    this.issuer = issuer;
  }

  @Override
  public boolean speaksTo(Provider provider) {
    return provider.is(ProviderType.GITHUB);
  }

  /** GitHub cannot be made to ask for the password. Its account chooser is the nearest thing. */
  @Override
  public String begin(Provider provider, UpstreamRequest upstreamRequest, String state) {
    OpenId entry = requireNonNull(provider.openId());
    Map<String, String> parameters =
        upstreamRequest.parameters(
            provider, entry.clientId(), issuer.resolve(provider.callbackRoute()), state);
    parameters.remove("nonce");
    if (upstreamRequest.options().selectAccount() || upstreamRequest.options().needsFreshProof()) {
      parameters.put("prompt", "select_account");
    }
    return Urls.withQuery(entry.issuer() + "/authorize", parameters);
  }

  @Override
  public Assertion finish(
      Provider provider, UpstreamRequest upstreamRequest, Map<String, String> callback) {
    OpenId entry = requireNonNull(provider.openId());
    ProviderCalls calls = ProviderCalls.to(provider, outbound, null);
    Map<String, String> form =
        upstreamRequest.redemption(
            UpstreamRequest.code(callback, entry.issuer(), false),
            issuer.resolve(provider.callbackRoute()));
    form.put("client_id", entry.clientId());
    form.put("client_secret", providers.secret(provider).value());
    Outbound.Answer answer =
        calls.post(entry.issuer() + "/access_token", Map.of("Accept", "application/json"), form);
    JsonNode tokens =
        ProviderCalls.json(
            "The token response", ProviderCalls.require(200, "The token endpoint", answer).text());
    if (tokens.has("error")) { // Its refusals have the status 200.
      throw UpstreamFailure.unexpected("The token endpoint", answer);
    }

    String api = api(entry.issuer());
    JsonNode user =
        ProviderCalls.json("The user", calls.getWithToken("The API", api + "/user", tokens).text());
    // A login can be given up, and taken by someone else.
    if (!user.path("id").isIntegralNumber()) {
      throw UpstreamFailure.wrong("The user has no id");
    }
    JsonNode address = primaryAddress(calls, api, tokens);
    Mapping mapping =
        new Mapping(
            provider,
            Json.tree(user)
                .put("picture", user.path("avatar_url").stringValue(""))
                .put("email", address.path("email").stringValue(""))
                .put("email_verified", address.path("verified").booleanValue(false)));
    return new Assertion(
        new Identity(
            provider.key(),
            entry.issuer(),
            user.path("id").asString(),
            mapping.email().orElse(null)),
        mapping,
        mapping.email().isPresent() && mapping.saysEmailIsVerified()
            ? Assertion.Address.ASSERTED
            : Assertion.Address.UNVERIFIED,
        null,
        List.of("fed"),
        false);
  }

  /** The profile has only a public address, and does not say whether it is verified. */
  private static JsonNode primaryAddress(ProviderCalls calls, String api, JsonNode tokens) {
    try {
      return Json.MAPPER
          .readTree(calls.getWithToken("The API", api + "/user/emails?per_page=100", tokens).text())
          .valueStream()
          .filter(address -> address.path("primary").booleanValue(false))
          .findFirst()
          .orElse(MissingNode.getInstance());
    } catch (JacksonException e) {
      throw UpstreamFailure.wrong("The list of addresses is not JSON");
    } catch (UpstreamFailure failure) {
      if (failure.isOutage()) {
        throw failure;
      }
      return MissingNode.getInstance(); // The app has no right to read addresses.
    }
  }

  /** GitHub's own hosts have the API on a host beside them, and an Enterprise Server on a path. */
  static String api(String issuer) {
    URI site = URI.create(issuer.replaceFirst("/login/oauth$", ""));
    return site.getHost().equals("github.com") || site.getHost().endsWith(".ghe.com")
        ? "https://api." + site.getHost()
        : site + "/api/v3";
  }
}
