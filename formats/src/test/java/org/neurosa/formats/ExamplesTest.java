package org.neurosa.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.Result;
import org.neurosa.Solver;

class ExamplesTest {
  private static final Pattern ROW =
      Pattern.compile(
          "`neurosa solve (examples/\\S+?)(?: --problem (\\w+))?(?: --groups (\\d))?` \\| (-?[\\d.]+) \\|");

  @ParameterizedTest
  @CsvSource({"problems.md, 10", "modelling.md, 4"})
  void eachExampleHasTheOptimumThatTheManualGivesAndTheSolverFindsIt(String page, int count)
      throws IOException {
    Path manual = Problems.ROOT.resolve("docs").resolve(page);
    List<MatchResult> rows = ROW.matcher(Files.readString(manual)).results().toList();
    assertThat(rows).hasSize(count);
    for (MatchResult row : rows) {
      String options =
          row.group(3) == null ? row.group(2) : row.group(2) + " groups=" + row.group(3);
      Problem problem = Problems.read(Problems.ROOT.resolve(row.group(1)), options).problem();
      double optimum = Double.parseDouble(row.group(4));
      boolean stock = row.group(1).endsWith("stock.lp");
      // Two lorries are the fewest, and only those of weeks 1 and 3 keep no flour for two weekends.
      assertThat(stock ? 2 * 90 + 4 * (9 + 7.25) : Problems.bestFeasible(problem))
          .as(row.group(1))
          .isCloseTo(optimum, within(1e-9));
      Result result =
          new Solver(Options.defaults().withSeed(1).withPes(1).withSweeps(stock ? 100_000 : 500))
              .solve(problem);
      assertThat(result.objective()).as(row.group(1)).isCloseTo(optimum, within(1e-9));
      assertThat(result.feasible()).isTrue();
      assertThat(problem.warnings()).isEmpty();
    }
  }
}
