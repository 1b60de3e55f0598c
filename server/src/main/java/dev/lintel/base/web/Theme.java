package dev.lintel.base.web;

import static java.util.Objects.requireNonNull;

import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.input.OperatorError;
import dev.lintel.base.input.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.stereotype.Component;

/**
 * The files that pages are made of: the built-in ones, and over them those in the operator's
 * folder. All are read at start, so no request ever reaches the file system.
 */
@Component
final class Theme {
  private static final String BUILT_IN = "lintel/ui/";
  private static final int MAX_MEGABYTES = 5;

  /** A file's content, and its name for messages. */
  @SuppressWarnings("ArrayRecordComponent") // never compared or printed
  record Source(String name, byte[] bytes) {
    String text() {
      return TextFile.decode(name, bytes);
    }
  }

  private final @Nullable Path folder;

  Theme(Settings settings) {
    folder = settings.find(Setting.THEME).orElse(null);
    if (folder != null && !Files.isDirectory(folder)) {
      throw new OperatorError("LINTEL_THEME names " + folder + ", which is not a folder.");
    }
  }

  /** The files of one kind by name. Where both exist, the built-in one comes first. */
  Map<String, List<Source>> files(String kind) {
    Map<String, List<Source>> files = new TreeMap<>();
    BiConsumer<String, Source> add =
        (name, source) -> files.computeIfAbsent(name, key -> new ArrayList<>()).add(source);
    try {
      var classpath = new PathMatchingResourcePatternResolver();
      for (Resource file : classpath.getResources("classpath:" + BUILT_IN + kind + "/*.*")) {
        String name = requireNonNull(file.getFilename());
        add.accept(name, new Source(name, file.getContentAsByteArray()));
      }
      for (Path file : ownFiles(kind)) {
        if (Files.size(file) > MAX_MEGABYTES << 20) {
          throw new OperatorError(file + " is larger than the limit of " + MAX_MEGABYTES + " MB.");
        }
        add.accept(
            String.valueOf(file.getFileName()),
            new Source(file.toString(), Files.readAllBytes(file)));
      }
    } catch (IOException e) {
      throw new OperatorError("The theme cannot be read: " + e + ".", e);
    }
    return files;
  }

  /** The files of one kind by name, the operator's replacing the built-in ones. */
  Map<String, Source> topmost(String kind) {
    Map<String, Source> topmost = new TreeMap<>();
    files(kind).forEach((name, layers) -> topmost.put(name, layers.get(layers.size() - 1)));
    return topmost;
  }

  private List<Path> ownFiles(String kind) throws IOException {
    if (folder == null || !Files.isDirectory(folder.resolve(kind))) {
      return List.of();
    }
    try (Stream<Path> entries = Files.list(folder.resolve(kind))) {
      return entries
          .filter(Files::isRegularFile)
          .filter(file -> !String.valueOf(file.getFileName()).startsWith("."))
          .toList();
    }
  }
}
