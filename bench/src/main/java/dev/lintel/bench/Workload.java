package dev.lintel.bench;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;

/** The kinds of operation that are measured. */
enum Workload {
  MACHINE_RS256,
  MACHINE_ES256,
  REFRESH_RS256,
  REFRESH_ES256,
  INTROSPECTION,
  KEY_SET,
  SIGN_IN;

  Provider.Algorithm algorithm() {
    return this == MACHINE_ES256 || this == REFRESH_ES256
        ? Provider.Algorithm.ES256
        : Provider.Algorithm.RS256;
  }

  /** Gets what one connection needs beforehand, and returns what it then repeats. */
  Load.Operation prepare(App app, Provider.Person person) throws IOException {
    return switch (this) {
      case MACHINE_RS256, MACHINE_ES256 -> app::machineToken;
      case REFRESH_RS256, REFRESH_ES256 -> new Rotation(app, app.signIn(person));
      case INTROSPECTION -> introspections(app, person);
      case KEY_SET -> app::keySet;
      case SIGN_IN -> () -> app.signIn(person);
    };
  }

  /** Its name in flags and in the report. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Of many tokens in turn, so that remembering a signature does not always help. */
  private static Load.Operation introspections(App app, Provider.Person person) throws IOException {
    Deque<String> tokens = new ArrayDeque<>();
    for (App.Tokens latest = app.signIn(person);
        tokens.size() < 250;
        latest = app.refresh(latest.refresh())) {
      tokens.add(latest.access());
    }
    return () -> {
      tokens.add(tokens.remove());
      app.introspect(tokens.getLast());
    };
  }

  private static final class Rotation implements Load.Operation {
    private final App app;
    private App.Tokens latest;

    Rotation(App app, App.Tokens first) {
      this.app = app;
      this.latest = first;
    }

    @Override
    public void perform() throws IOException {
      latest = app.refresh(latest.refresh());
    }
  }
}
