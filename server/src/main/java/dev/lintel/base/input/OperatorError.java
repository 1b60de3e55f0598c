package dev.lintel.base.input;

/** Something that whoever runs Lintel must put right. The message is all that they are shown. */
public final class OperatorError extends RuntimeException {
  public OperatorError(String message) {
    super(message);
  }

  public OperatorError(String message, Throwable cause) {
    super(message, cause);
  }
}
