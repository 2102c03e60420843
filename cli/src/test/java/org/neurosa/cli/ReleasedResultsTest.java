package org.neurosa.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.neurosa.cli.Outcome.neurosa;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Result files that 0.1.0 wrote can be verified and continued. */
class ReleasedResultsTest {
  private static final Path RELEASE = Child.ROOT.resolve("infra/src/test/resources/released/0.1.0");

  @ParameterizedTest
  @CsvSource({
    "set, graph.txt, mis, 102",
    "radio-masts, radio-masts.csv, maxcut, 90.5",
    "antiferromagnet, antiferromagnet.coo, ising, -7"
  })
  void resultIsVerifiedAndAWarmStartIsNoWorse(
      String name, String file, String kind, String objective) {
    Path problem = RELEASE.resolve("problems").resolve(file);
    for (String ending : List.of(".json", ".csv")) {
      Path result = RELEASE.resolve("results").resolve(name + ending);
      assertThat(neurosa("verify --problem", kind, problem, result).succeeded().out())
          .contains(" " + objective + ", feasible");
      Outcome continued =
          neurosa("solve --local --json --sweeps 1 --problem", kind, problem, "--initial", result);
      double gain =
          continued.succeeded().json().get("objective").asDouble() - Double.parseDouble(objective);
      assertThat(kind.equals("ising") ? 0 - gain : gain).isNotNegative();
    }
  }
}
