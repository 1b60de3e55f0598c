package dev.lintel.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.springframework.core.io.ClassPathResource;

/** The clients, roles and tenants that every test installation starts with. */
public final class Fixture {
  public static final String SECRET = "a+secret/of-more=than-32-characters";

  public static final String NORTH = "{tenant: north, roles: [member]}";
  public static final String SOUTH = "{tenant: south, roles: [admin]}";
  public static final String NORTH_WITH_PROFILES =
      "{tenant: north, roles: [member], profiles: [{key: staff, name: Staff, roles: [teacher]},"
          + " {key: parent, name: Parent, roles: [guardian]}]}";

  private Fixture() {}

  public static String manifest() {
    try {
      return new ClassPathResource("fixture.yaml").getContentAsString(UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
