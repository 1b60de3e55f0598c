package dev.lintel.provisioning.manifest;

import dev.lintel.base.input.Input;
import dev.lintel.base.input.Mistakes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Fills in {@code ${NAME}}. It happens after parsing, so a value can never change the structure.
 */
record Variables(Map<String, String> environment) {
  private static final Pattern REFERENCE = Pattern.compile("\\$\\$\\{|\\$\\{(?:([A-Za-z_]\\w*)})?");

  Input expand(Input.Text text, Mistakes mistakes) {
    int line = text.line();
    List<String> faults = new ArrayList<>();
    String expanded =
        REFERENCE
            .matcher(text.value())
            .replaceAll(found -> Matcher.quoteReplacement(value(found, faults)));
    faults.forEach(fault -> mistakes.add(line, fault));
    return faults.isEmpty() ? new Input.Text(line, expanded, text.bare()) : new Input.Broken(line);
  }

  private String value(MatchResult reference, List<String> faults) {
    if (reference.group().equals("$${")) {
      return "${";
    }
    String name = reference.group(1);
    String value = name == null ? "" : environment.getOrDefault(name, "");
    if (name == null) {
      faults.add("Write a variable as ${NAME}, or $${ for the characters themselves.");
    } else if (value.isEmpty()) {
      faults.add("The environment variable " + name + " is not set, or is empty.");
    }
    return value;
  }

  @Override
  public String toString() {
    return "Variables";
  }
}
