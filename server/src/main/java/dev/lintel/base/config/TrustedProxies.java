package dev.lintel.base.config;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.input.IpAddresses;
import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The proxies whose {@code X-Forwarded-For} is believed. */
public final class TrustedProxies {
  private static final Pattern WITH_PORT = Pattern.compile("\\[(.+)](?::\\d+)?|([\\d.]+):\\d+");
  private final Networks networks;

  private TrustedProxies(Networks networks) {
    this.networks = networks;
  }

  static TrustedProxies parse(String list) {
    return new TrustedProxies(Networks.parse(list));
  }

  /**
   * The client's address. Each proxy appends its peer, so the header is read from the right, and
   * only for as long as the one who wrote the entry is trusted.
   */
  public String client(String peer, List<String> forwardedFor) {
    String[] hops = String.join(",", forwardedFor).split(",");
    String client = withoutZone(peer);
    for (int i = hops.length - 1; i >= 0 && networks.contains(client); i--) {
      Optional<InetAddress> hop = IpAddresses.parse(withoutPort(hops[i].strip()));
      if (hop.isEmpty()) {
        break;
      }
      client = hop.get().getHostAddress();
    }
    return client;
  }

  public boolean trusts(String peer) {
    return networks.contains(withoutZone(peer));
  }

  public boolean isEmpty() {
    return networks.isEmpty();
  }

  private static String withoutZone(String peer) {
    return peer.split("%", -1)[0];
  }

  private static String withoutPort(String hop) {
    Matcher parts = WITH_PORT.matcher(hop);
    return parts.matches() ? requireNonNullElse(parts.group(1), parts.group(2)) : hop;
  }
}
