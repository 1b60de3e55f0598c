package dev.lintel.signin;

import dev.lintel.messaging.Outbox;
import dev.lintel.messaging.SmsRules;
import dev.lintel.platform.Policy;
import java.util.List;
import org.springframework.stereotype.Component;

/** The ways to sign in that this installation has. */
@Component
final class Methods {
  private final List<String> available;

  Methods(Outbox outbox, SmsRules sms) {
    available =
        Policy.METHODS.stream()
            .filter(method -> !method.equals("email_code") || outbox.isAvailable())
            .filter(method -> !method.equals("sms_code") || sms.isAvailable())
            .toList();
  }

  List<String> allowed(List<Policy> policies) {
    return available.stream()
        .filter(method -> policies.stream().allMatch(policy -> policy.allows(method)))
        .toList();
  }
}
