package dev.lintel.testing;

import java.util.concurrent.atomic.AtomicInteger;

/** A person whom no other test knows. */
public record User(String username, String password) {
  private static final AtomicInteger COUNT = new AtomicInteger();

  public static User fresh() {
    int number = COUNT.incrementAndGet();
    return new User("user" + number, "correct horse " + number);
  }

  public String email() {
    return username + "@example.com";
  }

  /** A manifest with this person, and further keys in YAML's flow style. */
  public String manifest(String more) {
    return """
        users:
          - {email: %s, email_verified: true, username: %s, given_name: Kim, family_name: Berg,
             password: "%s", %s}
        """
        .formatted(email(), username, password, more);
  }
}
