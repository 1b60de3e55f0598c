package dev.lintel.ui.selfservice;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.authn.sessions.SignedIn;
import dev.lintel.authn.steps.ConfinedAccounts;
import dev.lintel.base.api.Confinement;
import dev.lintel.base.input.Formats;
import dev.lintel.base.messaging.Outbox;
import dev.lintel.base.messaging.SmsRules;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.directory.members.Membership;
import dev.lintel.directory.members.Memberships;
import dev.lintel.directory.members.Profile;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Attribute;
import dev.lintel.directory.users.Attributes;
import dev.lintel.directory.users.Authenticators;
import dev.lintel.directory.users.Details;
import dev.lintel.directory.users.Identities;
import dev.lintel.directory.users.Passkeys;
import dev.lintel.directory.users.Passwords;
import dev.lintel.directory.users.Person;
import dev.lintel.directory.users.RecoveryCodes;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.connections.Providers;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** A person's own account, as the pages, the API and the export all tell it. */
@Component
final class Overview {
  /** A confined session gets neither the addresses nor the credentials. */
  public record Me(
      UUID id,
      @Nullable String email,
      @Nullable Boolean emailVerified,
      @Nullable String username,
      @Nullable String phoneNumber,
      @Nullable Boolean phoneNumberVerified,
      @JsonUnwrapped Details details,
      Map<String, Object> attributes,
      @Nullable Credentials credentials,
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
  private final RecoveryCodes recoveryCodes;
  private final ConfinedAccounts confined;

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
      Providers providers,
      RecoveryCodes recoveryCodes,
      ConfinedAccounts confined) {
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
    this.recoveryCodes = recoveryCodes;
    this.confined = confined;
  }

  Me me(Account account, Confinement confinement) {
    UUID id = account.id();
    Person person = account.person();
    List<Place> places =
        memberships.activeFor(id, null, confinement).stream()
            .map(
                member ->
                    new Place(
                        member.tenant().id(),
                        member.tenant().slug(),
                        member.tenant().name(),
                        member.roles(),
                        member.inherited(),
                        member.profiles()))
            .toList();
    if (!confinement.isConfined()) {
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
          places);
    }
    Details all = person.details();
    boolean whole = confined.speaksForAll(id, confinement);
    Details shown =
        whole
            ? all
            : new Details(
                all.givenName(),
                all.familyName(),
                all.locale(),
                all.zoneinfo(),
                all.picture(),
                Map.of());
    return new Me(
        id,
        null,
        null,
        null,
        null,
        null,
        shown,
        whole ? attributes.shown(id) : Map.of(),
        null,
        places);
  }

  /** A confined session knows only of itself. */
  List<SignedIn.Device> devices(UUID userId, UUID sessionId, Confinement confinement) {
    return signedIn.devices(userId).stream()
        .filter(device -> !confinement.isConfined() || device.id().equals(sessionId))
        .toList();
  }

  /** False if this sign-in knows of no such device. */
  boolean endDevice(UUID userId, UUID sessionId, Confinement confinement, String device) {
    return Formats.id(device)
        .filter(
            id ->
                (!confinement.isConfined() || id.equals(sessionId))
                    && signedIn.endDevice(userId, id))
        .isPresent();
  }

  Credentials credentials(UUID id) {
    return new Credentials(
        passwords.isSet(id),
        authenticators.isSetUp(id),
        recoveryCodes.left(id),
        passkeys.of(id),
        identities.of(id));
  }

  List<App> apps(UUID userId, Confinement confinement) {
    return signedIn.apps(userId, confinement).stream()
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
