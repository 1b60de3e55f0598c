package dev.lintel.base.config;

import dev.lintel.base.input.Durations;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.IpAddresses;
import dev.lintel.base.input.Secret;
import dev.lintel.base.input.Urls;
import dev.lintel.keys.MasterKey;
import jakarta.mail.internet.AddressException;
import jakarta.mail.internet.InternetAddress;
import java.net.InetAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One {@code LINTEL_*} variable: its name, its default and how it is read. All are listed here. */
public final class Setting<T> {
  private static final List<Setting<?>> ALL = new ArrayList<>();

  public static final Setting<Issuer> ISSUER = of("ISSUER", null, Issuer::parse);
  public static final Setting<InetAddress> HOST = of("HOST", "0.0.0.0", Setting::address);
  public static final Setting<Integer> PORT = number("PORT", "8080", 1, 65535);
  public static final Setting<Integer> MANAGEMENT_PORT =
      of("MANAGEMENT_PORT", null, Formats.number(1, 65535));
  public static final Setting<Path> MANIFEST = of("MANIFEST", null, Path::of);
  public static final Setting<Path> DATA = of("DATA", ".lintel", Path::of);
  public static final Setting<Path> THEME = of("THEME", null, Path::of);
  public static final Setting<URI> HOME_URL = of("HOME_URL", null, Urls::parseWeb);
  public static final Setting<TrustedProxies> TRUSTED_PROXIES =
      of("TRUSTED_PROXIES", "", TrustedProxies::parse);
  public static final Setting<Path> TLS_CERTIFICATE = of("TLS_CERTIFICATE", null, Path::of);
  public static final Setting<Path> TLS_KEY = of("TLS_KEY", null, Path::of);
  public static final Setting<Integer> MTLS_PORT = of("MTLS_PORT", null, Formats.number(1, 65535));
  public static final Setting<Issuer> MTLS_URL = of("MTLS_URL", null, Issuer::parse);
  public static final Setting<String> CLIENT_CERTIFICATE_HEADER =
      of(
          "CLIENT_CERTIFICATE_HEADER",
          null,
          Formats.matching("[A-Za-z0-9-]{1,100}", "must be a header's name"));
  public static final Setting<Path> CLIENT_CA = of("CLIENT_CA", null, Path::of);
  public static final Setting<Networks> PRIVATE_NETWORKS =
      of("PRIVATE_NETWORKS", "", Networks::parse);
  public static final Setting<Networks> TENANT_PRIVATE_NETWORKS =
      of("TENANT_PRIVATE_NETWORKS", "", Networks::parse);
  public static final Setting<Duration> OUTBOUND_TIMEOUT =
      time("OUTBOUND_TIMEOUT", "5s", "1s", "30s");
  public static final Setting<String> LOG_LEVEL =
      choice("LOG_LEVEL", "info", "debug", "warn", "error");

  public static final Setting<String> LOG_FORMAT = choice("LOG_FORMAT", "text", "json");
  public static final Setting<URI> OTLP_URL = of("OTLP_URL", null, Setting::collector);
  public static final Setting<Secret> OTLP_AUTHORIZATION = header("OTLP_AUTHORIZATION");
  public static final Setting<Integer> TRACE_PERCENT = number("TRACE_PERCENT", "10", 0, 100);

  public static final Setting<Duration> AUDIT_RETENTION =
      time("AUDIT_RETENTION", "365d", "1d", "36500d");
  public static final Setting<String> AUDIT_SUBSCRIPTION =
      of(
          "AUDIT_SUBSCRIPTION",
          null,
          Formats.matching(
              "projects/[\\w.:-]+/subscriptions/[a-zA-Z][\\w.~+%-]{2,254}",
              "must be projects/…/subscriptions/…"));
  public static final Setting<String> PUBSUB_ENDPOINT =
      endpoint("PUBSUB_ENDPOINT", "pubsub.googleapis.com:443");

  public static final Setting<DatabaseUrl> DATABASE_URL =
      of("DATABASE_URL", null, DatabaseUrl::parse);
  public static final Setting<DatabaseUrl> DATABASE_OWNER_URL =
      of("DATABASE_OWNER_URL", null, DatabaseUrl::parse);
  public static final Setting<Integer> DATABASE_POOL_SIZE =
      number("DATABASE_POOL_SIZE", "10", 2, 500);
  public static final Setting<Boolean> MIGRATE = of("MIGRATE", "true", Formats::flag);

