package dev.lintel.base.config;

import dev.lintel.base.input.Formats;
import dev.lintel.base.input.IpAddresses;
import java.util.List;
import org.springframework.security.web.util.matcher.IpAddressMatcher;

/** A list of addresses and networks, as a setting writes it. */
public final class Networks {
  private final List<IpAddressMatcher> networks;

  private Networks(List<IpAddressMatcher> networks) {
    this.networks = networks;
  }

  public static Networks parse(String list) {
    return new Networks(
        Formats.words(list.replace(',', ' ')).stream().map(Networks::network).toList());
  }

  public boolean contains(String address) {
    return networks.stream().anyMatch(network -> network.matches(address));
  }

  boolean isEmpty() {
    return networks.isEmpty();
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
