package dev.lintel.federation.connections;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Json;
import dev.lintel.directory.users.Names;
import java.text.ParseException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What an entry of type gesundheitsid has beyond the common keys.
 *
 * @param environment TU, RU or PU; it gives the master and its key unless those are given
 * @param assurance substantial, high (which consent to substantial also meets) or high-only
 * @param guests refuse, or match by the insurance number
 * @param insurerChange match by the insurance number, or sign-in; null from an earlier release
 * @param appRedirectUri the app link that an insurer's app returns to
 */
public record Federation(
    @Nullable String environment,
    @Nullable String federationMaster,
    @Nullable String federationMasterKeys,
    String organizationName,
    String clientName,
    List<String> contacts,
    List<String> keywords,
    String assurance,
    String guests,
    @Nullable String insurerChange,
    @Nullable String appRedirectUri)
    implements ProviderSettings {

  public Federation {
    insurerChange = requireNonNullElse(insurerChange, "match");
  }

  private record Master(String url, String x, String y) {}

  private static final Map<String, Master> MASTERS =
      Map.of(
          "TU",
              new Master(
                  "https://app-test.federationmaster.de",
                  "V8ObgUkjfXonW7XJ4KlPklkB9JiFmN-YlDgWNyqEmHs",
                  "ZCV0a2b60P6Ayl8FPqXhSvRIvuKH6zKULksthEtZoGs"),
          "RU",
              new Master(
                  "https://app-ref.federationmaster.de",
                  "cdIR8dLbqaGrzfgyu365KM5s00zjFq8DFaUFqBvrWLs",
                  "XVp1ySJ2kjEInpjTZy0wD59afEXELpck0fk7vrMWrbw"),
          "PU",
              new Master(
                  "https://app.federationmaster.de",
                  "aaxgIv7_eqkDjlwkmduxUthg0eF6aK549sIvzM2nb5I",
                  "hg5uKlgltaMBpL57Huhf8Sl4xYf1P5gRfXL-zd_Vbp0"));

  /** A_23034-02. */
  private static final Function<String, String> NAME =
      Formats.line(128)
          .andThen(
              Formats.matching(
                  "[à-üÀ-Üß\\w \\-.+*/]+",
                  "may have only letters, digits, spaces and - . + * / _"));

  static Federation read(Fields fields) {
    if (fields.has("environment") == fields.has("federation_master")) {
      fields.reject("environment", "(TU, RU or PU) or federation_master is needed, and not both");
    } else if (fields.has("federation_master") && !fields.has("federation_master_keys")) {
      fields.reject("federation_master_keys", "is needed for a federation_master");
    }
    if (!fields.has("contacts")) {
      fields.reject("contacts", "is missing; gematik asks for the address of your support");
    }
    String organization = fields.required("organization_name", NAME);
    return new Federation(
        fields.optional("environment", Formats.oneOf(List.of("TU", "RU", "PU"))).orElse(null),
        fields.optional("federation_master", OpenId::issuer).orElse(null),
        fields.optional("federation_master_keys", text -> keySet(text).toString()).orElse(null),
        organization,
        fields.optional("client_name", NAME).orElse(organization),
        fields.list("contacts", Names::storedEmail),
        fields.has("keywords")
            ? fields.list("keywords", Formats.NAME)
            : List.of("product_type:Lintel", "product_type_version:1"),
        fields
            .optional("assurance", Formats.oneOf(List.of("high", "high-only", "substantial")))
            .orElse("high"),
        fields.optional("guests", Formats.oneOf(List.of("refuse", "match"))).orElse("refuse"),
        fields
            .optional("insurer_change", Formats.oneOf(List.of("match", "sign-in")))
            .orElse("match"),
        fields.optional("app_redirect_uri", OpenId::issuer).orElse(null));
  }

  @Override
  public String url() {
    return masterUrl();
  }

  @Override
  public Optional<String> soleIssuer() {
    return Optional.empty();
  }

  @Override
  public boolean gesundheitsid() {
    return true;
  }

  @Override
  public boolean hasInsurers() {
    return true;
  }

  @Override
  public boolean matchesGuests() {
    return guests.equals("match");
  }

  /** Whether the insurance number may open an account that has no way in but a former insurer. */
  public boolean matchesAfterInsurerChange() {
    return "match".equals(insurerChange);
  }

  public String masterUrl() {
    return federationMaster != null ? federationMaster : builtIn().url();
  }

  /** Pinned: they are never taken from the master itself (A_23046). */
  public JWKSet masterKeys() {
    return keySet(
        federationMasterKeys != null
            ? federationMasterKeys
            : Json.write(
                Map.of(
                    "keys",
                    List.of(
                        Map.of(
                            "kty",
                            "EC",
                            "crv",
                            "P-256",
                            "kid",
                            "puk_fedmaster_sig",
                            "x",
                            builtIn().x(),
                            "y",
                            builtIn().y())))));
  }

  private Master builtIn() {
    return requireNonNull(MASTERS.get(requireNonNull(environment)));
  }

  private static JWKSet keySet(String json) {
    String rule = "must be a JSON Web Key Set of P-256 keys, as one text";
    try {
      JWKSet keys = JWKSet.parse(json).toPublicJWKSet();
      if (keys.isEmpty() || !keys.getKeys().stream().allMatch(ECKey.class::isInstance)) {
        throw new IllegalArgumentException(rule);
      }
      return keys;
    } catch (ParseException | RuntimeException e) {
      throw new IllegalArgumentException(rule, e);
    }
  }
}
