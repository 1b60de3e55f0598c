package dev.lintel.base.messaging;

/** A rendered mail. It may hold a code, so {@code toString} shows nothing of it. */
record Mail(String to, String senderName, String subject, String text, String html) {
  @Override
  public String toString() {
    return "Mail";
  }
}
