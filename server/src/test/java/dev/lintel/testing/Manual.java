package dev.lintel.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** The manual's examples, for tests that run them as they stand. */
public final class Manual {
  private Manual() {}

  /** The one block of code on a page under {@code docs} that has these words. */
  public static String example(String page, String words) throws IOException {
    List<String> blocks =
        Pattern.compile("(?s)```\\w+\n(.*?)```")
            .matcher(Files.readString(Path.of("../docs", page)))
            .results()
            .map(block -> block.group(1))
            .filter(block -> block.contains(words))
            .toList();
    assertThat(blocks).as("examples in %s with %s", page, words).hasSize(1);
    return blocks.get(0);
  }
}
