package dev.lintel.ui.console;

import java.util.List;

/** A value of a provider's {@code type}, and the fields that only it has. */
record ProviderFields(String key, String label, List<Field> fields) {
  private static final String KEPT =
      "It is never shown. Leave it empty to keep the one that there is.";

  static ProviderFields of(String key) {
    List<ProviderFields> types = all();
    return types.stream().filter(type -> type.key().equals(key)).findFirst().orElse(types.get(0));
  }

  /** The first is the default. Made anew for each page, because a field can be changed. */
  static List<ProviderFields> all() {
    return List.of(
        new ProviderFields(
            "oidc",
            "OpenID Connect",
            List.of(
                Field.text("issuer", "Issuer").required().hint("Such as https://id.corp.example."),
                clientId(),
                authentication(),
                secret(),
                privateKey("As PEM or as a JWK."),
                Field.text("key_id", "Key id")
                    .hint("Only if the provider has given the key an id of its own."),
                Field.heading("What it may say"),
                domains(),
                trustEmail(),
                Field.lines("two_factor_acr_values", "Its acr values that mean two factors"),
                trustMfa())),
        new ProviderFields(
            "google",
            "Google",
            List.of(
                clientId(),
                secret(),
                domains(),
                Field.lines("hosted_domains", "Only these Workspace domains"),
                Field.lines("native_client_ids", "Client ids of your mobile apps"))),
        new ProviderFields(
            "microsoft",
            "Microsoft",
            List.of(
                Field.text("issuer", "Issuer")
                    .required()
                    .hint(
                        "https://login.microsoftonline.com/<directory id>/v2.0. For anyone's directory, write organizations or common in place of the id."),
                clientId(),
                authentication(),
                secret(),
                privateKey("The key and then its certificate, both as PEM."),
                Field.heading("What it may say"),
                Field.lines("directories", "Only these directories")
                    .hint("Their ids, for organizations or common."),
                domains(),
                trustEmail(),
                trustMfa().preset("on"))),
        new ProviderFields(
            "apple",
            "Apple",
            List.of(
                Field.text("client_id", "Services ID").required(),
                Field.text("team_id", "Team ID").required(),
                Field.text("key_id", "Key ID").required(),
                privateKey("The text of the .p8 file."))),
        new ProviderFields(
            "github",
            "GitHub",
            List.of(
                Field.text("issuer", "Issuer")
                    .hint("Empty for github.com, or https://<your server>/login/oauth."),
                clientId(),
                secret())),
        new ProviderFields(
            "gesundheitsid",
            "GesundheitsID",
            List.of(
                Field.select(
                    "environment",
                    "Environment",
                    List.of(
                        Field.Option.of("TU", "TU: test"),
                        Field.Option.of("RU", "RU: reference"),
                        Field.Option.of("PU", "PU: production"))),
                Field.secret("x_authorization", "X-Authorization for gematik's test provider")
                    .hint(
                        "For TU and RU. It is never shown. Leave it empty to keep the one that there is."),
                Field.text("organization_name", "Your organisation").required(),
                Field.lines("contacts", "Addresses of your support").required(),
                Field.select(
                    "assurance",
                    "Assurance",
                    Field.Option.plain("high", "high-only", "substantial")),
                Field.select(
                    "insurer_change",
                    "After a change of insurer",
                    List.of(
                        Field.Option.of(
                            "match", "The insurance number opens an account with no other way in"),
                        Field.Option.of(
                            "sign-in", "The person must always sign in to the account"))))));
  }

  private static Field clientId() {
    return Field.text("client_id", "Client id")
        .required()
        .hint("The one that the provider has given Lintel.");
  }

  private static Field authentication() {
    return Field.select(
        "token_endpoint_auth_method",
        "Lintel authenticates with",
        List.of(
            Field.Option.of("", "A client secret"),
            Field.Option.of("private_key_jwt", "A private key")));
  }

  private static Field secret() {
    return Field.secret("client_secret", "Client secret").hint(KEPT);
  }

  private static Field privateKey(String form) {
    return Field.secret("private_key", "Private key").hint(form + " " + KEPT);
  }

  private static Field domains() {
    return Field.lines("authoritative_domains", "Domains that it speaks for")
        .hint("An address there that it has verified opens the account with that address.");
  }

  private static Field trustEmail() {
    return Field.flag(
            "trust_email",
            "Trust addresses in those domains when it does not say whether they are verified")
        .hint("For Entra ID and ADFS. Only if people cannot choose their own address there.");
  }

  private static Field trustMfa() {
    return Field.flag("trust_mfa", "Count a sign-in as two factors when its amr has mfa");
  }
}
