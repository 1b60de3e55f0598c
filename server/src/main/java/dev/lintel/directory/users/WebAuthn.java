package dev.lintel.directory.users;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.webauthn4j.WebAuthnManager;
import com.webauthn4j.converter.AttestedCredentialDataConverter;
import com.webauthn4j.converter.util.ObjectConverter;
import com.webauthn4j.credential.CredentialRecordImpl;
import com.webauthn4j.data.AuthenticationData;
import com.webauthn4j.data.AuthenticationParameters;
import com.webauthn4j.data.RegistrationParameters;
import com.webauthn4j.data.client.Origin;
import com.webauthn4j.data.client.challenge.DefaultChallenge;
import com.webauthn4j.server.ServerProperty;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import java.net.URI;
import java.util.Base64;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;
import org.springframework.util.function.SingletonSupplier;

/**
 * The two ceremonies of Web Authentication, on webauthn4j. The relying party is the issuer's host.
 * The person must be verified by their device, so a passkey is two factors by itself.
 */
@Component
public final class WebAuthn {
  private static final Logger LOG = LoggerFactory.getLogger(WebAuthn.class);
  private static final Base64.Encoder BASE64URL = Base64.getUrlEncoder().withoutPadding();

  record Credential(String id, String data, long signCount) {}

  record Registered(Credential credential, boolean syncable) {}

  record Assertion(AuthenticationData data) {
    String id() {
      return BASE64URL.encodeToString(requireNonNull(data.getCredentialId()));
    }

    long signCount() {
      return requireNonNull(data.getAuthenticatorData()).getSignCount();
    }

    boolean isSyncable() {
      return requireNonNull(data.getAuthenticatorData()).isFlagBE();
    }
  }

  private final SingletonSupplier<WebAuthnManager> manager =
      SingletonSupplier.of(() -> WebAuthnManager.createNonStrictWebAuthnManager());
  private final SingletonSupplier<AttestedCredentialDataConverter> converter =
      SingletonSupplier.of(() -> new AttestedCredentialDataConverter(new ObjectConverter()));
  private final Settings settings;

  WebAuthn(Settings settings) {
    this.settings = settings;
  }

  public String relyingParty() {
    return URI.create(origin()).getHost();
  }

  /** The id under which a device keeps the account. */
  public static String userHandle(UUID userId) {
    return BASE64URL.encodeToString(userId.toString().getBytes(UTF_8));
  }

  Optional<Registered> register(String challenge, String response) {
    return attempt(
        () -> {
          var parameters = new RegistrationParameters(server(challenge), null, true, true);
          var data =
              requireNonNull(
                      manager
                          .obtain()
                          .verifyRegistrationResponseJSON(response, parameters)
                          .getAttestationObject())
                  .getAuthenticatorData();
          var credential = requireNonNull(data.getAttestedCredentialData());
          return new Registered(
              new Credential(
                  BASE64URL.encodeToString(credential.getCredentialId()),
                  BASE64URL.encodeToString(converter.obtain().convert(credential)),
                  data.getSignCount()),
              data.isFlagBE());
        });
  }

  Optional<Assertion> parse(String response) {
    return attempt(() -> new Assertion(manager.obtain().parseAuthenticationResponseJSON(response)))
        .filter(assertion -> assertion.data().getCredentialId() != null);
  }

  boolean verify(Assertion assertion, String challenge, Credential stored, UUID owner) {
    byte[] handle = assertion.data().getUserHandle();
    if (handle != null
        && handle.length > 0
        && !BASE64URL.encodeToString(handle).equals(userHandle(owner))) {
      return false;
    }
    var credential = converter.obtain().convert(Base64.getUrlDecoder().decode(stored.data()));
    var record =
        new CredentialRecordImpl(
            null, null, null, null, stored.signCount(), credential, null, null, null, null);
    return attempt(
            () ->
                manager
                    .obtain()
                    .verify(
                        assertion.data(),
                        new AuthenticationParameters(server(challenge), record, null, true, true)))
        .isPresent();
  }

  private ServerProperty server(String challenge) {
    return ServerProperty.builder()
        .origin(new Origin(origin()))
        .rpId(relyingParty())
        .challenge(new DefaultChallenge(challenge))
        .build();
  }

  private String origin() {
    return settings.get(Setting.ISSUER).origin();
  }

  /** For malformed input the library throws more kinds of exception than its own. */
  private static <T> Optional<T> attempt(Supplier<T> ceremony) {
    try {
      return Optional.of(ceremony.get());
    } catch (RuntimeException e) {
      LOG.debug("A passkey response was refused: {}", e.getClass().getSimpleName());
      return Optional.empty();
    }
  }
}
