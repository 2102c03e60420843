package org.neurosa.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.neurosa.formats.Generator.Weights.SIGNED;
import static org.neurosa.formats.Generator.Weights.UNIT;
import static org.neurosa.formats.Problems.refusal;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neurosa.Problem;

class GeneratorTest {
  @ParameterizedTest
  @CsvSource({"1, 0, 0", "2, 1, 1", "50, 48, 1200", "50, 49, 1225", "100000, 3, 150000"})
  void randomGraphHasExactlyItsDistinctEdges(int nodes, double degree, int edges)
      throws IOException {
    Problem graph = read(Generator.random(nodes, degree, UNIT, 1));

    assertThat(graph.variables()).isEqualTo(nodes);
    assertThat(graph.terms()).isEqualTo(edges);
    assertThat(graph.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"4", "100", "180"})
  void everyQuarterOfTheNodesHasTheMeanDegree(int degree) throws IOException {
    int nodes = degree < 10 ? 20_000 : 200;
    int[] degrees = degrees(read(Generator.random(nodes, degree, UNIT, 1)));

    for (int from = 0; from < nodes; from += nodes / 4) {
      assertThat(Arrays.stream(degrees, from, from + nodes / 4).average().orElseThrow())
          .isBetween(0.96 * degree, 1.04 * degree);
    }
  }

  @Test
  void completeSignedGraphHasBothSignsAboutEqually() throws IOException {
    Problem graph = read(Generator.complete(100, SIGNED, 1));
    double[] weights = IntStream.range(0, graph.terms()).mapToDouble(graph::weight).toArray();

    assertThat(weights).hasSize(4950).containsOnly(-1, 1);
    assertThat(Arrays.stream(weights).sum()).isBetween(-250.0, 250.0);
  }

  @Test
  void evenTorusIsFourRegularAndBipartite() throws IOException {
    Problem torus = read(Generator.torus(4, 4, UNIT, 1));

    assertThat(degrees(torus)).containsOnly(4);
    assertThat(Problems.optimum(torus).objective()).isEqualTo(32);
    assertThat(degrees(read(Generator.torus(3, 5, UNIT, 1)))).hasSize(15).containsOnly(4);
  }

  @Test
  void plantedOptimumIsTheOptimum() throws IOException {
    for (int seed = 0; seed < 30; seed++) {
      Generator planted = Generator.planted(3 + seed % 10, 2 + seed % 10 * 0.7, seed);
      long stated = planted.optimum().orElseThrow();

      assertThat(text(planted)).startsWith("# planted optimum: " + stated + "\n");
      assertThat(Problems.optimum(read(planted)).objective()).isEqualTo((double) stated);
    }
  }

  @Test
  void seedFixesTheBytesAcrossVersions() throws IOException {
    assertThat(Problems.ROOT.resolve("examples/torus.txt"))
        .hasContent(text(Generator.torus(40, 40, SIGNED, 1)));
    assertThat(text(Generator.random(99, 4, UNIT, 1)))
        .isNotEqualTo(text(Generator.random(99, 4, UNIT, 2)));
  }

  @Test
  void impossibleShapesAreRefused() {
    assertThat(refusal(() -> Generator.torus(2, 9, UNIT, 1))).contains("at least 3");
    assertThat(refusal(() -> Generator.random(5, 4.5, UNIT, 1))).contains("0 to 4");
    assertThat(refusal(() -> Generator.planted(0, 0, 1))).contains("at least 1 node");
    assertThat(refusal(() -> Generator.complete(1_000_000, UNIT, 1))).contains("past the limit");
  }

  private static int[] degrees(Problem graph) {
    int[] degrees = new int[graph.variables()];
    for (int t = 0; t < graph.terms(); t++) {
      degrees[graph.first(t)]++;
      degrees[graph.second(t)]++;
    }
    return degrees;
  }

  private static Problem read(Generator generator) throws IOException {
    return Problems.read(text(generator), "").problem();
  }

  private static String text(Generator generator) throws IOException {
    var out = new ByteArrayOutputStream();
    generator.writeTo(out);
    return out.toString(UTF_8);
  }
}
