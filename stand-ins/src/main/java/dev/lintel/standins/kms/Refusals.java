package dev.lintel.standins.kms;

import com.google.errorprone.annotations.FormatMethod;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;

/** The errors that a call can earn. */
final class Refusals {
  private Refusals() {}

  @FormatMethod
  static StatusRuntimeException invalid(String format, Object... arguments) {
    return Status.INVALID_ARGUMENT
        .withDescription(String.format(format, arguments))
        .asRuntimeException();
  }

  @FormatMethod
  static StatusRuntimeException notFound(String format, Object... arguments) {
    return Status.NOT_FOUND.withDescription(String.format(format, arguments)).asRuntimeException();
  }

  @FormatMethod
  static StatusRuntimeException precondition(String format, Object... arguments) {
    return Status.FAILED_PRECONDITION
        .withDescription(String.format(format, arguments))
        .asRuntimeException();
  }
}
