package dev.lintel.base.messaging;

import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.db.Limits;
import dev.lintel.base.input.Phones;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.springframework.stereotype.Component;

/**
 * Where text messages may go, and how many. Each costs money, and fraud lives on premium numbers.
 */
@Component
public final class SmsRules {
  private final List<String> countries;
  private final int dailyCap;
  private final Limits limits;

  SmsRules(Settings settings, Limits limits, Optional<DevMailbox> mailbox) {
    boolean hasGateway = settings.find(Setting.SMS_URL).isPresent();
    if (hasGateway) {
      settings.require(Setting.SMS_COUNTRIES);
    }
    this.countries =
        hasGateway || mailbox.isPresent()
            ? settings.find(Setting.SMS_COUNTRIES).orElse(List.of())
            : List.of();
    this.dailyCap = settings.get(Setting.SMS_DAILY_CAP);
    this.limits = limits;
  }

  public boolean isAvailable() {
    return !countries.isEmpty();
  }

  /** The number as it is stored. One without a country code is taken to be in the first country. */
  public String number(String typed) {
    String number = Phones.normalise(typed, countries.stream().findFirst().orElse(null));
    if (!countries.contains(Phones.country(number))) {
      throw new IllegalArgumentException("is in a country that no text message is sent to");
    }
    return number;
  }

  /** Counts one message. If the day's are used up, returns when there are more. */
  public Optional<Instant> capReached() {
    return limits.exceeded("text messages", dailyCap, Duration.ofDays(1));
  }
}
