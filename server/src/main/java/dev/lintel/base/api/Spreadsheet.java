package dev.lintel.base.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.apache.commons.csv.QuoteMode;
import org.jspecify.annotations.Nullable;

/** A CSV file to download, in which every cell stays text. */
public final class Spreadsheet {
  private final CSVPrinter printer;

  public Spreadsheet(HttpServletResponse response, String name, List<String> columns)
      throws IOException {
    response.setContentType("text/csv;charset=UTF-8");
    response.setHeader("Content-Disposition", "attachment; filename=\"" + name + "\"");
    Writer out = new OutputStreamWriter(response.getOutputStream(), UTF_8);
    // Without the mark, Excel reads it in the system's code page.
    out.write('\uFEFF');
    printer = new CSVPrinter(out, CSVFormat.RFC4180.builder().setQuoteMode(QuoteMode.ALL).get());
    printer.printRecord(columns);
  }

  public void add(Stream<@Nullable String> cells) throws IOException {
    printer.printRecord(cells.map(cell -> Formulas.guard(requireNonNullElse(cell, ""))).toList());
  }

  public void finish() throws IOException {
    printer.flush();
  }
}
