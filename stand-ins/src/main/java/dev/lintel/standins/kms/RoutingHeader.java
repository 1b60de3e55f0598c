package dev.lintel.standins.kms;

import com.google.protobuf.Message;
import io.grpc.Metadata;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/**
 * Google's front end picks the region from a header, not from the message. A call without it does
 * not reach the region that holds the key.
 */
final class RoutingHeader {
  private static final Metadata.Key<String> HEADER =
      Metadata.Key.of("x-goog-request-params", Metadata.ASCII_STRING_MARSHALLER);

  private RoutingHeader() {}

  static void require(Metadata headers, Message request, String path) {
    String resource = read(request, path);
    if (!resource.contains("/locations/")) {
      throw Refusals.invalid("%s is not a resource name: '%s'.", path, resource);
    }
    String expected = path + "=" + resource;
    for (String parameter : Objects.requireNonNullElse(headers.get(HEADER), "").split("&")) {
      if (decode(parameter).equals(expected)) {
        return;
      }
    }
    throw Refusals.notFound(
        "The call went to the wrong location: %s lacks %s.", HEADER.name(), expected);
  }

  private static String read(Message request, String path) {
    Object value = request;
    for (String field : path.split("\\.")) {
      Message message = (Message) value;
      value = message.getField(message.getDescriptorForType().findFieldByName(field));
    }
    return (String) value;
  }

  private static String decode(String parameter) {
    try {
      return URLDecoder.decode(parameter, StandardCharsets.UTF_8);
    } catch (IllegalArgumentException e) {
      throw Refusals.invalid("%s is not URL-encoded.", HEADER.name());
    }
  }
}
