package dev.lintel.base.messaging;

/** A mail that has been written. It may hold a code, so it prints as nothing. */
record Mail(String to, String senderName, String subject, String text, String html) {
  @Override
  public String toString() {
    return "Mail";
  }
}
