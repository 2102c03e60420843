package org.neurosa.formats.reader;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.neurosa.Option;
import org.neurosa.formats.text.FileLimits;
import org.neurosa.formats.text.Lines;
import org.neurosa.formats.text.Numbers;
import org.neurosa.formats.text.PythonText;
import org.neurosa.formats.text.Quote;

/**
 * What Python prints for a QUBO or for edges: {@code {(0, 1): -2}} or {@code [(0, 1, -2)]}, whole
 * or an item a line.
 */
final class PythonFormat implements Format {
  /** What may stand before the first item, such as {@code Q = defaultdict(<class 'int'>, }. */
  private static final Pattern OPENING =
      Pattern.compile(
          "(?:\\w++\\h*+=\\h*+)?(?:\\w++\\((?:[^{\\[(]{1,40},\\h)?)?[{\\[]\\h*+(?=\\(|$)");

  private static final Pattern CLOSING = Pattern.compile("[}\\]]\\)?$");
  private static final Pattern ITEM =
      Pattern.compile("(" + PythonText.TUPLE + ")\\h*+(?:[:=]?\\h*+([^\\h,;|(]\\H*+))?");

  /** An item as the csv module or a spreadsheet saves it. */
  private static final Pattern CSV_ROW =
      Pattern.compile("\"?(" + PythonText.TUPLE + ")\"?[,;]\\h*+([-+.\\deE]++)");

  @Override
  public List<String> names() {
    return List.of("python");
  }

  @Override
  public boolean recognises(Input input) {
    var lines = Lines.ofWords(input.source());
    if (!findStart(lines, new ArrayList<>())) {
      return false;
    }
    String line = text(lines);
    if (OPENING.matcher(line).matches()) {
      return lines.next() && lines.text(0).startsWith("(");
    }
    // If more than one value follows a tuple, the tuple is a vertex's label in an edge list.
    return !line.startsWith("(") || ITEM.matcher(line.replaceFirst(",$", "")).matches();
  }

  @Override
  public ParsedProblem read(Input input) {
    var lines = Lines.ofWords(input.source());
    var titles = new ArrayList<SkippedLines.Line>();
    if (!findStart(lines, titles)) {
      throw input
          .source()
          .error(
              1,
              "no line starts an item such as '(0, 1): -2'. Check "
                  + Option.FORMAT.mention()
                  + ".");
    }
    ParsedProblem parsed = ParsedProblem.ofGraphOrModel(input);
    parsed.variables().sortIfNumeric();
    String text = text(lines);
    Matcher opening = OPENING.matcher(text);
    boolean bracketed = opening.lookingAt();
    int firstLine = lines.line();
    text = text.substring(bracketed ? opening.end() : 0);
    for (boolean more = true; more; more = lines.next(), text = text(lines)) {
      Matcher closing = CLOSING.matcher(text);
      boolean last = bracketed && closing.find();
      readItems(last ? text.substring(0, closing.start()) : text, lines, parsed);
      if (last && lines.next()) {
        throw lines.error("more follows the closing bracket. Keep one dict or list in a file.");
      }
      bracketed &= !last;
    }
    if (bracketed) {
      throw input
          .source()
          .error(firstLine, "the bracket here is never closed, so the file may be cut short.");
    }
    SkippedLines.warnAboutTitles(titles, parsed);
    return parsed;
  }

  private static String text(Lines lines) {
    String line = lines.raw().strip();
    Matcher row = CSV_ROW.matcher(line);
    return row.matches() ? row.group(1) + ": " + row.group(2) : line;
  }

  private static boolean findStart(Lines lines, List<SkippedLines.Line> titles) {
    while (titles.size() <= FileLimits.TITLE_LINES && lines.next()) {
      String line = text(lines);
      if (OPENING.matcher(line).lookingAt() || ITEM.matcher(line).lookingAt()) {
        return true;
      }
      if (Numbers.isNumber(lines.text(0)) || line.contains("(")) {
        return false;
      }
      titles.add(new SkippedLines.Line(lines.line(), line));
    }
    return false;
  }

  private static void readItems(String text, Lines lines, ParsedProblem parsed) {
    for (int from = 0; from < text.length(); ) {
      int to = PythonText.endOfPart(text, from, ",#");
      String item = text.substring(from, to).strip();
      if (!item.isEmpty()) {
        readItem(item, lines, parsed);
      }
      from = text.startsWith("#", to) ? text.length() : to + 1;
    }
  }

  private static void readItem(String item, Lines lines, ParsedProblem parsed) {
    Matcher shape = ITEM.matcher(item);
    var parts = new ArrayList<String>();
    if (shape.matches()) {
      parts.addAll(PythonText.split(item.substring(1, shape.end(1) - 1), ","));
    }
    boolean keyed = !parts.isEmpty() && shape.group(2) != null;
    if (parts.size() != 2 && (keyed || parts.size() != 3)) {
      throw lines.error(
          "expected '(a, b): value', '(a, b, value)' or '(a, b)', but found %s. Correct it."
              .formatted(Quote.of(item)));
    }
    int from = parsed.variables().labelled(PythonText.plain(parts.get(0)), lines.line());
    int to = parsed.variables().labelled(PythonText.plain(parts.get(1)), lines.line());
    if (keyed || parts.size() == 3) {
      String value = PythonText.plain(keyed ? shape.group(2) : parts.get(2));
      parsed.entry(from, to, parsed.number(value, lines.line()), lines.line());
    } else {
      parsed.entry(from, to, lines.line());
    }
  }
}
