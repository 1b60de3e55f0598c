package dev.lintel.directory.users;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Phones;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a person, credentials aside.
 *
 * @param roles held installation-wide, in every tenant and outside any
 */
public record Person(
    @Nullable String email,
    boolean emailVerified,
    @Nullable String username,
    @Nullable String phoneNumber,
    boolean phoneNumberVerified,
    @JsonUnwrapped Details details,
    List<String> roles,
    @Nullable String platformRole) {

  /**
   * Reads one under the manifest's keys.
   *
   * @param stored whether an address is theirs already, and so need not pass today's rule
   */
  public static Person read(Fields fields, Predicate<String> stored) {
    return new Person(
        fields
            .optional(
                "email", text -> stored.test(text) ? Names.storedEmail(text) : Names.email(text))
            .orElse(null),
        fields.flag("email_verified", false),
        fields.optional("username", Names::username).orElse(null),
        fields.optional("phone_number", number -> Phones.normalise(number, null)).orElse(null),
        fields.flag("phone_number_verified", false),
        Details.NONE.edited(fields),
        fields.list("roles", Formats.KEY),
        fields.optional("platform_role", Formats.PLATFORM_ROLE).orElse(null));
  }

  /** The email address and the username, as far as there are any. */
  public List<String> signInNames() {
    return Stream.of(email, username).filter(Objects::nonNull).toList();
  }

  /** What they can type beside a password. Empty if nothing would find their account. */
  public Optional<String> signInName() {
    return signInNames().stream()
        .findFirst()
        .or(() -> Optional.ofNullable(phoneNumber).filter(number -> phoneNumberVerified));
  }

  /** All that their password must not be. */
  public List<String> ownNames() {
    return Stream.of(email, username, details.givenName(), details.familyName())
        .filter(Objects::nonNull)
        .toList();
  }

  /** What they know their account by. */
  public String label() {
    return Stream.of(email, username, phoneNumber)
        .filter(Objects::nonNull)
        .findFirst()
        .or(details::fullName)
        .orElse("");
  }

  /** The person's locale, in the form that a {@code Message} takes. Empty if they have none. */
  public String languages() {
    return requireNonNullElse(details.locale(), "");
  }

  public Person with(Details changed) {
    return new Person(
        email,
        emailVerified,
        username,
        phoneNumber,
        phoneNumberVerified,
        changed,
        roles,
        platformRole);
  }

  public boolean hasEmail(String address) {
    return email != null && Names.same(email, address);
  }

  /**
   * Their own address keeps the spelling of its domain, since the other may be another account's.
   */
  public Person withProved(String address) {
    boolean respelt = hasEmail(address) && !Names.key(address).equals(Accounts.key(email));
    return address.contains("@")
        ? withContacts(respelt ? email : address, true, phoneNumber, phoneNumberVerified)
        : withContacts(email, emailVerified, address, true);
  }

  Person withContacts(
      @Nullable String mail, boolean mailProved, @Nullable String phone, boolean phoneProved) {
    return new Person(mail, mailProved, username, phone, phoneProved, details, roles, platformRole);
  }
}
