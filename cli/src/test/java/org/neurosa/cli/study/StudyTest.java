package org.neurosa.cli.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.cli.Outcome;
import org.neurosa.cli.report.Fixtures;

class StudyTest {
  @TempDir Path folder;
  @TempDir Path output;
  private Path graph;

  @BeforeEach
  void writeGraph() throws IOException {
    graph = Files.writeString(folder.resolve("five.txt"), Fixtures.PENTAGON);
  }

  private List<Map<String, String>> study(String name, Path source, String flag)
      throws IOException {
    Outcome run =
        Outcome.neurosa("study", name, source, "--steps=4000", flag, "-o", output).succeeded();
    assertThat(run.err()).as("the progress bar").contains(name + " 100%");
    assertThat(output.resolve(name + ".html")).content().contains("\"charts\":[{");
    return Fixtures.rows(output.resolve(name + ".csv"));
  }

  @ParameterizedTest
  @CsvSource({"ablation, 18", "precision, 8", "spike-loss, 16", "parallel, 6", "quality, 2"})
  void everySettingAndSeedIsScoredAgainstTheBestKnownValue(String name, int rows)
      throws IOException {
    Files.writeString(folder.resolve("best-known.csv"), "instance,best_known\nfive,5\n");
    assertThat(study(name, folder, "--seeds=2"))
        .hasSize(rows)
        .allSatisfy(
            row -> assertThat(row).containsEntry("objective", "4").containsEntry("quality", "0.8"));
  }

  @ParameterizedTest
  @CsvSource({"cold-start", "gain"})
  void aGraphWithNoKnownValueGetsAReference(String name) throws IOException {
    assertThat(study(name, graph, "--seeds=2"))
        .anySatisfy(
            row -> assertThat(row).containsEntry("objective", "4").containsEntry("quality", "1"));
  }

  @Test
  void aTinyGraphIsAtItsOptimumWhereItsDistanceToTheGroundStateOrItsMirrorIsZero()
      throws IOException {
    assertThat(study("dynamics", graph, "--seed=3"))
        .hasSize(4000)
        .filteredOn(row -> row.get("distance").equals("0") || row.get("distance").equals("5"))
        .isNotEmpty()
        .allSatisfy(row -> assertThat(row).containsEntry("objective", "4"));
    assertThat(Fixtures.rows(output.resolve("dynamics-pca.csv"))).hasSize(193);
  }

  @Test
  void principalComponentsAreTheAxesOfACross() {
    Pca pca = Pca.of(new double[][] {{13, 14, 7}, {7, 6, 7}, {10, 10, 8}, {10, 10, 6}});
    assertThat(pca.explained())
        .containsExactly(new double[] {50 / 52.0, 2 / 52.0, 0}, within(1e-9));
    assertThat(Math.abs(pca.points().get(0)[0])).isCloseTo(5, within(1e-9));
    assertThat(Math.abs(pca.points().get(2)[1])).isCloseTo(1, within(1e-9));
  }

  @Test
  void aTriangleWithATailHasItsTextbookMeasures() {
    var builder = Problem.builder(ProblemKind.MAXCUT).term("a", "b", 1).term("b", "c", 1);
    GraphMeasures shape = GraphMeasures.of(builder.term("a", "c", 1).term("c", "d", 1).build());
    assertThat(new double[] {shape.fanOut(), shape.entropy(), shape.transitivity()})
        .containsExactly(new double[] {1, 1.5, 0.6}, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({
    "energy, --seed=1, Choose one of: dynamics",
    "gain, --steps=10, 1000 to 1e12",
    "dynamics, --seeds=2, would ignore --seeds",
    "gain, --only=G1, instances of a folder",
    "gain, --problem=mis, how to read a file",
    "gain, missing.txt, missing.txt"
  })
  void badUsageIsRefused(String name, String flag, String cause) {
    Outcome.neurosa("study", name, flag, "-o", output).failed(2, cause);
  }
}
