package dev.lintel.bench;

/** Ends the run: figures that include a failed operation would mean nothing. */
final class Failure extends RuntimeException {
  Failure(String message) {
    super(message);
  }

  Failure(String context, Throwable cause) {
    super(context + ": " + describe(cause), cause);
  }

  /** Other exceptions need their class: the message alone may be just a file name. */
  static String describe(Throwable cause) {
    return cause instanceof Failure ? String.valueOf(cause.getMessage()) : cause.toString();
  }
}
