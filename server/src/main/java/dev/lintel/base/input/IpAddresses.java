package dev.lintel.base.input;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads IP addresses without ever asking the DNS. */
public final class IpAddresses {
  private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
  private static final Pattern V4 = Pattern.compile("(?:" + OCTET + "\\.){3}" + OCTET);
  private static final Pattern V6 = Pattern.compile("[0-9a-fA-F]{0,4}:[0-9a-fA-F:.]{1,44}");

  private IpAddresses() {}

  public static Optional<InetAddress> parse(String text) {
    try {
      if (V4.matcher(text).matches()) {
        return Optional.of(InetAddress.getAllByName(text)[0]);
      }
      // In brackets, the JDK takes the text as an address or not at all.
      return V6.matcher(text).matches()
          ? Optional.of(InetAddress.getAllByName("[" + text + "]")[0])
          : Optional.empty();
    } catch (UnknownHostException e) {
      return Optional.empty();
    }
  }

  /** What one subscriber controls: an IPv4 address, or the /64 around an IPv6 one. */
  public static String subscriber(String address) {
    return parse(address)
        .map(InetAddress::getAddress)
        .map(bytes -> HexFormat.of().formatHex(bytes, 0, Math.min(bytes.length, 8)))
        .orElse(address);
  }
}
