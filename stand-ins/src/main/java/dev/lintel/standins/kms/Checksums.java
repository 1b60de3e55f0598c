package dev.lintel.standins.kms;

import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Int64Value;
import com.google.protobuf.Message;
import java.util.zip.CRC32C;

/** The CRC32C fields of requests and responses. */
final class Checksums {
  static final String SUFFIX = "_crc32c";

  private Checksums() {}

  static Int64Value of(ByteString data) {
    var crc = new CRC32C();
    crc.update(data.asReadOnlyByteBuffer());
    return Int64Value.of(crc.getValue());
  }

  /** Checks the checksum that belongs to a field, if the request carries one. */
  static void verify(Message request, String field, ByteString data) {
    FieldDescriptor checksum = request.getDescriptorForType().findFieldByName(field + SUFFIX);
    if (request.hasField(checksum) && !request.getField(checksum).equals(of(data))) {
      throw Refusals.invalid("%s is not the checksum of %s.", checksum.getName(), field);
    }
  }
}