  public static final Setting<MasterKey> MASTER_KEY = of("MASTER_KEY", null, MasterKey::parse);
  public static final Setting<MasterKey> OLD_MASTER_KEY =
      of("OLD_MASTER_KEY", null, MasterKey::parse);
  public static final Setting<String> KEY_MODE = choice("KEY_MODE", "local", "kms", "kms-wrapped");
  public static final Setting<String> KMS_WRAPPING_KEY = kmsKey("KMS_WRAPPING_KEY");
  public static final Setting<String> KMS_RS256_KEY = kmsKey("KMS_RS256_KEY");
  public static final Setting<String> KMS_ES256_KEY = kmsKey("KMS_ES256_KEY");
  public static final Setting<String> KMS_PS256_KEY = kmsKey("KMS_PS256_KEY");
  public static final Setting<String> KMS_ENDPOINT =
      endpoint("KMS_ENDPOINT", "cloudkms.googleapis.com:443");
  public static final Setting<Duration> KMS_TIMEOUT = time("KMS_TIMEOUT", "1s", "1s", "10s");
  public static final Setting<Duration> KEY_ROTATION = time("KEY_ROTATION", "90d", "1s", "3650d");
  public static final Setting<Duration> KEY_OVERLAP = time("KEY_OVERLAP", "24h", "1s", "365d");
  public static final Setting<Duration> KEY_RETENTION = time("KEY_RETENTION", "30d", "1s", "3650d");
  public static final Setting<String> CRYPTO = choice("CRYPTO", "auto", "jdk");
  public static final Setting<Duration> KEY_SET_MAX_AGE = time("KEY_SET_MAX_AGE", "5m", "1s", "1d");

  public static final Setting<Duration> CODE_TTL = time("CODE_TTL", "60s", "1s", "10m");
  public static final Setting<Duration> DEVICE_CODE_TTL =
      time("DEVICE_CODE_TTL", "10m", "1m", "1h");
  public static final Setting<Duration> ACCESS_TOKEN_TTL =
      time("ACCESS_TOKEN_TTL", "15m", "1s", "7d");
  public static final Setting<Duration> REFRESH_TOKEN_IDLE =
      time("REFRESH_TOKEN_IDLE", "7d", "1s", "3650d");
  public static final Setting<Duration> REFRESH_TOKEN_TTL =
      time("REFRESH_TOKEN_TTL", "90d", "1s", "3650d");
  public static final Setting<Duration> REFRESH_TOKEN_GRACE =
      time("REFRESH_TOKEN_GRACE", "10s", "0s", "5m");
  public static final Setting<Duration> SESSION_IDLE = time("SESSION_IDLE", "14d", "1s", "400d");

  public static final Setting<String> CLIENT_REGISTRATION =
      choice("CLIENT_REGISTRATION", "off", "token", "open");
  public static final Setting<Secret> CLIENT_REGISTRATION_TOKEN =
      token("CLIENT_REGISTRATION_TOKEN");
  public static final Setting<Set<String>> CLIENT_REGISTRATION_SCOPES =
      of("CLIENT_REGISTRATION_SCOPES", "openid profile email offline_access", Setting::words);
  public static final Setting<Set<String>> CLIENT_REGISTRATION_AUDIENCE =
      of("CLIENT_REGISTRATION_AUDIENCE", null, Setting::words);
  public static final Setting<Integer> CLIENT_REGISTRATIONS_PER_HOUR =
      number("CLIENT_REGISTRATIONS_PER_HOUR", "20", 1, 1_000_000);

  public static final Setting<SmtpUrl> SMTP_URL = of("SMTP_URL", null, SmtpUrl::parse);
  public static final Setting<InternetAddress> MAIL_FROM = of("MAIL_FROM", null, Setting::mailbox);
  public static final Setting<Secret> BOUNCE_TOKEN = token("BOUNCE_TOKEN");
  public static final Setting<URI> SMS_URL = of("SMS_URL", null, Urls::parseWeb);
  public static final Setting<Secret> SMS_AUTHORIZATION = header("SMS_AUTHORIZATION");
  public static final Setting<String> SMS_BODY =
      of(
          "SMS_BODY",
          "{\"to\": \"{to}\", \"text\": \"{text}\"}",
          Formats.matching("(?s)(?=.*\\{to})(?=.*\\{text}).*", "must have {to} and {text}"));
  public static final Setting<List<String>> SMS_COUNTRIES =
      of(
          "SMS_COUNTRIES",
          null,
          Formats.matching("[A-Z]{2}([ ,]+[A-Z]{2})*", "must list countries as in DE, AT")
              .andThen(list -> List.of(list.split("[ ,]+"))));
  public static final Setting<Integer> SMS_DAILY_CAP =
      number("SMS_DAILY_CAP", "1000", 1, 100_000_000);
  public static final Setting<Duration> SIGNIN_CODE_TTL = time("SIGNIN_CODE_TTL", "5m", "2m", "1h");
  public static final Setting<Duration> FRESH_SIGNIN = time("FRESH_SIGNIN", "10m", "1m", "1d");
  public static final Setting<Duration> DELETED_RETENTION =
      time("DELETED_RETENTION", "30d", "0s", "3650d");
  public static final Setting<Integer> LOCK_AFTER_FAILURES =
      of("LOCK_AFTER_FAILURES", null, Formats.number(1, 1000));
  public static final Setting<String> REGISTRATION =
      choice("REGISTRATION", "invitation", "open", "off");
  public static final Setting<Boolean> TENANT_FOUNDING =
      of("TENANT_FOUNDING", "false", Formats::flag);
  public static final Setting<Set<String>> API_KEY_SCOPES =
      of("API_KEY_SCOPES", null, Setting::words);
  public static final Setting<Duration> INVITATION_TTL = time("INVITATION_TTL", "7d", "1h", "90d");
  public static final Setting<Integer> INVITATIONS_PER_HOUR =
      number("INVITATIONS_PER_HOUR", "1000", 1, 1_000_000);
  public static final Setting<Integer> PASSWORD_MIN_LENGTH =
      number("PASSWORD_MIN_LENGTH", "10", 8, 64);
  public static final Setting<Duration> MAIL_CODE_TTL = time("MAIL_CODE_TTL", "15m", "2m", "1h");
  public static final Setting<Integer> MAIL_CODE_TRIES = number("MAIL_CODE_TRIES", "5", 1, 20);
  public static final Setting<Integer> MAIL_CODE_DAILY_TRIES =
      number("MAIL_CODE_DAILY_TRIES", "20", 1, 1000);
  public static final Setting<Duration> NEW_PASSWORD_TTL =
      time("NEW_PASSWORD_TTL", "30m", "1m", "2h");

