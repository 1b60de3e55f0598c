package dev.lintel.base.outbound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.input.IpAddresses;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** On addresses as values: nothing is resolved or connected to. */
class DestinationsTest {
  private final Destinations destinations =
      new Destinations(
          new Settings(Map.of("LINTEL_PRIVATE_NETWORKS", "10.7.0.0/16")), Setting.PRIVATE_NETWORKS);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "localhost",
        "a.localhost.",
        "127.0.0.1",
        "0.0.0.0",
        "10.8.0.1",
        "172.31.0.1",
        "192.168.1.1",
        "100.64.0.1",
        "169.254.1.1",
        "224.0.0.1",
        "[::1]",
        "[::]",
        "[fd00::1]",
        "[fe80::1]",
        "[::ffff:10.8.0.1]",
        "[64:ff9b::a08:1]",
        "[2002:a08:1::1]",
        "2130706433",
        "0x7f000001",
        "0177.0.0.1",
        "127.1"
      })
  void aPrivateAddressIsRefusedInEverySpelling(String host) {
    assertThatThrownBy(() -> destinations.checked("https://" + host + "/"))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"idp.example", "172.32.0.1", "[2a00::1]", "[64:ff9b::ac20:1]", "10.7.3.4"})
  void aPublicOrListedOneIsNot(String host) {
    assertThat(destinations.checked("https://" + host + "/")).contains(host);
  }

  @Test
  void aNameIsJudgedByWhatItResolvesTo() throws UnknownHostException {
    InetAddress inside = IpAddresses.parse("192.168.1.1").orElseThrow();
    InetAddress outside = IpAddresses.parse("172.32.0.1").orElseThrow();

    assertThat(destinations.allowed("hooks.example", inside, outside)).containsExactly(outside);
    assertThatThrownBy(() -> destinations.allowed("hooks.example", inside))
        .hasMessageContaining("private network");
  }

  @Test
  void aNetworkThatTheOperatorHasOpenedStaysClosedToTenants() {
    Outbound outbound =
        new Outbound(new Settings(Map.of("LINTEL_PRIVATE_NETWORKS", "10.7.0.0/16")));

    assertThat(outbound.destinationsOf(null).checked("https://10.7.3.4/")).isNotEmpty();
    assertThatThrownBy(
            () -> outbound.destinationsOf(UUID.randomUUID()).checked("https://10.7.3.4/"))
        .hasMessageContaining("LINTEL_TENANT_PRIVATE_NETWORKS");
  }
}
