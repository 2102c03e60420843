package org.neurosa.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neurosa.Domain;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.Row;
import org.neurosa.Violation;
import org.neurosa.engine.reading.ReadOptions;
import org.neurosa.engine.standing.Export;

class ExportFileTest {
  private static Problem model(Random random, String firstLabel) {
    ProblemBuilder model = Problem.builder(ProblemKind.MODEL).offset(random.nextInt(5) - 2);
    model.variable(firstLabel);
    model.variable("on[1,2]");
    model.variable("e1", Domain.integer(-3, Double.POSITIVE_INFINITY));
    model.variable("stock", Domain.continuous(Double.NEGATIVE_INFINITY, 90.5));
    model.variable("lot", Domain.semicontinuous(2, 8));
    for (int r = 0; r < 4; r++) {
      model
          .linear(random.nextInt(5), random.nextInt(9) - 4)
          .term(random.nextInt(5), random.nextInt(5), random.nextInt(9) / 4.0 - 1);
      Polynomial.Builder sum = Polynomial.builder();
      for (int left = random.nextInt(30); left > 0; left--) {
        int[][] factors = {
          {random.nextInt(5)}, {Polynomial.not(1)}, {random.nextInt(5), random.nextInt(5)}
        };
        sum.add(random.nextInt(17) / 4.0 - 2, factors[random.nextInt(3)]);
      }
      model.row(
          new Row(
              "row " + r, sum.build(), r == 0 ? Double.NEGATIVE_INFINITY : -r, r == 1 ? -1 : 2.5));
    }
    return (random.nextBoolean() ? model.maximize() : model).build();
  }

  @ParameterizedTest
  @CsvSource({"x, lp", "job-9, json", "End, json", "7, json"})
  void modelReadsBackWithItsNamesDomainsAndScores(String label, String ending) {
    var random = new Random(1);
    for (int trial = 0; trial < 50; trial++) {
      Problem model = model(random, label);
      ExportFile file = ExportFile.of(new Export(3, model));
      assertThat(file.ending()).isEqualTo(ending);
      Problem read =
          ProblemReader.read(
                  "export", file.text().getBytes(UTF_8), ReadOptions.of(ProblemKind.MODEL))
              .problem();
      assertThat(read.labels()).isEqualTo(model.labels());
      assertThat(read.sense()).isEqualTo(model.sense());
      assertThat(IntStream.range(0, 5)).allMatch(v -> read.domain(v).equals(model.domain(v)));
      double[] values = {
        random.nextInt(2),
        random.nextInt(2),
        random.nextInt(7) - 3,
        random.nextInt(9) / 2.0,
        2 * random.nextInt(3)
      };
      assertThat(read.objective(values)).isEqualTo(model.objective(values));
      assertThat(read.violations(values))
          .map(Violation::amount)
          .isEqualTo(model.violations(values).stream().map(Violation::amount).toList());
    }
  }
}
