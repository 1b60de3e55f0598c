package dev.lintel.base.outbound;

import dev.lintel.base.config.Networks;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.input.IpAddresses;
import dev.lintel.base.input.Urls;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Which addresses may be called. It judges values, and neither resolves nor connects. */
public final class Destinations {
  /** IANA's special-purpose registries (RFC 6890). 6to4 and Teredo could wrap any of the others. */
  private static final Networks NOT_PUBLIC =
      Networks.parse(
          """
      0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 169.254.0.0/16 172.16.0.0/12 192.0.0.0/24 192.0.2.0/24
      192.88.99.0/24 192.168.0.0/16 198.18.0.0/15 198.51.100.0/24 203.0.113.0/24 224.0.0.0/3
      2001::/23 2001:db8::/32 2002::/16 3fff::/20
      """);

  private static final Networks UNICAST = Networks.parse("0.0.0.0/0 2000::/3");
  private static final Networks NAT64 = Networks.parse("64:ff9b::/96");

  private final Networks allowed;
  private final String refusal;

  /** The setting lists the private networks that may be called all the same. */
  Destinations(Settings settings, Setting<Networks> exceptions) {
    allowed = settings.get(exceptions);
    refusal = "is in a private network that " + exceptions.name() + " does not list";
  }

  /**
   * What can be told from its text. A name is judged when it is called, by what it then resolves
   * to.
   */
  public String checked(String url) {
    URI uri = Urls.parseWeb(url);
    String host = uri.getHost().toLowerCase(Locale.ROOT).replaceAll("^\\[|]$|\\.$", "");
    Optional<InetAddress> address =
        host.equals("localhost") || host.endsWith(".localhost")
            ? Optional.of(InetAddress.getLoopbackAddress())
            : IpAddresses.parse(host);
    if (address.isEmpty() && host.matches(".*:.*|(.*\\.)?(\\d+|0x\\p{XDigit}*)")) {
      throw new IllegalArgumentException("must have a host name, or an address in its usual form");
    } else if (address.filter(found -> !allows(found)).isPresent()) {
      throw new IllegalArgumentException(refusal);
    }
    return url;
  }

  /** Those of a name's addresses that may be connected to. */
  InetAddress[] allowed(String host, InetAddress... resolved) throws UnknownHostException {
    InetAddress[] left = Stream.of(resolved).filter(this::allows).toArray(InetAddress[]::new);
    if (left.length == 0) {
      throw new UnknownHostException(host + " has no address, or " + refusal);
    }
    return left;
  }

  private boolean allows(InetAddress address) {
    String text = address.getHostAddress().replaceFirst("%.*", "");
    if (NAT64.contains(text)) {
      byte[] bytes = address.getAddress();
      text =
          IntStream.range(12, 16)
              .mapToObj(at -> Integer.toString(bytes[at] & 0xff))
              .collect(Collectors.joining("."));
    }
    return allowed.contains(text) || (UNICAST.contains(text) && !NOT_PUBLIC.contains(text));
  }
}
