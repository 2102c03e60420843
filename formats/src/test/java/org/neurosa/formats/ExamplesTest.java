package org.neurosa.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.neurosa.Problem;

class ExamplesTest {
  private static final Pattern ROW =
      Pattern.compile("`neurosa solve (examples/\\S+?)(?: --problem (\\w+))?` \\| (-?[\\d.]+) \\|");

  @Test
  void eachProblemHasAnExampleWithTheOptimumThatTheManualGives() throws IOException {
    Path manual = Problems.ROOT.resolve("docs/problems.md");
    List<MatchResult> rows = ROW.matcher(Files.readString(manual)).results().toList();
    assertThat(rows).hasSize(5);

    for (MatchResult row : rows) {
      Problem problem = Problems.read(Problems.ROOT.resolve(row.group(1)), row.group(2)).problem();

      assertThat(Problems.optimum(problem).objective())
          .as(row.group(1))
          .isCloseTo(Double.parseDouble(row.group(3)), within(1e-9));
      assertThat(problem.warnings()).isEmpty();
    }
  }
}
