package dev.lintel.directory.tenants;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.Http;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Pictures;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.User;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.net.URI;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BrandingTest extends ServerTest {
  private final Organisation tenant =
      Organisation.create(node, ", 'name': 'Plum & <b>Pear</b>', 'colour': '#5B3CC4'");
  private final Api ops = Api.admin(node);

  private Reply upload(byte[] picture) {
    return ops.upload("PUT", tenant.route("/logo"), picture, "image/png");
  }

  @ParameterizedTest
  @CsvSource({"png, 40, 20, 40, 20", "jpeg, 3000, 1000, 480, 160", "png, 4096, 4096, 160, 160"})
  void aLogoIsKnownByItsContentAndServedAsASmallPng(
      String format, int width, int height, int servedWidth, int servedHeight) throws IOException {
    String url = upload(Pictures.of(format, width, height)).expect(200).text("logo_url");

    BufferedImage served = ImageIO.read(URI.create(url).toURL());

    assertThat(List.of(served.getWidth(), served.getHeight()))
        .containsExactly(servedWidth, servedHeight);
    assertThat(served.getRGB(0, 0)).as("the white corner").isEqualTo(-1);
    assertThat(served.getRGB(servedWidth / 2, servedHeight / 2)).isNotEqualTo(-1);
    assertThat(Http.send("GET", url, null).header("Content-Type")).isEqualTo("image/png");
  }

  @Test
  void whatIsNoPictureOrTooLargeIsRefusedAndTheOldLogoStays() throws IOException {
    byte[] good = Pictures.of("png", 64, 64);
    String url = upload(good).text("logo_url");

    assertThat(upload("<svg onload='alert(1)'/>".getBytes(UTF_8)).outcome())
        .isEqualTo("415 unsupported_media_type");
    assertThat(upload(Pictures.of("gif", 8, 8)).outcome()).isEqualTo("415 unsupported_media_type");
    assertThat(upload(Arrays.copyOf(good, 60)).outcome()).isEqualTo("400 invalid_image");
    assertThat(upload(Pictures.of("png", 4097, 4096)).text("detail")).contains("4097 by 4096");
    assertThat(upload(Arrays.copyOf(good, (10 << 20) + 1)).text("detail")).contains("10 MB");
    assertThat(upload(Arrays.copyOf(good, 10 << 20)).text("logo_url"))
        .as("what follows the picture is dropped")
        .isEqualTo(url);

    byte[] hugeFrameOnSmallCanvas =
        HexFormat.of()
            .parseHex(
                "524946462800000057454250"
                    + "565038580a000000000000000f00000f0000"
                    + "565038200a0000001000009d012aff3fff3f");
    assertThat(upload(hugeFrameOnSmallCanvas).text("detail")).contains("16383 by 16383");

    ops.delete(tenant.route("/logo")).expect(204);
    assertThat(Http.send("GET", url, null).status()).isEqualTo(404);
  }

  @Test
  void theTenantsPagesAndMailsCarryItsNameColourAndLogo() throws IOException {
    String logo = upload(Pictures.of("png", 64, 64)).text("logo_url");
    User user = node.user();

    Screen page = shop.open(browser, "tenant", tenant.slug());
    page.follow("Forgot password").submit("username", user.email());

    assertThat(page.html().select("header").text()).isEqualTo("Plum & <b>Pear</b>");
    assertThat(page.html().expectFirst("header img").absUrl("src")).isEqualTo(logo);
    assertThat(node.get(page.html().expectFirst("link[href*=branding]").attr("href")).body())
        .contains("--accent: #5b3cc4");
    assertThat(mailbox.next(user.email()).html())
        .contains(logo, "color:#5b3cc4", "Plum &amp; &lt;b&gt;Pear");
    assertThat(shop.open(browser).html().select("header").text()).isEqualTo("Lintel");
  }
}
