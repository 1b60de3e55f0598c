package dev.lintel.standins.pubsub;

import com.google.pubsub.v1.PublishRequest;
import com.google.pubsub.v1.PubsubMessage;
import io.grpc.Status;
import java.nio.charset.StandardCharsets;
import java.util.Locale;

/** What a Publish request may hold. Sizes are in bytes of UTF-8, not in characters. */
final class PublishLimits {
  private static final int MESSAGES = 1_000;
  private static final int REQUEST_BYTES = 10_000_000;
  private static final int ATTRIBUTES = 100;
  private static final int KEY_BYTES = 256;
  private static final int VALUE_BYTES = 1_024;
  private static final int ORDERING_KEY_BYTES = 1_024;

  private PublishLimits() {}

  static void check(PublishRequest request) {
    Refusals.unlessWithin("The number of messages", request.getMessagesCount(), 1, MESSAGES);
    Refusals.unlessWithin("The size of the request", request.getSerializedSize(), 0, REQUEST_BYTES);
    request.getMessagesList().forEach(PublishLimits::checkMessage);
    if (request.getMessagesList().stream().map(PubsubMessage::getOrderingKey).distinct().count()
        > 1) {
      // Unlike its neighbours, this one is not INVALID_ARGUMENT at the live service.
      throw Refusals.of(
          Status.FAILED_PRECONDITION, "The messages of one request differ in ordering key.");
    }
  }

  private static void checkMessage(PubsubMessage message) {
    if (message.getData().isEmpty() && message.getAttributesCount() == 0) {
      throw Refusals.invalid("A message has neither data nor attributes.");
    }
    Refusals.unlessWithin(
        "The size of an ordering key", bytes(message.getOrderingKey()), 0, ORDERING_KEY_BYTES);
    Refusals.unlessWithin("The number of attributes", message.getAttributesCount(), 0, ATTRIBUTES);
    message.getAttributesMap().forEach(PublishLimits::checkAttribute);
  }

  private static void checkAttribute(String key, String value) {
    Refusals.unlessWithin("The size of an attribute key", bytes(key), 1, KEY_BYTES);
    Refusals.unlessWithin("The size of attribute " + key, bytes(value), 0, VALUE_BYTES);
    if (key.toLowerCase(Locale.ROOT).startsWith("goog")) {
      throw Refusals.invalid("The attribute key '%s' is reserved.", key);
    }
  }

  private static int bytes(String text) {
    return text.getBytes(StandardCharsets.UTF_8).length;
  }
}
