package org.neurosa.formats;

import org.neurosa.Problem;
import org.neurosa.engine.standing.Export;

/**
 * A standing run's problem as a file that reads back the same: LP where that format holds it, and
 * otherwise {@code problem-json}.
 *
 * @param ending of the file's name
 */
public record ExportFile(long revision, String ending, String text) {
  public static ExportFile of(Export export) {
    Problem problem = export.problem();
    return LpWriter.holds(problem)
        ? new ExportFile(
            export.revision(),
            "lp",
            "\\ revision " + export.revision() + "\n" + LpWriter.write(problem))
        : new ExportFile(export.revision(), "json", ProblemJson.write(problem) + "\n");
  }
}
