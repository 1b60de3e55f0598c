package dev.lintel.base.web;

/**
 * The access rules of routes. From {@link #TENANT_MEMBER} on, they need the scope {@code
 * lintel:admin}.
 */
public enum Who {
  /** No token is asked for. A page may still have rules of its own. */
  ANYONE("nothing"),
  /** What {@code @AccountRoute} stands for. Write that, since it says which sign-in is needed. */
  ACCOUNT_ROUTE("a sign-in"),
  /** A page of the console. Each call that it makes to the API meets that route's rule too. */
  CONSOLE("a sign-in to the console"),
  /** Whoever has {@code LINTEL_BOUNCE_TOKEN}: a mail provider's webhook cannot fetch a token. */
  MAIL_PROVIDER("the bounce token"),
  /** Any active access token, whatever its audience. */
  APP("an access token, not an API key"),
  /** A person, with a token that has {@code lintel:account}. */
  SELF("a person's token"),
  /** A machine, with {@code lintel:audit} or as a platform admin. */
  SERVICE("a machine's token with the scope lintel:audit"),
  /** Any rank in the tenant that the path names as <code>{t}</code>, or any platform role. */
  TENANT_MEMBER("a rank in the tenant"),
  /** An owner or admin of that tenant, or any platform role. For reading. */
  TENANT_STAFF("the rank admin or owner"),
  /** An owner or admin of that tenant, or a platform admin. */
  TENANT_ADMIN("the rank admin or owner"),
  /** Any platform role: admin, support or auditor. */
  PLATFORM_STAFF("a platform role"),
  /** The platform role support, or admin. */
  PLATFORM_SUPPORT("the platform role support or admin"),
  PLATFORM_ADMIN("the platform role admin"),
  /** {@link #TENANT_STAFF} where the path names a tenant, and {@link #PLATFORM_STAFF} where not. */
  STAFF("staff"),
  /** {@link #TENANT_ADMIN} where the path names a tenant, and {@link #PLATFORM_ADMIN} where not. */
  ADMIN("an admin");

  private final String needs;

  Who(String needs) {
    this.needs = needs;
  }

  /** The rule that holds at one of a route's paths. */
  public Who at(String pattern) {
    boolean inTenant = pattern.contains("{t}");
    return switch (this) {
      case STAFF -> inTenant ? TENANT_STAFF : PLATFORM_STAFF;
      case ADMIN -> inTenant ? TENANT_ADMIN : PLATFORM_ADMIN;
      default -> this;
    };
  }

  /** For the message that refuses. */
  public String needs() {
    return needs;
  }
}
