package dev.lintel.provisioning.manifest;

import dev.lintel.base.input.Input;
import dev.lintel.base.input.Mistakes;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.reader.ReaderException;

/**
 * Reads YAML as an {@link Input}. It stops at the node graph: no object is constructed and no type
 * is guessed, so {@code no} and {@code 0123} stay text. No message quotes a value.
 */
final class YamlInput {
  private static final int MAX_DEPTH = 20;
  private static final int MAX_VALUES = 2_000_000;
  private static final Pattern NO_BREAK_SPACE =
      Pattern.compile("(^[ -]*|:)[\\u00A0\\u2007\\u202F]");

  private final Variables variables;
  private final Mistakes mistakes;
  private int values;

  private YamlInput(Variables variables, Mistakes mistakes) {
    this.variables = variables;
    this.mistakes = mistakes;
  }

  static Input read(String text, Variables variables, Mistakes mistakes) {
    LoaderOptions options = new LoaderOptions();
    options.setCodePointLimit(Integer.MAX_VALUE);
    options.setNestingDepthLimit(MAX_DEPTH);
    // What aliases expand to is bounded below, by the number of values.
    options.setMaxAliasesForCollections(Integer.MAX_VALUE);
    try {
      List<Node> documents = new ArrayList<>();
      new Yaml(options).composeAll(new StringReader(text)).forEach(documents::add);
      documents.removeIf(document -> document.getTag().equals(Tag.NULL));
      if (documents.size() > 1) {
        mistakes.add(
            line(documents.get(1)), "A manifest is one document; remove the \"---\" above.");
      }
      return documents.isEmpty()
          ? new Input.Entries(1, Map.of())
          : new YamlInput(variables, mistakes).convert(documents.get(0), 0);
    } catch (MarkedYAMLException e) {
      int line = e.getProblemMark().getLine() + 1;
      List<String> lines = text.lines().limit(line).toList();
      // A colon that was not taken for one shows only on the line after it.
      int unnoticed =
          IntStream.range(Math.max(0, lines.size() - 2), lines.size())
              .filter(i -> NO_BREAK_SPACE.matcher(lines.get(i)).find())
              .findFirst()
              .orElse(-1);
      if (unnoticed >= 0) {
        mistakes.add(unnoticed + 1, "This line has a no-break space where YAML needs a plain one.");
      } else {
        mistakes.add(line, syntaxError(e, lines.size() < line ? "" : lines.get(line - 1)));
      }
    } catch (ReaderException e) {
      long line = text.substring(0, text.indexOf(e.getCodePoint()) + 1).lines().count();
      mistakes.add(
          (int) line, "This line has the control character U+%04X.".formatted(e.getCodePoint()));
    } catch (YAMLException e) {
      mistakes.add(
          1,
          "The manifest is nested more than %d deep, or expands to more than %,d values."
              .formatted(MAX_DEPTH, MAX_VALUES));
    }
    return new Input.Broken(1);
  }

  private Input convert(Node node, int depth) {
    if (depth > MAX_DEPTH || ++values > MAX_VALUES) {
      throw new YAMLException("too large");
    }
    int line = line(node);
    if (!node.getTag().startsWith(Tag.PREFIX)) {
      mistakes.add(line, "A value that starts with \"!\" must be in quotes.");
      return new Input.Broken(line);
    } else if (node instanceof MappingNode mapping) {
      return new Input.Entries(line, entries(mapping, depth));
    } else if (node instanceof SequenceNode sequence) {
      return new Input.Items(
          line, sequence.getValue().stream().map(item -> convert(item, depth + 1)).toList());
    }
    ScalarNode scalar = (ScalarNode) node;
    if (scalar.isPlain() && scalar.getValue().isEmpty() && scalar.getAnchor() != null) {
      mistakes.add(line, "A value that starts with \"&\" must be in quotes.");
      return new Input.Broken(line);
    }
    // "Null" is also a surname.
    boolean absent = scalar.isPlain() && List.of("", "~", "null").contains(scalar.getValue());
    return absent
        ? new Input.Nothing(line)
        : variables.expand(new Input.Text(line, scalar.getValue(), scalar.isPlain()), mistakes);
  }

  private Map<String, Input.Entry> entries(MappingNode mapping, int depth) {
    Map<String, Input.Entry> entries = new LinkedHashMap<>();
    List<Input> merged = new ArrayList<>();
    for (NodeTuple pair : mapping.getValue()) {
      int line = line(pair.getKeyNode());
      Input value = convert(pair.getValueNode(), depth + 1);
      if (!(pair.getKeyNode() instanceof ScalarNode key)) {
        mistakes.add(line, "A key must be a plain name.");
      } else if (key.getTag().equals(Tag.MERGE)) {
        merged.addAll(value instanceof Input.Items list ? list.items() : List.of(value));
      } else if (entries.putIfAbsent(key.getValue(), new Input.Entry(line, value)) != null) {
        mistakes.add(line, key.getValue() + " is given twice in the same entry.");
      }
    }
    for (Input source : merged) {
      if (source instanceof Input.Entries defaults) {
        defaults.entries().forEach(entries::putIfAbsent);
      } else {
        mistakes.add(line(mapping), "\"<<\" can only merge a set of \"key: value\" lines.");
      }
    }
    return entries;
  }

  private static String syntaxError(MarkedYAMLException error, String line) {
    if (line.matches(" *\t.*")) {
      return "This line is indented with a tab; YAML takes only spaces.";
    }
    if (line.startsWith("```")) {
      return "This line is a Markdown fence; remove it, and the one at the end.";
    }
    if (line.matches(".*[\\[{][^\"']*\\$\\{.*")) {
      return "Inside [ ] or { }, write \"${NAME}\" in quotes.";
    }
    if (error.getProblem().startsWith("found undefined alias")) {
      return "This alias has no anchor. A value that starts with \"*\" must be in quotes.";
    }
    Mark context = error.getContextMark();
    return "This is not valid YAML: "
        + error
            .getProblem()
            .replaceFirst("^found character .*", "a value starts with a reserved character")
            .replaceFirst(",? but found.*|(?<=escape character|handle) .*", "")
        + (context == null ? "" : ", in what begins on line " + (context.getLine() + 1))
        + ". Check the indentation, and quote values with special characters.";
  }

  private static int line(Node node) {
    return node.getStartMark().getLine() + 1;
  }
}
