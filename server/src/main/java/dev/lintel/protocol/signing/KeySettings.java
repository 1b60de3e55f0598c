package dev.lintel.protocol.signing;

import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.input.OperatorError;
import dev.lintel.keys.Algorithm;
import dev.lintel.keys.Custody;
import dev.lintel.keys.Kms;
import java.util.Map;

/** Reads from the settings who holds the keys. */
public final class KeySettings {
  private KeySettings() {}

  /** Refuses settings that lack what their mode needs, or name KMS keys that it would not use. */
  public static Custody custody(Settings settings) {
    return switch (settings.get(Setting.KEY_MODE)) {
      case "kms" -> {
        settings.require(
            Setting.KMS_WRAPPING_KEY,
            Setting.KMS_RS256_KEY,
            Setting.KMS_ES256_KEY,
            Setting.KMS_PS256_KEY);
        yield new Custody(
            settings.get(Setting.KMS_WRAPPING_KEY),
            Map.of(
                Algorithm.RS256,
                settings.get(Setting.KMS_RS256_KEY),
                Algorithm.ES256,
                settings.get(Setting.KMS_ES256_KEY),
                Algorithm.PS256,
                settings.get(Setting.KMS_PS256_KEY)));
      }
      case "kms-wrapped" -> {
        refuse(settings, Setting.KMS_RS256_KEY, Setting.KMS_ES256_KEY, Setting.KMS_PS256_KEY);
        settings.require(Setting.KMS_WRAPPING_KEY);
        yield new Custody(settings.get(Setting.KMS_WRAPPING_KEY), Map.of());
      }
      default -> {
        refuse(
            settings,
            Setting.KMS_WRAPPING_KEY,
            Setting.KMS_RS256_KEY,
            Setting.KMS_ES256_KEY,
            Setting.KMS_PS256_KEY);
        settings.require(Setting.MASTER_KEY);
        yield new Custody(Custody.LOCAL, Map.of());
      }
    };
  }

  public static Kms kms(Settings settings) {
    return new Kms(settings.get(Setting.KMS_ENDPOINT), settings.get(Setting.KMS_TIMEOUT));
  }

  /**
   * Someone who set one of these believes that KMS is in use, and must not be left believing it.
   */
  private static void refuse(Settings settings, Setting<?>... unused) {
    for (Setting<?> setting : unused) {
      if (settings.find(setting).isPresent()) {
        throw new OperatorError(
            "%s is set, but LINTEL_KEY_MODE is %s, which does not use it."
                .formatted(setting.name(), settings.get(Setting.KEY_MODE)));
      }
    }
  }
}
