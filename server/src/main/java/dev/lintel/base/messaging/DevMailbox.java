package dev.lintel.base.messaging;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** The mail that this process has sent, for {@code /dev/mail}. Only {@code dev} has one. */
public final class DevMailbox {
  private static final int MOST = 200;

  /** What is shown of a mail. */
  public record Item(String to, String subject, String text) {}

  private final Deque<Item> items = new ArrayDeque<>();

  synchronized void keep(Mail mail) {
    items.addFirst(new Item(mail.to(), mail.subject(), mail.text()));
    if (items.size() > MOST) {
      items.removeLast();
    }
  }

  synchronized List<Item> newestFirst() {
    return List.copyOf(items);
  }
}
