package dev.lintel.clients;

import java.util.List;

/** The scopes that mean something to Lintel itself. */
public final class Scopes {
  public static final String OPENID = "openid";
  public static final String OFFLINE_ACCESS = "offline_access";
  public static final String PERMISSIONS = "permissions";

  /** These are about a person, so a machine token never has them. */
  public static final List<String> PERSONAL =
      List.of(OPENID, "profile", "email", "phone", "address", OFFLINE_ACCESS, PERMISSIONS);

  /** These open Lintel's own API. */
  public static final List<String> OWN_API = List.of("lintel:admin", "lintel:account");

  private Scopes() {}
}