  public static final Setting<Duration> SIGNIN_TTL = time("SIGNIN_TTL", "2h", "1s", "1d");
  public static final Setting<Integer> SIGNIN_FAILURES = number("SIGNIN_FAILURES", "5", 1, 1000);
  public static final Setting<Duration> SIGNIN_PAUSE = time("SIGNIN_PAUSE", "1m", "1s", "1d");
  public static final Setting<Duration> SIGNIN_MAX_PAUSE =
      time("SIGNIN_MAX_PAUSE", "15m", "1s", "1d");
  public static final Setting<Integer> ADDRESS_FAILURES =
      number("ADDRESS_FAILURES", "100", 1, 1_000_000);
  public static final Setting<Duration> ADDRESS_WINDOW = time("ADDRESS_WINDOW", "10m", "1s", "1d");

  private final String name;
  private final @Nullable String fallback;
  private final Function<String, T> reader;

  private Setting(String name, @Nullable String fallback, Function<String, T> reader) {
    this.name = name;
    this.fallback = fallback;
    this.reader = reader;
  }

  public static List<Setting<?>> all() {
    return List.copyOf(ALL);
  }

  public String name() {
    return name;
  }

  /** The default, as it would be written. */
  public Optional<String> fallback() {
    return Optional.ofNullable(fallback);
  }

  /** Reads a value by this setting's rules, as where a client overrides it. */
  public T read(String text) {
    return reader.apply(text);
  }

  private static <T> Setting<T> of(
      String name, @Nullable String fallback, Function<String, T> reader) {
    Setting<T> setting = new Setting<>("LINTEL_" + name, fallback, reader);
    ALL.add(setting);
    return setting;
  }

  private static Setting<Duration> time(String name, String fallback, String least, String most) {
    return of(name, fallback, Durations.between(least, most));
  }

  private static Setting<Integer> number(String name, String fallback, int least, int most) {
    return of(name, fallback, Formats.number(least, most));
  }

  /** The first value is the default. */
  private static Setting<String> choice(String name, String... values) {
    return of(name, values[0], Formats.oneOf(List.of(values)));
  }

  private static Setting<String> endpoint(String name, String fallback) {
    return of(
        name,
        fallback,
        Formats.matching("([a-zA-Z0-9.-]+|\\[[0-9a-f:]+]):\\d{1,5}", "must be host:port"));
  }

  private static Setting<Secret> token(String name) {
    return of(
        name,
        null,
        Formats.matching("[!-~]{32,512}", "must be 32 to 512 ASCII characters")
            .andThen(Secret::new));
  }

  private static Set<String> words(String list) {
    return Formats.words(list.replace(',', ' '));
  }

  private static Setting<Secret> header(String name) {
    return of(
        name,
        null,
        Formats.matching("[ -~]{1,2000}", "must be a header's value").andThen(Secret::new));
  }

  /** Plain http too: a collector is usually a neighbour, and spans hold no secret. */
  private static URI collector(String text) {
    URI url = Urls.parse(text);
    if (!Urls.isWeb(url) || url.getHost() == null) {
      throw new IllegalArgumentException("must be an http or https URL");
    }
    return url.getRawPath().matches("/?") ? url.resolve("/v1/traces") : url;
  }

  private static Setting<String> kmsKey(String name) {
    return of(
        name,
        null,
        Formats.matching(
            "projects/[^/\\s]+/locations/[\\w-]+/keyRings/[\\w-]+/cryptoKeys/[\\w-]+",
            "must be projects/…/locations/…/keyRings/…/cryptoKeys/…, without a version"));
  }

  private static InternetAddress mailbox(String text) {
    try {
      return new InternetAddress(text, true);
    } catch (AddressException e) {
      throw new IllegalArgumentException("must be an address, or \"Name <address>\"", e);
    }
  }

  private static InetAddress address(String text) {
    return IpAddresses.parse(text)
        .orElseThrow(() -> new IllegalArgumentException("must be an IP address"));
  }
}
