package dev.lintel.protocol.signing;

import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.keys.Crypto;
import dev.lintel.keys.Kms;
import dev.lintel.keys.RootKey;
import dev.lintel.keys.RotationSchedule;
import dev.lintel.keys.Vaults;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The parts of the {@code keys} module, set up from the settings. */
@Configuration(proxyBeanMethods = false)
final class KeyConfiguration {
  @Bean
  Crypto crypto(Settings settings) {
    return settings.get(Setting.CRYPTO).equals("jdk") ? Crypto.jdk() : Crypto.fastest();
  }

  @Bean
  RootKey rootKey(Root root) {
    return root.key();
  }

  @Bean
  Vaults vaults(Root root, Crypto crypto, Kms kms) {
    return new Vaults(root::key, crypto, kms);
  }

  @Bean
  RotationSchedule rotationSchedule(Settings settings) {
    return new RotationSchedule(
        settings.get(Setting.KEY_ROTATION),
        settings.get(Setting.KEY_SET_MAX_AGE),
        settings.get(Setting.KEY_OVERLAP),
        settings.get(Setting.KEY_RETENTION));
  }
}
