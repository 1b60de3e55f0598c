package dev.lintel.authn.flow;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lintel.base.db.Limits;
import dev.lintel.base.input.Urls;
import dev.lintel.base.web.Cookies;
import dev.lintel.base.web.Page;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.QrCode;
import dev.lintel.base.web.SealedForms;
import dev.lintel.base.web.Texts;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Passkeys;
import dev.lintel.directory.users.Totp;
import dev.lintel.directory.users.WebAuthn;
import dev.lintel.keys.Randoms;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.net.URLEncoder;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * What the pages for passkeys and authenticator apps carry, sealed, in a field named {@code
 * ticket}.
 */
@Component
public final class FactorForms {
  private static final Duration CHALLENGE_LIFETIME = Duration.ofMinutes(30);
  private static final String TICKET = "ticket";
  private static final String SEED = "totp";
  private static final Duration SEED_LIFETIME = Duration.ofHours(1);

  /** {@code userId} is null where the passkey itself is to say who it is. */
  record Challenge(String value, @Nullable UUID userId, Instant expiresAt) {}

  /** {@code keptUntil} is when the page stops showing it. */
  record Seed(String value, UUID userId, @Nullable Instant keptUntil) {}

  private final SealedForms forms;
  private final WebAuthn webAuthn;
  private final Passkeys passkeys;
  private final Limits limits;
  private final Texts texts;
  private final Clock clock;
  private final Cookies cookies;

  FactorForms(
      SealedForms forms,
      WebAuthn webAuthn,
      Passkeys passkeys,
      Limits limits,
      Texts texts,
      Clock clock,
      Cookies cookies) {
    this.forms = forms;
    this.webAuthn = webAuthn;
    this.passkeys = passkeys;
    this.limits = limits;
    this.texts = texts;
    this.clock = clock;
    this.cookies = cookies;
  }

  /** A challenge is stored only when it is spent, so showing a page writes nothing. */
  public void offerPasskey(
      HttpServletRequest request, HttpServletResponse response, Page page, @Nullable UUID userId) {
    Challenge challenge =
        new Challenge(Randoms.token(), userId, clock.instant().plus(CHALLENGE_LIFETIME));
    page.with("passkeyTicket", forms.seal(request, response, "passkey", challenge))
        .with("challenge", challenge.value())
        .with("relyingParty", webAuthn.relyingParty())
        .with("userHandle", userId == null ? null : WebAuthn.userHandle(userId))
        .with(
            "passkeyIds",
            userId == null
                ? ""
                : passkeys.of(userId).stream()
                    .map(Passkeys.Passkey::id)
                    .collect(Collectors.joining(" ")));
  }

  /**
   * The challenge of the posted form, if it was made for this person and is used for the first
   * time.
   */
  public Optional<String> spendChallenge(HttpServletRequest request, @Nullable UUID userId) {
    return open(request, "passkey", Challenge.class)
        .filter(
            challenge ->
                Objects.equals(challenge.userId(), userId)
                    && clock.instant().isBefore(challenge.expiresAt()))
        .map(Challenge::value)
        .filter(
            value ->
                limits
                    .exceeded("challenge " + value, 1, CHALLENGE_LIFETIME.multipliedBy(2))
                    .isEmpty());
  }

  /**
   * A cookie keeps the seed until it is used, so that neither a reload nor a mistyped code needs a
   * new scan.
   */
  public void offerAuthenticator(
      HttpServletRequest request, HttpServletResponse response, Page page, Account account) {
    String seed =
        postedSeed(request, account.id())
            .or(
                () ->
                    seed(request, cookies.read(request, SEED), account.id())
                        .filter(
                            kept ->
                                kept.keptUntil() != null
                                    && clock.instant().isBefore(kept.keptUntil()))
                        .map(Seed::value))
            .orElseGet(Totp::newSeed);
    String issuer = texts.find(Locale.ENGLISH, "product.name").orElseThrow().replace(':', ' ');
    String label =
        URLEncoder.encode(issuer + ":" + account.person().label(), UTF_8).replace("+", "%20");
    page.with("seedTicket", keepSeed(request, response, account.id(), seed))
        .with("seed", seed.replaceAll("(.{4})(?!$)", "$1 "))
        .with(
            "qr",
            QrCode.of(
                Urls.withQuery(
                    "otpauth://totp/" + label,
                    new TreeMap<>(Map.of("secret", seed, "issuer", issuer)))));
  }

  public Optional<String> postedSeed(HttpServletRequest request, UUID userId) {
    return seed(request, Parameters.find(request, TICKET), userId).map(Seed::value);
  }

  public void forgetSeed(HttpServletResponse response) {
    cookies.clear(response, SEED);
  }

  /** Returns it sealed. */
  public String keepSeed(
      HttpServletRequest request, HttpServletResponse response, UUID userId, String seed) {
    String sealed =
        forms.seal(
            request, response, SEED, new Seed(seed, userId, clock.instant().plus(SEED_LIFETIME)));
    cookies.writeForNow(response, SEED, sealed);
    return sealed;
  }

  private Optional<Seed> seed(HttpServletRequest request, Optional<String> sealed, UUID userId) {
    return sealed
        .flatMap(text -> forms.open(request, SEED, text, Seed.class))
        .filter(SealedForms.Opened::sameBrowser)
        .map(SealedForms.Opened::state)
        .filter(seed -> seed.userId().equals(userId));
  }

  private <T> Optional<T> open(HttpServletRequest request, String purpose, Class<T> type) {
    return Parameters.find(request, TICKET)
        .flatMap(text -> forms.open(request, purpose, text, type))
        .filter(SealedForms.Opened::sameBrowser)
        .map(SealedForms.Opened::state);
  }
}
