package dev.lintel.directory.clients;

import static java.util.Objects.requireNonNull;

import dev.lintel.base.db.Limits;
import dev.lintel.base.input.IpAddresses;
import dev.lintel.base.telemetry.Origin;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Duration;
import org.springframework.stereotype.Component;

/**
 * The requests a minute that a client may make, across all nodes. One without a limit costs
 * nothing.
 */
@Component
public final class RequestLimits {
  private static final int STORED_A_MINUTE = 600;

  private final Limits limits;

  RequestLimits(Limits limits) {
    this.limits = limits;
  }

  /** Anyone can pose as a public client, so its limit holds for each address. */
  public void count(Client client, HttpServletResponse response) {
    Integer most = client.rights().requestLimit();
    if (most != null) {
      String from =
          client.isPublic()
              ? IpAddresses.subscriber(requireNonNull(Origin.current().address()))
              : "";
      limits
          .count("client " + client.clientId() + " " + from, most, Duration.ofMinutes(1))
          .enforce("This client may make " + most + " requests a minute.")
          .headers()
          .forEach(response::setHeader);
    }
  }

  /**
   * For a request that is stored before anyone has signed in, which with a public client anyone can
   * send.
   */
  public void countStoredRequest(Client client) {
    if (client.isPublic() || client.isUnvetted()) {
      limits
          .count(
              "stored requests from "
                  + IpAddresses.subscriber(requireNonNull(Origin.current().address())),
              STORED_A_MINUTE,
              Duration.ofMinutes(1))
          .enforce("One address may start " + STORED_A_MINUTE + " sign-ins a minute in this way.");
    }
  }
}
