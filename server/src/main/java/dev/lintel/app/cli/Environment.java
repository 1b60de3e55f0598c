package dev.lintel.app.cli;

import ch.qos.logback.classic.Level;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.telemetry.LogLines;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.slf4j.bridge.SLF4JBridgeHandler;

/** The settings of this process: its variables, overridden by a command's flags. */
final class Environment {
  private final Map<String, String> variables = new HashMap<>(System.getenv());

  Environment flag(Setting<?> setting, @Nullable String value) {
    if (value != null) {
      variables.put(setting.name(), value);
    }
    return this;
  }

  Environment unlessSet(Setting<?> setting, String value) {
    variables.merge(setting.name(), value, (given, fallback) -> given.isBlank() ? fallback : given);
    return this;
  }

  /** Also sets up the log, since that depends on them. */
  Settings settings() {
    Settings settings = new Settings(variables);
    LogLines.writeJson(settings.get(Setting.LOG_FORMAT).equals("json"));
    SLF4JBridgeHandler.removeHandlersForRootLogger();
    SLF4JBridgeHandler.install();
    // Only Lintel's own level: at "debug", libraries would log tokens and passwords.
    ((ch.qos.logback.classic.Logger) LoggerFactory.getLogger("dev.lintel"))
        .setLevel(Level.toLevel(settings.get(Setting.LOG_LEVEL)));
    settings.warnings().forEach(LoggerFactory.getLogger(Environment.class)::warn);
    return settings;
  }
}
