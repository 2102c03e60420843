package org.neurosa.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.neurosa.cli.Outcome.neurosa;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Result files that a release wrote can be verified and continued. */
class ReleasedResultsTest {
  private static final Path RELEASE = Child.ROOT.resolve("infra/src/test/resources/released");

  @ParameterizedTest
  @CsvSource({
    "0.1.0, set, problems/graph.txt, mis, 102, 1",
    "0.1.0, radio-masts, problems/radio-masts.csv, maxcut, 90.5, 1",
    "0.1.0, antiferromagnet, problems/antiferromagnet.coo, ising, -7, -1",
    "0.2.0, mixed, problems/mixed.json, model, 76.75, 1",
    "0.2.0, mixed, written/mixed.json, model, 76.75, 1",
    "0.2.0, vans, problems/vans.lp, model, 122, -1",
    "0.2.0, clauses, written/clauses.json, sat, 2, -1",
    "0.2.0, graph, written/graph.json, maxcut, 33, 1"
  })
  void resultIsVerifiedAndAWarmStartIsNoWorse(
      String release, String name, String file, String kind, String objective, int sense) {
    Path problem = RELEASE.resolve(release).resolve(file);
    for (String ending : List.of(".json", ".csv")) {
      Path result = RELEASE.resolve(release).resolve("results").resolve(name + ending);
      assertThat(neurosa("verify --problem", kind, problem, result).succeeded().out())
          .contains(" " + objective + ", feasible");
      Outcome continued =
          neurosa("solve --local --json --sweeps 1 --problem", kind, problem, "--initial", result);
      double gain =
          continued.succeeded().json().get("objective").asDouble() - Double.parseDouble(objective);
      assertThat(sense * gain + 0.0).isNotNegative();
    }
  }
}
