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
import dev.lintel.accounts.RecoveryCodes;
import dev.lintel.clients.Client;
import dev.lintel.clients.Clients;
import dev.lintel.members.Membership;
import dev.lintel.members.Memberships;
import dev.lintel.members.Profile;
import dev.lintel.messaging.Outbox;
import dev.lintel.messaging.SmsRules;
import dev.lintel.platform.Confinement;
import dev.lintel.platform.Formats;
import dev.lintel.providers.Provider;
import dev.lintel.providers.Providers;
import dev.lintel.sessions.SignedIn;
import dev.lintel.signin.ConfinedAccounts;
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
