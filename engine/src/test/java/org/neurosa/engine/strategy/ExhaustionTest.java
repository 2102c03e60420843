package org.neurosa.engine.strategy;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neurosa.Options;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.Result;
import org.neurosa.Row;
import org.neurosa.Solver;
import org.neurosa.Status;
import org.neurosa.StopReason;

/** The defaults on problems whose optimum is a needle. */
class ExhaustionTest {
  /** The last number is set so that some split is perfect. */
  @ParameterizedTest
  @CsvSource({"14, 1", "17, 3", "20, 2", "20, 7"})
  void theDefaultsPartitionNumbers(int count, int pes) {
    var random = new Random(count + pes);
    long[] numbers = random.longs(count, -1_000_000, 1_000_000).toArray();
    numbers[count - 1] -= Arrays.stream(numbers).sum();
    Arrays.setAll(numbers, i -> Math.abs(numbers[i]));
    var square = Problem.builder(ProblemKind.ISING).variables(count);
    for (int i = 0; i < count * count; i++) {
      square.term(i / count, i % count, (double) (numbers[i / count] * numbers[i % count]));
    }

    Result result = new Solver(Options.defaults().withSeed(1).withPes(pes)).solve(square.build());

    assertThat(result.objective()).isZero();
    assertThat(result.stopReason()).isEqualTo(StopReason.TARGET);
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
  }

  @ParameterizedTest
  @CsvSource({"18, 1", "20, 3"})
  void theDefaultsFindTheOneSubsetWithASum(int count, int pes) {
    var random = new Random(count);
    var model = Problem.builder(ProblemKind.MODEL).variables(count);
    var sum = Polynomial.builder();
    double wanted = 0;
    for (int v = 0; v < count; v++) {
      double number = (double) random.nextLong(1L << 40);
      sum.add(number, v);
      model.linear(v, random.nextInt(10));
      wanted += random.nextBoolean() ? number : 0;
    }
    model.row(Row.equalTo("sum", sum.build(), wanted));

    Options defaults = Options.defaults().withSeed(1).withPes(pes);
    Result result = new Solver(defaults).solve(model.build());
    // A busy machine may need more time, but the stall rule must never give up first.
    if (result.stopReason() == StopReason.TIME_LIMIT) {
      result = new Solver(defaults.withTimeLimit(Duration.ofMinutes(1))).solve(model.build());
    }
    assertThat(result.feasible()).isTrue();
  }
}
