package dev.lintel.standins.kms;

import com.google.cloud.kms.v1.CryptoKey;
import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import java.util.List;

/** The faults that alter a response which still looks like a success. */
final class Tampering {
  private Tampering() {}

  static boolean canShow(Fault fault, Descriptor response) {
    return switch (fault) {
      case CORRUPT_RESPONSE, CHECKSUM_IGNORED, WRONG_NAME -> !targets(fault, response).isEmpty();
      default -> true;
    };
  }

  static Message apply(Fault fault, Message response) {
    Message.Builder altered = response.toBuilder();
    for (FieldDescriptor field : targets(fault, response.getDescriptorForType())) {
      Object value = response.getField(field);
      switch (fault) {
        case CORRUPT_RESPONSE ->
            altered.setField(
                field, value instanceof String pem ? corrupt(pem) : corrupt((ByteString) value));
        case WRONG_NAME -> altered.setField(field, nextVersion((String) value));
        default -> altered.clearField(field);
      }
    }
    return altered.build();
  }

  private static List<FieldDescriptor> targets(Fault fault, Descriptor response) {
    return response.getFields().stream()
        .filter(field -> isTarget(fault, response, field.getName()))
        .toList();
  }

  private static boolean isTarget(Fault fault, Descriptor response, String field) {
    return switch (fault) {
      case CORRUPT_RESPONSE -> response.findFieldByName(field + Checksums.SUFFIX) != null;
      case CHECKSUM_IGNORED -> field.startsWith("verified_");
      case WRONG_NAME -> field.equals("name") && !response.equals(CryptoKey.getDescriptor());
      default -> false;
    };
  }

  private static ByteString corrupt(ByteString payload) {
    byte[] bytes = payload.toByteArray();
    bytes[bytes.length - 1] ^= 1;
    return ByteString.copyFrom(bytes);
  }

  /** Stays valid Base64, so that it takes the checksum to notice. */
  private static String corrupt(String pem) {
    char[] text = pem.toCharArray();
    int secondLine = pem.indexOf('\n', pem.indexOf('\n') + 1) + 1;
    text[secondLine] = text[secondLine] == 'A' ? 'B' : 'A';
    return new String(text);
  }

  private static String nextVersion(String name) {
    int number = name.lastIndexOf('/') + 1;
    return name.substring(0, number) + (Integer.parseInt(name.substring(number)) + 1);
  }
}
