package org.neurosa.formats;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.neurosa.Assignment;
import org.neurosa.formats.SavedSolution.Origin;
import org.neurosa.formats.text.Numbers;
import org.neurosa.formats.text.Quote;
import org.neurosa.formats.text.Source;

/** Reads the solution files of Gurobi, HiGHS, SCIP and CBC. NeuroSA's .sol is Gurobi's. */
final class SolverSolution {
  private static final String NAME_AND_VALUE = "(?<name>\\S(?:.*\\S)?)\\s++(?<value>\\S++)";

  /** Each has a signature, the line after which the values stand, and the shape of their lines. */
  private enum Layout {
    HIGHS_SPARSE(
        "(?m)^# Columns -\\d", "# Columns.*", NAME_AND_VALUE + "\\s++\\d++", Origin.SPARSE_SOLVER),
    HIGHS("\\AModel status\\h*+\\R", "# Columns.*", NAME_AND_VALUE, Origin.SPARSE_SOLVER),
    HIGHS_TABLE(
        "\\AColumns\\s++Index\\h++Status",
        "Index\\s.*",
        "\\d++\\s++(?:[A-Z]{2}\\s++)?\\S++\\s++\\S++\\s++(?<value>\\S++)\\s(?:.*\\s)?(?<name>\\S++)",
        Origin.SOLVER),
    CBC(
        "\\A\\p{Alpha}[^\\r\\n]* - objective value ",
        ".*",
        "(?:\\*\\*\\s*+)?(?<index>\\d++)\\s++" + NAME_AND_VALUE + "\\s++\\S++",
        Origin.SPARSE_SOLVER),
    SCIP(
        "\\A(?:solution status:|objective value:|=obj=)",
        "(?:objective value:|=obj=).*",
        "(?<name>\\S++)\\s++(?<value>\\S++)(?:\\s++\\(obj:.*\\))?",
        Origin.SPARSE_SOLVER),
    GUROBI(
        "\\A(?:#.*+\\R)?# Objective value =", "# Objective value.*", NAME_AND_VALUE, Origin.SOLVER);

    private final Pattern signature;
    private final Pattern opening;
    private final Pattern entry;
    private final Origin origin;

    Layout(String signature, String opening, String entry, Origin origin) {
      this.signature = Pattern.compile(signature);
      this.opening = Pattern.compile(opening);
      this.entry = Pattern.compile(entry);
      this.origin = origin;
    }
  }

  /** CBC's is left out: some versions negate it where the problem is maximised. */
  private static final Pattern OBJECTIVE =
      Pattern.compile("(?:# Objective value =|objective value:|=obj=|Objective)\\s*+(\\S++)");

  private static final Pattern END_OF_COLUMNS = Pattern.compile("Rows|# (?:Rows|Dual).*");

  private SolverSolution() {}

  /** Returns nothing for a file in none of these layouts. */
  static Optional<SavedSolution> read(Source source) {
    String head = source.head();
    return Arrays.stream(Layout.values())
        .filter(layout -> layout.signature.matcher(head).find())
        .findFirst()
        .map(layout -> read(source, layout));
  }

  private static SavedSolution read(Source source, Layout layout) {
    Map<String, Double> values = new LinkedHashMap<>();
    Optional<Double> objective = Optional.empty();
    boolean open = false;
    int number = 0;
    for (int at = 0; at < source.bytes().length; at = source.nextLine(source.endOfLine(at))) {
      String line = source.text(at, source.endOfLine(at)).strip();
      number++;
      if (!open) {
        Matcher stated = OBJECTIVE.matcher(line);
        if (stated.matches()) {
          objective = Optional.of(Numbers.parse(stated.group(1))).filter(Double::isFinite);
        }
        open = !line.isEmpty() && layout.opening.matcher(line).matches();
      } else if (END_OF_COLUMNS.matcher(line).matches()) {
        break;
      } else if (!line.isEmpty() && !line.startsWith("#")) {
        Matcher entry = layout.entry.matcher(line);
        double value = entry.matches() ? Numbers.parse(entry.group("value")) : Double.NaN;
        if (!Double.isFinite(value)) {
          throw source.error(
              number,
              "expected a variable and its value, but found "
                  + Quote.of(line)
                  + ". Correct the line.");
        } else if (layout == Layout.CBC && entry.group("index").equals("0")) {
          // CBC may list the rows first. The columns then count from 0 again.
          values.clear();
        }
        if (values.put(entry.group("name"), value) != null) {
          throw source.error(
              number,
              "the variable " + Quote.of(entry.group("name")) + " occurs twice. Keep one line.");
        }
      }
    }
    if (!open) {
      throw source.error(1, "the solver wrote no solution to this file. Check its status.");
    }
    var assignment = new Assignment("", List.copyOf(values.keySet()), List.copyOf(values.values()));
    return new SavedSolution(
        assignment, Optional.empty(), Optional.empty(), objective, layout.origin);
  }
}
