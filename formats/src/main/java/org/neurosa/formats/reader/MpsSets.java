package org.neurosa.formats.reader;

import org.jspecify.annotations.Nullable;
import org.neurosa.formats.text.Numbers;

/** The special ordered sets of an MPS file, in the section SOS or SETS or between markers. */
final class MpsSets {
  private final MpsLines lines;
  private final ParsedModel model;
  private @Nullable OpenSet open;

  MpsSets(MpsLines lines, ParsedModel model) {
    this.lines = lines;
    this.model = model;
  }

  /**
   * Reads {@code S1 [SOS] name [priority]}, {@code [set] column [weight]} or {@code column:weight}.
   */
  void readEntry() {
    ModelVariables variables = model.variables();
    boolean weighted = lines.size() > 1 && Numbers.isNumber(lines.text(lines.size() - 1));
    int column = lines.size() == 3 ? 1 : 0;
    if (lines.keyword(0).matches("S\\d") && !(weighted && variables.has(lines.text(column)))) {
      int name = lines.keyword(1).equals("SOS") ? 2 : 1;
      open = model.set(lines.text(name), lines.text(0), lines.line());
      return;
    }
    String name = lines.text(column);
    double weight = weighted ? lines.value(column + 1) : 0;
    int colon = name.lastIndexOf(':');
    if (!weighted && colon > 0 && !variables.has(name)) {
      weight = Numbers.parse(name.substring(colon + 1));
      name = name.substring(0, colon);
    }
    lines.require(
        open != null
            && lines.size() <= (weighted ? 3 : 1)
            && variables.has(name)
            && !Double.isNaN(weight),
        "a set such as 'S1 SOS pick', and then its columns with their weights");
    add(variables.named(name, lines.line()), weight);
  }

  /** Opens or closes a set of the columns between two markers. */
  void readMarker(boolean opens) {
    String type = lines.size() > 3 ? lines.text(0) : "S1";
    open = opens ? model.set(lines.text(lines.size() - 3), type, lines.line()) : null;
  }

  /** Adds a column to the set that is open, if one is. */
  void add(int variable, double weight) {
    if (open != null) {
      model.count(0, 1, lines.line());
      open.add(variable, weight);
    }
  }
}
