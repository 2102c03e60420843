package org.neurosa.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.neurosa.formats.Problems.refusal;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.Result;
import org.neurosa.Solver;

/** Each file stands for a kind of fault that solvers have. The optima are by enumeration. */
class SmallInputsTest {
  private static final Path INPUTS = Problems.ROOT.resolve("formats/src/test/resources/inputs");
  private static final Options SHORT = Options.defaults().withSeed(1).withPes(1).withSweeps(200);

  @ParameterizedTest
  @CsvSource({
    "tiny-fields.coo, '', -3.3e-6, 1e-18, 010101010101",
    "offset.json, '', 4.25, 0, 01",
    "empty.json, '', 1.5, 0, ''",
    "one-hot.json, '', 0.001, 1e-8, 0100",
    "unused-variables.txt, qubo, -2, 0, 0.1.",
    "asymmetric.csv, qubo, -3, 0, 10",
    "fractional-weights.dimacs, mis, 2.8, 1e-12, 1010",
    "self-loop.dimacs, mis, 1, 0, 0(10|01)",
    "no-edges.txt, '', 0, 0, ..."
  })
  void solvesToItsOptimum(String file, String options, double best, double slack, String bits) {
    Result result = new Solver(SHORT).solve(read(file, options));

    assertThat(result.objective()).isCloseTo(best, within(slack));
    assertThat(result.assignment()).matches(bits);
  }

  @ParameterizedTest
  @CsvSource({
    "konect-bipartite.txt, '', 4, 2, its own side",
    "networkx-tab.tsv, '', 3, 5,",
    "networkx-comma.csv, '', 3, 5,",
    "tuple-labels.txt, '', 3, 6.5,",
    "tuple-keys-qubo.txt, qubo, 3, -6,",
    "upper-case-id.gml, '', 3, 3,",
    "misspelt-edge.gml, mis, 3, 9, line 4.*line 6",
    "r-write-csv-3.csv, '', 3, 2,",
    "r-write-csv-4.csv, qubo, 4, -4,",
    "pandas-named-columns.csv, qubo, 3, -4,",
    "mtx-no-banner-qubo.mtx, qubo, 4, -3, banner is missing",
    "mtx-no-banner-pattern.mtx, '', 5, 4, banner is missing",
    "mtx-size-in-comment.mtx, '', 3, 2, comment on line 2",
    "fortran-exponent.mtx, '', 3, 4,",
    "qbsolv-scale-offset.qubo, '', 2, -2, scale '2.0' and the offset '1.5'",
    "no-break-space.csv, '', 3, 5, line 3.*no-break",
    "hash-first.txt, '', 5, 5, line 5",
    "hash-second.txt, '', 5, 4,",
    "bad-first-row.csv, '', 3, 5, line 1",
    "row-as-title.csv, '', 3, 5, line 1"
  })
  void fileAsAToolOrAPersonWroteItHasItsOptimumAndWarning(
      String file, String options, int variables, double best, String warning) {
    Problem problem = read(file, options);

    assertThat(problem.variables()).isEqualTo(variables);
    assertThat(Problems.optimum(problem).objective()).isEqualTo(best);
    assertThat(String.join(" ", problem.warnings()))
        .containsPattern(warning == null ? "^$" : warning);
  }

  @Test
  void attributeInCapitalsDoesNotReplaceANodesId() {
    assertThat(Problems.spell(read("upper-case-id.gml", ""))).isEqualTo("a b c a~b=3");
  }

  @Test
  void pinnedVertexKeepsItsNeighbourOutOfTheSet() {
    Result result =
        new Solver(SHORT.withFixedValues(Map.of("1", 1))).solve(read("pinned-path.dimacs", "mis"));

    assertThat(result.objective()).isEqualTo(2);
    assertThat(result.assignment()).isEqualTo("101");
  }

  @Test
  void vertexBarredByItsLoopIsNamedInAWarning() {
    assertThat(new Solver(SHORT).solve(read("self-loop.dimacs", "mis")).warnings())
        .singleElement()
        .asString()
        .containsPattern("\\b1\\b");
  }

  @ParameterizedTest
  @CsvSource({
    "cut-short.txt, 4, '5 edges declared on line 1, but 3 found'",
    "out-of-range.txt, 3, vertex 4 is outside 1..3",
    "not-a-number.txt, 3, NaN",
    "spaces-in-names.txt, 1, seem to hold spaces",
    "huge-header.txt, 1, 'limit of 20,000,000 variables'"
  })
  void faultyFileIsRefusedAtItsLine(String file, int line, String cause) {
    assertThat(refusal(() -> read(file, ""))).startsWith(file + ":" + line + ": ").contains(cause);
  }

  private static Problem read(String file, String options) {
    return Problems.read(INPUTS.resolve(file), options).problem();
  }
}
