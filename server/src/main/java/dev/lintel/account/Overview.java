package dev.lintel.account;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.accounts.Account;
import dev.lintel.accounts.Attribute;
import dev.lintel.accounts.Attributes;
import dev.lintel.accounts.Authenticators;
import dev.lintel.accounts.Details;
import dev.lintel.accounts.Identities;
import dev.lintel.accounts.Passkeys;
import dev.lintel.accounts.Passwords;
import dev.lintel.accounts.Person;
import dev.lintel.clients.Client;
import dev.lintel.clients.Clients;
import dev.lintel.members.Membership;
import dev.lintel.members.Memberships;
import dev.lintel.members.Profile;
import dev.lintel.messaging.Outbox;
import dev.lintel.messaging.SmsRules;
import dev.lintel.providers.Provider;
import dev.lintel.providers.Providers;
import dev.lintel.sessions.SignedIn;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** A person's own account, as the pages, the API and the export all tell it. */
@Component
final class Overview {
  public record Me(
      UUID id,
      @Nullable String email,
      boolean emailVerified,
      @Nullable String username,
      @Nullable String phoneNumber,
      boolean phoneNumberVerified,
      @JsonUnwrapped Details details,
      Map<String, Object> attributes,
      Credentials credentials,
      List<Place> tenants) {}

  public record Credentials(
      boolean password,
      boolean authenticator,
      int recoveryCodesLeft,
      List<Passkeys.Passkey> passkeys,
      List<Identities.Link> identities) {}

  public record Place(
      UUID id,
      String slug,
      String name,
      List<String> roles,
      List<Membership.Inherited> inherited,
      List<Profile> profiles) {}

  public record App(String clientId, String clientName, List<String> scopes) {}

  private final Passwords passwords;
  private final Authenticators authenticators;
  private final Passkeys passkeys;
  private final Attributes attributes;
  private final Memberships memberships;
  private final SignedIn signedIn;
  private final Clients clients;
  private final Outbox outbox;
  private final SmsRules sms;
  private final Identities identities;
  private final Providers providers;

  Overview(
      Passwords passwords,
      Authenticators authenticators,
      Passkeys passkeys,
      Attributes attributes,
      Memberships memberships,
      SignedIn signedIn,
      Clients clients,
      Outbox outbox,
      SmsRules sms,
      Identities identities,
      Providers providers) {
    this.providers = providers;
    this.identities = identities;
    this.passwords = passwords;
    this.authenticators = authenticators;
    this.passkeys = passkeys;
    this.attributes = attributes;
    this.memberships = memberships;
    this.signedIn = signedIn;
    this.clients = clients;
    this.outbox = outbox;
    this.sms = sms;
  }

  Me me(Account account) {
    UUID id = account.id();
    Person person = account.person();
    return new Me(
        id,
        person.email(),
        person.emailVerified(),
        person.username(),
        person.phoneNumber(),
        person.phoneNumberVerified(),
        person.details(),
        attributes.shown(id),
        credentials(id),
        memberships.activeFor(id, null).stream()
            .map(
                member ->
                    new Place(
                        member.tenant().id(),
                        member.tenant().slug(),
                        member.tenant().name(),
                        member.roles(),
                        member.inherited(),
                        member.profiles()))
            .toList());
  }

  Credentials credentials(UUID id) {
    return new Credentials(
        passwords.isSet(id),
        authenticators.isSetUp(id),
        authenticators.recoveryCodesLeft(id),
        passkeys.of(id),
        identities.of(id));
  }

  List<App> apps(UUID userId) {
    return signedIn.apps(userId).stream()
        .map(
            app ->
                new App(
                    app.clientId(),
                    clients.find(app.clientId()).map(Client::clientName).orElse(app.clientId()),
                    app.scopes()))
        .toList();
  }

  /** Those that any sign-in page would offer them. */
  List<Provider> linkable(UUID userId) {
    if (providers.active().isEmpty()) {
      return List.of();
    }
    List<String> tenants =
        memberships.activeFor(userId, null).stream()
            .map(membership -> membership.tenant().slug())
            .toList();
    return providers.active().stream()
        .filter(
            provider ->
                provider.tenants().isEmpty()
                    ? provider.showButton()
                    : tenants.stream().anyMatch(provider::serves))
        .toList();
  }

  List<Attribute> declared() {
    return attributes.declared();
  }

  /** Those of "email" and "phone" to which a code can be sent. */
  List<String> changeableContacts() {
    return Stream.of("email", "phone")
        .filter(kind -> kind.equals("email") ? outbox.isAvailable() : sms.isAvailable())
        .toList();
  }
}
