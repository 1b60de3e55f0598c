package dev.lintel.platform;

import static java.util.Objects.requireNonNullElse;

import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.security.web.util.matcher.IpAddressMatcher;

/** The proxies whose {@code X-Forwarded-For} is believed. */
public final class TrustedProxies {
  private static final Pattern WITH_PORT = Pattern.compile("\\[(.+)](?::\\d+)?|([\\d.]+):\\d+");
  private final List<IpAddressMatcher> networks;

  private TrustedProxies(List<IpAddressMatcher> networks) {
    this.networks = networks;
  }

  static TrustedProxies parse(String list) {
    return new TrustedProxies(
        Formats.words(list.replace(',', ' ')).stream().map(TrustedProxies::network).toList());
  }

  /**
   * The client's address. Each proxy appends its peer, so the header is read from the right, and
   * only for as long as the one who wrote the entry is trusted.
   */
  public String client(String peer, List<String> forwardedFor) {
    String[] hops = String.join(",", forwardedFor).split(",");
    String client = peer.replaceFirst("%.*", "");
    for (int i = hops.length - 1; i >= 0 && trusts(client); i--) {
      Optional<InetAddress> hop = IpAddresses.parse(withoutPort(hops[i].strip()));
      if (hop.isEmpty()) {
        break;
      }
      client = hop.get().getHostAddress();
    }
    return client;
  }

  public boolean isEmpty() {
    return networks.isEmpty();
  }

  private boolean trusts(String address) {
    return networks.stream().anyMatch(network -> network.matches(address));
  }

  private static String withoutPort(String hop) {
    Matcher parts = WITH_PORT.matcher(hop);
    return parts.matches() ? requireNonNullElse(parts.group(1), parts.group(2)) : hop;
  }

  private static IpAddressMatcher network(String text) {
    String[] parts = text.split("/", 2);
    int bits = IpAddresses.parse(parts[0]).map(ip -> ip.getAddress().length * 8).orElse(0);
    if (bits == 0
        || (parts.length == 2
            && (!parts[1].matches("\\d{1,3}") || Integer.parseInt(parts[1]) > bits))) {
      throw new IllegalArgumentException(
          "must list addresses or networks such as 10.0.0.0/8, not \"" + text + "\"");
    }
    return new IpAddressMatcher(text);
  }
}
