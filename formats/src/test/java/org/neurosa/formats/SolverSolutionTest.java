package org.neurosa.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.neurosa.formats.Problems.refusal;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neurosa.Assignment;
import org.neurosa.Problem;

class SolverSolutionTest {
  private static final Problem MODEL =
      Problems.read("min\nx + y + n\nbounds\nn <= 9\ngen\nn\nbin\nx y\nend", "").problem();

  private static Assignment read(String text) {
    return SolutionFile.read("f", text.replace("¶", "\r\n").getBytes(UTF_8)).assignment(MODEL);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# Solution for model m¶# Objective value = 5¶x 0¶y 1¶n 3.9999999¶",
        "Model status¶Optimal¶¶# Primal solution values¶Feasible¶Objective 5¶# Columns 3¶x -0¶y 1¶n 4¶# Rows 1¶x 7¶¶# Dual solution values¶None",
        "Model status¶Optimal¶¶# Primal solution values¶Feasible¶Objective 5¶# Columns -2¶y 1 1¶n 4 2",
        "Columns¶ Index Status Lower Upper Primal Dual Type Name¶ 0 LB 0 1 0 1 Integer x¶ 1 0 1 1 Integer y¶ 2 0 inf 4 Integer n¶Rows¶ Index",
        "solution status: optimal solution found¶objective value:   5¶y    1 \t(obj:1)¶n   4 \t(obj:1)",
        "=obj= 5¶y 1¶n 4",
        "Optimal - objective value 5.00000000¶   1 y   1   1¶** 2 n   4   1",
        "Stopped on time - objective value 5¶ 0 row 7 0¶ 0 x 0 1¶ 1 y 1 1¶ 2 n 4 1"
      })
  void eachSolversFileGivesEveryValue(String text) {
    Assignment read = read(text);
    assertThat(
            IntStream.range(0, read.size())
                .mapToObj(v -> read.label(v) + "=" + read.values().get(v)))
        .containsExactlyInAnyOrder("x=0.0", "y=1.0", "n=4.0");
  }

  @ParameterizedTest
  @CsvSource({
    "solution status: infeasible¶no solution available, f:1: the solver wrote no solution",
    "Model status¶Infeasible¶¶# Primal solution values¶None, f:1: the solver wrote no solution",
    "=obj= 5¶y one, f:2: expected a variable",
    "=obj= 5¶y 1¶y 0, f:3: the variable 'y' occurs twice",
    "=obj= 5¶other 1, no variable of the problem"
  })
  void aFileWithoutThisProblemsValuesIsNotTakenForZeros(String text, String message) {
    assertThat(refusal(() -> read(text))).contains(message);
  }
}
