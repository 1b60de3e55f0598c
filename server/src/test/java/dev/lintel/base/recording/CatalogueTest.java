package dev.lintel.base.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class CatalogueTest {
  @Test
  void theManualDescribesExactlyTheEventsThatThereAre() throws IOException {
    List<String> described = new ArrayList<>();
    for (String line : Files.readAllLines(Path.of("../docs/reference/events.md"))) {
      Matcher row = Pattern.compile("^\\| `(\\w+)\\.\\w+`[^|]*").matcher(line);
      if (row.find()) {
        Pattern.compile("`(\\w*)\\.(\\w+)`")
            .matcher(row.group())
            .results()
            .forEach(
                name ->
                    described.add(
                        (name.group(1).isEmpty() ? row.group(1) : name.group(1))
                            + "."
                            + name.group(2)));
      }
    }
    assertThat(described).containsExactlyInAnyOrderElementsOf(Catalogue.names());
  }

  @Test
  void nothingOutsideItCanBeRecorded() {
    assertThatThrownBy(() -> Event.of("user.invented", Actor.SYSTEM, "user", null))
        .hasMessageContaining("catalogue");
  }
}
