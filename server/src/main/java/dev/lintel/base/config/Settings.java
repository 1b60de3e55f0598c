package dev.lintel.base.config;

import dev.lintel.base.input.OperatorError;
import dev.lintel.base.input.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The values of all {@link Setting}s, checked as a whole before anything starts. */
public final class Settings {
  private final Map<String, String> variables;
  private final Map<Setting<?>, Object> values = new HashMap<>();

  /** An empty variable counts as unset, as container templates often leave it. */
  public Settings(Map<String, String> variables) {
    this.variables = Map.copyOf(variables);
    List<String> mistakes = new ArrayList<>();
    for (Setting<?> setting : Setting.all()) {
      try {
        given(setting)
            .or(setting::fallback)
            .ifPresent(text -> values.put(setting, setting.read(text)));
      } catch (IllegalArgumentException e) {
        mistakes.add(setting.name() + " " + e.getMessage() + ".");
      }
    }
    if (!mistakes.isEmpty()) {
      throw new OperatorError(String.join("\n", mistakes));
    }
  }

  @SuppressWarnings("unchecked") // the constructor stores what the setting's own reader gave
  public <T> Optional<T> find(Setting<T> setting) {
    return Optional.ofNullable((T) values.get(setting));
  }

  public <T> T get(Setting<T> setting) {
    return find(setting).orElseThrow(() -> new OperatorError(setting.name() + " is not set."));
  }

  /** Names everything that is missing at once. */
  public void require(Setting<?>... settings) {
    List<String> missing =
        Stream.of(settings).filter(s -> find(s).isEmpty()).map(Setting::name).toList();
    if (!missing.isEmpty()) {
      throw new OperatorError(
          String.join(" and ", missing) + " must be set; docs/reference/settings.md says how.");
    }
  }

  public Settings with(Setting<?> setting, String value) {
    Map<String, String> changed = new HashMap<>(variables);
    changed.put(setting.name(), value);
    return new Settings(changed);
  }

  /** All variables, for a manifest's {@code ${NAME}}. */
  public Map<String, String> variables() {
    return variables;
  }

  /** A sentence for each thing that is set and has no effect. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(likelyTypos());
    for (Setting<DatabaseUrl> setting : List.of(Setting.DATABASE_URL, Setting.DATABASE_OWNER_URL)) {
      find(setting)
          .ifPresent(
              url -> url.warnings().forEach(rest -> warnings.add(setting.name() + " " + rest)));
    }
    return warnings;
  }

  private List<String> likelyTypos() {
    List<String> known = Setting.all().stream().map(Setting::name).toList();
    return variables.keySet().stream()
        .filter(name -> name.startsWith("LINTEL_") && !known.contains(name))
        .sorted()
        .flatMap(
            name ->
                Spelling.nearest(name, known, 2).stream()
                    .map(meant -> name + " is not a setting. Did you mean " + meant + "?"))
        .toList();
  }

  private Optional<String> given(Setting<?> setting) {
    return Optional.ofNullable(variables.get(setting.name()))
        .map(String::strip)
        .filter(text -> !text.isEmpty());
  }
}
