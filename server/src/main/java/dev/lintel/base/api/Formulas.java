package dev.lintel.base.api;

import java.util.regex.Pattern;

/**
 * Keeps a spreadsheet from running a cell, by an apostrophe before whatever would start a formula.
 */
public final class Formulas {
  /**
   * After a semicolon too: where that is the separator, a new cell begins there in spite of the
   * quotes.
   */
  private static final String CELL_START = "(?<=^|[;\\t])";

  private static final String FORMULA = "(?='*[\\s\"]*[=+@\\-＝＋＠－])";
  private static final Pattern BARE = Pattern.compile(CELL_START + FORMULA);
  private static final Pattern GUARDED = Pattern.compile(CELL_START + "'" + FORMULA);

  private Formulas() {}

  public static String guard(String cell) {
    return BARE.matcher(cell).replaceAll("'");
  }

  /** So that an export can be imported again. */
  public static String unguard(String cell) {
    return GUARDED.matcher(cell).replaceAll("");
  }
}
