package org.neurosa.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.Solver;

/** Files that other tools wrote, against their published sizes and optima. */
class PublishedFilesTest {
  private static final Path DATA = Problems.ROOT.resolve("../shared/data");

  @BeforeEach
  void needsTheCollection() {
    assumeTrue(Files.isDirectory(DATA), "the benchmark collection is not at " + DATA);
  }

  @ParameterizedTest
  @CsvSource({
    "formats/G14-utf16.txt, '', gset, 800, 4694,",
    "formats/mqlib-maxcut.txt, '', gset, 3, 2, 3",
    "formats/mqlib-qubo.txt, qubo max, gset, 3, 2, 6",
    "formats/mqlib-qubo.txt, qubo, gset, 3, 2, -5",
    "formats/gka1b.sparse, qubo, gset, 20, 187, -133",
    "formats/qbsolv-smallest.qubo, '', qbsolv, 4, 6, -2.5",
    "formats/qbsolv-unconstrained.qubo, max, qbsolv, 4, 6, 14.2678",
    "formats/qbsolv-gka1b.qubo, max, qbsolv, 20, 187, 133",
    "formats/qbsolv-factoring.qubo, '', qbsolv, 127, 703,",
    "formats/bqpjson-export.qubo, '', qbsolv, 7, 2, -4.4",
    "formats/dimod-spin.coo, '', coo, 5, 6, -6.4",
    "formats/dimod-binary.coo, '', coo, 4, 6, -2.5",
    "formats/dimod-bqm.json, '', dimod-json, 4, 4, -7",
    "formats/dimod-bqm.json, max, dimod-json, 4, 4, 8",
    "formats/bqpjson-spin.json, '', bqpjson, 3, 2, -6.669",
    "formats/bqpjson-boolean.json, '', bqpjson, 32, 80,",
    "formats/karate.mtx, mis, mtx, 34, 78, 20",
    "formats/ldbc-undirected.mtx, '', mtx, 9, 12, 5.2",
    "formats/general-5x5.mtx, qubo, mtx, 5, 8, -19",
    "formats/general-5x5.mtx, qubo max, mtx, 5, 8, 21",
    "formats/tiny_01.graph, '', metis, 7, 11, 8",
    "formats/tiny_03.graph, '', metis, 7, 11, 21",
    "formats/tiny_03.graph, mis, metis, 7, 11, 11",
    "formats/karate.graph, mis, metis, 34, 78, 20",
    "formats/myciel3.col, '', dimacs, 11, 20, 16",
    "formats/queen5_5.col, mis, dimacs, 25, 160, 5",
    "formats/p2p-Gnutella08.txt, '', edges, 6301, 20777,",
    "formats/comments.edgelist, '', edges, 10, 10, 7",
    "formats/transport.csv, '', csv, 12, 15, 1322",
    "formats/transport.csv, mis, csv, 12, 15, 5",
    "formats/numpy-qubo.csv, qubo, matrix, 4, 6, -2.5",
    "formats/city-distances.csv, '', matrix, 28, 378,",
    "formats/karate.gml, mis, gml, 34, 78, 20",
    "formats/florentine.graphml, '', graphml, 15, 20, 17",
    "bqp/bqp50-1.sparse, qubo, gset, 50, 108, -2098",
    "bqp/bqp1000-2.sparse, qubo max, gset, 1000, 49479,",
    "qplib/QPLIB_3705.qplib, '', qplib, 378, 728, 384",
    "qplib/QPLIB_5755.qplib, qubo max, qplib, 400, 800,"
  })
  void fileHasItsPublishedSizeAndOptimum(
      String file, String options, String format, int variables, int terms, Double optimum) {
    Reading reading = Problems.read(DATA.resolve(file), options);

    assertThat(reading.format()).isEqualTo(format);
    assertThat(reading.problem().variables()).isEqualTo(variables);
    assertThat(reading.problem().terms()).isEqualTo(terms);
    if (optimum != null) {
      assertThat(best(reading.problem())).isCloseTo(optimum, within(1e-9));
    }
  }

  @ParameterizedTest
  @CsvSource({"biqmac, ''", "mis, mis", "clique, clique"})
  void benchmarkGraphsHaveTheSizesOfTheirTable(String folder, String options) throws IOException {
    List<String> table = Files.readAllLines(DATA.resolve(folder).resolve("best-known.csv"));
    assertThat(table).hasSizeGreaterThan(5);

    for (String row : table.subList(1, table.size())) {
      String[] cells = row.split(",", -1);
      Problem graph = Problems.read(DATA.resolve(folder).resolve(cells[0]), options).problem();

      assertThat(graph.variables() + "," + graph.terms()).isEqualTo(cells[1] + "," + cells[2]);
      assertThat(graph.warnings()).isEmpty();
    }
  }

  @Test
  void publishedSolutionHasItsPublishedCut() {
    Problem graph = Problems.read(DATA.resolve("gset/G58.txt"), "").problem();
    byte[] sides = ProblemText.load(DATA.resolve("gset/solutions/G58_19294.txt"));

    assertThat(graph.objective(SolutionFile.read("s", sides).assignment().bits())).isEqualTo(19294);
  }

  private static double best(Problem problem) {
    return problem.variables() <= 16
        ? Problems.optimum(problem).objective()
        : new Solver(Options.defaults().withSeed(1).withPes(1).withSweeps(2000))
            .solve(problem)
            .objective();
  }
}
