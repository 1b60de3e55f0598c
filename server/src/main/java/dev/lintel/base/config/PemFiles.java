package dev.lintel.base.config;

import static java.util.Objects.requireNonNull;

import dev.lintel.base.input.OperatorError;
import java.io.IOException;
import java.nio.file.Path;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.function.Function;
import org.springframework.boot.ssl.pem.PemContent;

/** Reads the PEM files that settings name. */
public final class PemFiles {
  private PemFiles() {}

  public static List<X509Certificate> certificates(Setting<Path> setting, Path file) {
    return read(setting, file, "certificates", PemContent::getCertificates);
  }

  public static PrivateKey privateKey(Setting<Path> setting, Path file) {
    return read(
        setting,
        file,
        "a private key without a password",
        content -> requireNonNull(content.getPrivateKey()));
  }

  private static <T> T read(
      Setting<Path> setting, Path file, String what, Function<PemContent, T> reader) {
    try {
      return reader.apply(PemContent.load(file));
    } catch (IOException e) {
      throw new OperatorError(setting.name() + " names " + file + ", which cannot be read.");
    } catch (RuntimeException e) {
      throw new OperatorError(setting.name() + " must name a file with " + what + ", in PEM.");
    }
  }
}
