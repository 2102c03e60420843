package org.neurosa.formats.reader;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.neurosa.Option;
import org.neurosa.formats.text.Lines;
import org.neurosa.formats.text.Numbers;
import org.neurosa.formats.text.Quote;

/** KONECT's lists: a line such as {@code % bip unweighted}, then {@code i j [weight [time]]}. */
final class KonectFormat implements Format {
  private static final Pattern HEADER =
      Pattern.compile(
          "(?m)^%\\h*+(sym|asym|bip)\\h++(?:\\w*(?:weighted|signed|positive)|dynamic)\\h*+$"
              + "(?:\\s++%\\h*+(\\d{1,18})\\h)?");

  @Override
  public List<String> names() {
    return List.of("konect");
  }

  @Override
  public boolean recognises(Input input) {
    var lines = Lines.ofNumbers(input.source());
    return HEADER.matcher(input.source().head()).find() && lines.nextNumeric();
  }

  @Override
  public ParsedProblem read(Input input) {
    Matcher header = HEADER.matcher(input.source().head());
    if (!header.find()) {
      throw input.source().error(1, "a line such as '% sym unweighted' is missing. Add it.");
    }
    boolean bipartite = header.group(1).equals("bip");
    ParsedProblem parsed = ParsedProblem.ofGraph(input);
    parsed.usesWeightColumn();
    parsed.variables().sortIfNumeric();
    var lines = Lines.ofNumbers(input.source());
    boolean more = lines.nextNumeric();
    int width = Math.max(2, lines.size());
    int weight = weightColumn(input, width, lines);
    long edges = 0;
    for (; more; more = lines.next(), edges++) {
      EntryLine.requireSize(lines, width, width + " numbers, as in the first row");
      int from = vertex(lines, 0, bipartite ? "L" : "", parsed);
      int to = vertex(lines, 1, bipartite ? "R" : "", parsed);
      if (weight < 0) {
        parsed.entry(from, to, lines.line());
      } else {
        parsed.entry(from, to, lines.value(weight), lines.line());
      }
    }
    if (header.group(1).equals("asym")) {
      parsed.markAsDirected();
    }
    Diagnostics diagnostics = parsed.diagnostics();
    if (bipartite) {
      diagnostics.warn(
          "each column of a bipartite KONECT file numbers its own side, so the vertices are called"
              + " L1, L2, ... and R1, R2, ...");
    }
    if (weight >= 0) {
      diagnostics.note(
          "weights in column " + (weight + 1) + " (" + Option.WEIGHT_COLUMN.mention() + ")");
    }
    if (width > 3 && input.options().weightColumn() == null) {
      diagnostics.warn("the times in column 4 are ignored.");
    }
    if (header.group(2) != null) {
      diagnostics.warnIfFewerEdges(edges, Long.parseLong(header.group(2)));
    }
    return parsed;
  }

  private static int weightColumn(Input input, int width, Lines first) {
    String chosen = input.options().weightColumn();
    if (chosen == null || input.wantsNoWeights()) {
      return chosen == null && width > 2 ? 2 : -1;
    }
    int column = Numbers.digits(chosen);
    if (column < 3 || column > width) {
      throw first.error(
          "there is no weight column %s. Pass %s with a number from 3, or none."
              .formatted(Quote.of(chosen), Option.WEIGHT_COLUMN.mention()));
    }
    return column - 1;
  }

  private static int vertex(Lines line, int cell, String side, ParsedProblem parsed) {
    return parsed.variables().labelled(side + line.natural(cell, "a vertex number"), line.line());
  }
}
