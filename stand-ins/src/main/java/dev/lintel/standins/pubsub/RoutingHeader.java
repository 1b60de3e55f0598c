package dev.lintel.standins.pubsub;

import com.google.protobuf.Message;
import io.grpc.Metadata;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/**
 * Google's clients repeat the resource name in a header, for the front end to route by. The live
 * service may forgive a call without it, but does not promise to.
 */
final class RoutingHeader {
  private static final Metadata.Key<String> HEADER =
      Metadata.Key.of("x-goog-request-params", Metadata.ASCII_STRING_MARSHALLER);

  private RoutingHeader() {}

  static void require(Metadata headers, Message request, String field) {
    String expected =
        field + "=" + request.getField(request.getDescriptorForType().findFieldByName(field));
    for (String parameter : Objects.requireNonNullElse(headers.get(HEADER), "").split("&")) {
      if (decode(parameter).equals(expected)) {
        return;
      }
    }
    throw Refusals.invalid("%s lacks %s.", HEADER.name(), expected);
  }

  private static String decode(String parameter) {
    try {
      // A plus sign is legal in an ID and a space is not, so it can only mean itself.
      return URLDecoder.decode(parameter.replace("+", "%2B"), StandardCharsets.UTF_8);
    } catch (IllegalArgumentException e) {
      throw Refusals.invalid("%s is not URL-encoded.", HEADER.name());
    }
  }
}
