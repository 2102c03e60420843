package org.neurosa.infra.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.neurosa.Mapping;
import org.neurosa.Options;
import org.neurosa.Result;
import org.neurosa.Solver;
import org.neurosa.connectors.records.ProblemData;
import org.neurosa.connectors.records.Request;
import org.neurosa.formats.ProblemReader;

/** Requests for tests, and the in-process runs that their results must equal. */
final class Requests {
  static final Options ENDLESS = Options.defaults().withTimeLimit(Options.NO_TIME_LIMIT);

  private Requests() {}

  /** A square torus with weights of ±1, as a Gset file. */
  static ProblemData torus(int side) {
    var random = new Random(side);
    int n = side * side;
    var text = new StringBuilder(n + " " + 2 * n + "\n");
    for (int v = 0; v < n; v++) {
      for (int w : new int[] {v / side * side + (v + 1) % side, (v + side) % n}) {
        text.append(v + 1)
            .append(' ')
            .append(w + 1)
            .append(random.nextBoolean() ? " 1\n" : " -1\n");
      }
    }
    return ProblemData.of(text.toString());
  }

  /** Integers with a quadratic cost, under equations that are hard to keep, as an LP file. */
  static ProblemData model(int variables) {
    var random = new Random(variables);
    var text = new StringBuilder("Minimize\n");
    for (int v = 0; v < variables; v++) {
      text.append(" %+d x%s * x%s".formatted(random.nextInt(-9, 10), v, random.nextInt(variables)));
    }
    text.append("\nSubject To\n");
    for (int row = 0; row < variables / 4; row++) {
      random.ints(6, 0, variables).forEach(v -> text.append(" + x").append(v));
      text.append(" = 12\n");
    }
    String names =
        IntStream.range(0, variables).mapToObj(v -> " x" + v).collect(Collectors.joining());
    return ProblemData.of(
        text
            + "Bounds"
            + names.replaceAll("x\\d+", "\n-2 <= $0 <= 5")
            + "\nGenerals\n"
            + names
            + "\nEnd\n");
  }

  /** A market split with continuous slacks, which no search closes, as an LP file. */
  static ProblemData split() {
    var random = new Random(1);
    var text =
        new StringBuilder(
            "Minimize\n o0 + u0 + o1 + u1 + o2 + u2 + o3 + u3 + 3 x0 + 3 x1\nSubject To\n x0 + x1 >= 1\n");
    for (int row = 0; row < 4; row++) {
      IntStream.range(0, 30)
          .forEach(v -> text.append(" + %s x%s".formatted(random.nextInt(1, 1000), v)));
      text.append(" + u%s - o%s = 7200.5\n".formatted(row, row));
    }
    IntStream.range(0, 30).forEach(v -> text.append(v == 0 ? "Binaries\n x" : " x").append(v));
    return ProblemData.of(text + "\nEnd\n");
  }

  /** Returns the weight of the edges of a Gset file that an assignment cuts. */
  static double cut(String gset, String assignment) {
    return gset.lines()
        .skip(1)
        .map(line -> line.split(" "))
        .filter(
            edge ->
                assignment.charAt(Integer.parseInt(edge[0]) - 1)
                    != assignment.charAt(Integer.parseInt(edge[1]) - 1))
        .mapToDouble(edge -> Double.parseDouble(edge[2]))
        .sum();
  }

  /** Options that fix a run's whole course. */
  static Options limited(Mapping mapping) {
    Options options = Options.defaults().withMapping(mapping).withSeed(7).withPes(3);
    return switch (mapping) {
      case ENSEMBLE -> options.withSweeps(300);
      case PARTITIONED -> options.withSweeps(60);
      case LOCKSTEP -> options.withSteps(60);
      case PAPER -> options.withSteps(200_000);
    };
  }

  static Request small(String id) {
    return new Request(id, torus(4), Options.defaults().withSweeps(10).withSeed(1).withPes(2));
  }

  static void assertEqualsInProcessRun(Result result, Request request) {
    ProblemData data = request.data();
    var problem = ProblemReader.read("data", data.bytes(), data.reading()).problem();
    assertThat(result.readMillis()).isNotNegative();
    assertThat(result.planMillis()).isNotNegative();
    assertThat(result)
        .usingRecursiveComparison()
        .ignoringFieldsMatchingRegexes(".*Millis")
        .isEqualTo(new Solver(request.options()).solve(request.id(), problem));
  }
}
