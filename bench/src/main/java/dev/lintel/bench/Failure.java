package dev.lintel.bench;

import java.io.IOException;

/** Ends the run: figures that include a failed operation would mean nothing. */
final class Failure extends RuntimeException {
  private final int status;

  Failure(String message) {
    this(message, 0);
  }

  /** With the status of the answer that was not expected. */
  Failure(String message, int status) {
    super(message);
    this.status = status;
  }

  Failure(String context, Throwable cause) {
    super(context + ": " + describe(cause), cause);
    this.status = 0;
  }

  int status() {
    return status;
  }

  /** 200 if it goes well, or else the status that it is refused with. */
  static int statusOf(Load.Operation operation) throws IOException {
    try {
      operation.perform();
      return 200;
    } catch (Failure e) {
      if (e.status == 0) {
        throw e;
      }
      return e.status == 200 ? 0 : e.status;
    }
  }

  /** Other exceptions need their class: the message alone may be just a file name. */
  static String describe(Throwable cause) {
    return cause instanceof Failure ? String.valueOf(cause.getMessage()) : cause.toString();
  }
}
