package dev.lintel.testing;

import dev.lintel.app.cli.Application;
import dev.lintel.base.config.Issuer;
import dev.lintel.provisioning.manifest.Changeset;
import dev.lintel.provisioning.manifest.Manifest;
import dev.lintel.provisioning.manifest.Manifests;
import java.util.Map;

/** A running server, reached as if through a load balancer at the issuer's address. */
public record Node(String issuer, int port, Application application) {
  public Browser browser() {
    return new Browser(this);
  }

  public App app(String clientId) {
    return new App(this, clientId);
  }

  public Changeset apply(String manifest) {
    return application
        .service(Manifests.class)
        .apply(Manifest.parse("test.yaml", manifest, Map.of("SECRET", Fixture.SECRET)));
  }

  /** A new person with these memberships, in YAML's flow style. */
  public User user(String... memberships) {
    User user = User.fresh();
    apply(user.manifest("memberships: [" + String.join(", ", memberships) + "]"));
    return user;
  }

  public Reply get(String route, String... headers) {
    return Http.send("GET", direct(issuer + route), null, headers);
  }

  public Reply post(String route, String form, String... headers) {
    return Http.send("POST", direct(issuer + route), form, headers);
  }

  boolean serves(String url) {
    return url.startsWith(origin() + "/");
  }

  public String direct(String url) {
    FrequentJobs.used(this);
    return "http://127.0.0.1:" + port + url.substring(origin().length());
  }

  private String origin() {
    return Issuer.parse(issuer).origin();
  }
}
