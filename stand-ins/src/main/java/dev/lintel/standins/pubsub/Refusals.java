package dev.lintel.standins.pubsub;

import com.google.errorprone.annotations.FormatMethod;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;

/** The errors that a call can earn. */
final class Refusals {
  private Refusals() {}

  @FormatMethod
  static StatusRuntimeException invalid(String format, Object... arguments) {
    return of(Status.INVALID_ARGUMENT, format, arguments);
  }

  @FormatMethod
  static StatusRuntimeException of(Status status, String format, Object... arguments) {
    return status.withDescription(String.format(format, arguments)).asRuntimeException();
  }

  static void unlessWithin(String what, int value, int least, int most) {
    if (value < least || value > most) {
      throw invalid("%s is %d, and must be from %d to %d.", what, value, least, most);
    }
  }
}
