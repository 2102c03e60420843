package org.neurosa.cli.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.neurosa.cli.report.Chart;
import org.neurosa.cli.report.Sample;

/** What a study found: lines for the terminal and the page, and the page's plots. */
record Findings(List<String> lines, List<Chart> charts) {
  Findings() {
    this(new ArrayList<>(), new ArrayList<>());
  }

  void say(String format, Object... values) {
    lines.add(String.format(Locale.ROOT, format, values));
  }

  /** Adds a line for each group of qualities, and a box plot of them all. */
  void compare(String title, String caption, Map<String, Sample> groups) {
    groups.forEach(
        (name, quality) ->
            say(
                "%s: median quality %.5f, from %.5f to %.5f",
                name, quality.median(), quality.min(), quality.max()));
    charts.add(Chart.boxes(title, caption, "quality", groups));
  }
}
