package org.neurosa.cli.flags;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.neurosa.formats.ProblemText;
import org.neurosa.formats.text.Rows;
import org.neurosa.formats.text.Source;
import org.neurosa.formats.text.Table;

/** Reads a user's schedule: a step and a temperature a row, perhaps under a title and a header. */
final class ScheduleFile {
  private ScheduleFile() {}

  /** Returns steps and temperatures in turn. */
  static List<Double> read(Path file) {
    var source = new Source(file.toString(), ProblemText.load(file));
    source.requireContent();
    var table = new ArrayList<Double>();
    int stepColumn = 0;
    int temperatureColumn = 1;
    boolean named = false;
    Rows rows = new Table(source).rows(0);
    while (rows.next()) {
      if (table.isEmpty() && column(rows, "step") >= 0 && column(rows, "temp") >= 0) {
        stepColumn = column(rows, "step");
        temperatureColumn = column(rows, "temp");
        named = true;
      } else if (!table.isEmpty() || !Double.isNaN(rows.number(stepColumn))) {
        if (!named && !rows.text(2).isEmpty()) {
          throw rows.error(
              "a schedule has two columns. Drop the others, or name these 'step' and"
                  + " 'temperature' in a header.");
        }
        double step = rows.value(stepColumn);
        double temperature = rows.value(temperatureColumn);
        if (step < 0 || temperature < 0) {
          throw rows.error("a step or a temperature cannot be below 0.");
        } else if (!table.isEmpty() && step <= table.get(table.size() - 2)) {
          throw rows.error("this step is not above the one before. List steps in rising order.");
        }
        table.addAll(List.of(step, temperature));
      }
    }
    if (table.isEmpty()) {
      throw source.error(1, "no line holds a step and a temperature, such as '0 2.5'.");
    }
    return table;
  }

  private static int column(Rows header, String prefix) {
    for (int cell = 0; cell < header.size(); cell++) {
      if (header.text(cell).toLowerCase(Locale.ROOT).startsWith(prefix)) {
        return cell;
      }
    }
    return -1;
  }
}
