package dev.lintel.directory.users;

import org.jspecify.annotations.Nullable;

/**
 * What GesundheitsID tells of someone's health insurance, under the names of Lintel's claims.
 *
 * @param insuranceNumber the KVNR
 * @param insurerId the insurer's IK
 */
public record Insurance(String insuranceNumber, @Nullable String insurerId) {
  @Override
  public String toString() {
    return "Insurance";
  }
}
