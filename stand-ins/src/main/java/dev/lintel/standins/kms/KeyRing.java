package dev.lintel.standins.kms;

import com.google.cloud.kms.v1.CryptoKeyVersion;
import com.google.cloud.kms.v1.ProtectionLevel;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The keys, found by resource name. */
final class KeyRing {
  // Regional, since a global key would be reached even without the routing header.
  private static final String NAME = "projects/stand-in/locations/europe-west1/keyRings/lintel";
  private static final String ID = "[a-zA-Z0-9_-]{1,63}";
  private static final Pattern KEY =
      Pattern.compile("projects/[^/]+/locations/" + ID + "/keyRings/" + ID + "/cryptoKeys/" + ID);
  private static final Pattern VERSION =
      Pattern.compile("(" + KEY.pattern() + ")/cryptoKeyVersions/" + ID);

  private final Map<String, Key> keys = new ConcurrentHashMap<>();
  private volatile boolean generationHeld;

  Key create(String id, Algorithm algorithm, ProtectionLevel level) {
    if (!id.matches(ID)) {
      throw new IllegalArgumentException("Not a key ID: " + id);
    }
    if (level != ProtectionLevel.SOFTWARE && level != ProtectionLevel.HSM) {
      throw new IllegalArgumentException("The stand-in has no protection level " + level);
    }
    var key = new Key(NAME + "/cryptoKeys/" + id, algorithm, level);
    if (keys.putIfAbsent(key.name(), key) != null) {
      throw new IllegalArgumentException(key.name() + " exists already");
    }
    return key;
  }

  Key key(String name) {
    if (!KEY.matcher(name).matches()) {
      throw Refusals.invalid("Not the name of a CryptoKey: '%s'.", name);
    }
    Key key = keys.get(name);
    if (key == null) {
      throw Refusals.notFound("There is no CryptoKey %s.", name);
    }
    return key;
  }

  Version version(String name) {
    Matcher parts = VERSION.matcher(name);
    if (!parts.matches()) {
      throw Refusals.invalid("Not the name of a CryptoKeyVersion: '%s'.", name);
    }
    return key(parts.group(1)).versions().stream()
        .filter(version -> version.name().equals(name))
        .findFirst()
        .orElseThrow(() -> Refusals.notFound("There is no CryptoKeyVersion %s.", name));
  }

  Version versionOrPrimary(String name) {
    return VERSION.matcher(name).matches() ? version(name) : key(name).primary();
  }

  void advance(Duration time) {
    keys.values().forEach(key -> key.versions().forEach(version -> version.age(time)));
  }

  void holdGeneration(boolean hold) {
    generationHeld = hold;
  }

  /** Looks take the place of time in generating a version, so that no test needs to sleep. */
  CryptoKeyVersion look(Version version) {
    return generationHeld ? version.describe() : version.describeThenFinish();
  }
}
