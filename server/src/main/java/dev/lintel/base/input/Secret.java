package dev.lintel.base.input;

import com.fasterxml.jackson.annotation.JsonIgnoreType;

/** A password or secret in passing. It is left out of JSON, and prints as stars. */
@JsonIgnoreType
public record Secret(String value) {
  @Override
  public String toString() {
    return "***";
  }
}
