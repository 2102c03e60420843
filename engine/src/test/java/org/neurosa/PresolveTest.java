package org.neurosa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PresolveTest {
  private static final double ANY = Double.POSITIVE_INFINITY;

  private final ProblemBuilder model = Problem.builder(ProblemKind.MODEL);

  private Result solve() {
    Result result =
        new Solver(Options.defaults().withSeed(1).withPes(2).withSweeps(3000).withExact(false))
            .solve(model.build());
    assertThat(result.violations()).isEmpty();
    return result;
  }

  /** Takes a coefficient for each variable from the first on. */
  private static Polynomial linear(double... coefficients) {
    Polynomial.Builder sum = Polynomial.builder();
    for (int v = 0; v < coefficients.length; v++) {
      sum.add(coefficients[v], v);
    }
    return sum.build();
  }

  private void add(String label, Domain domain, double cost) {
    model.linear(model.variable(label, domain), cost);
  }

  @Test
  void anIntegerNeedsNoBoundThatTheRowsImply() {
    add("x", Domain.integer(0, ANY), 5);
    add("y", Domain.integer(0, ANY), 4);
    model
        .maximize()
        .row(Row.atMost("a", linear(6, 4), 2400))
        .row(Row.atMost("b", linear(1, 2), 600));
    assertThat(solve().values()).containsExactly(300.0, 150.0);
  }

  @Test
  void anIntegerThatOnlyCostsNeedsNoUpperBound() {
    add("x", Domain.integer(0, ANY), 3);
    add("y", Domain.integer(0, ANY), 5);
    model.row(Row.atLeast("demand", linear(4, 7), 29));
    assertThat(solve().objective()).isEqualTo(21);
  }

  @Test
  void aCircleBoundsItsIntegers() {
    add("x", Domain.integer(-ANY, ANY), 3);
    add("y", Domain.integer(-ANY, ANY), 4);
    model.row(Row.atMost("circle", Polynomial.builder().add(1, 0, 0).add(1, 1, 1).build(), 2500));
    assertThat(solve().values()).containsExactly(-30.0, -40.0);
  }

  @Test
  void anIntegerJumpsAcrossAWideRange() {
    add("x", Domain.integer(-1e8, 1e8), -2 * 1_234_567);
    model.term(0, 0, 1);
    assertThat(solve().values()).containsExactly(1_234_567.0);
  }

  @Test
  void slacksWithCostsMakeARowSoft() {
    var random = new Random(1);
    for (int trial = 0; trial < 60; trial++) {
      ProblemBuilder builder = Problem.builder(ProblemKind.MODEL).variables(8);
      double[] factors = random.ints(8, 1, 9).asDoubleStream().toArray();
      double[] costs = random.ints(8, -6, 7).asDoubleStream().toArray();
      for (int v = 0; v < 8; v++) {
        factors[v] = v < 5 ? factors[v] : random.nextBoolean() ? 1 : -1;
        builder.linear(v, costs[v]).domain(v, v < 5 ? Domain.BINARY : Domain.integer(-1, 3));
      }
      int lower = random.nextInt(4, 12);
      builder.row(new Row("r", linear(factors), lower, lower + random.nextInt(3)));
      // With whole numbers and factors of ±1, continuous slacks can do no better than whole ones.
      double optimum = Constrained.enumerate(builder.build()).get(0).objective();
      builder.domain(5, Domain.continuous(-1, 3)).domain(6, Domain.continuous(-1, 3));
      Result result =
          new Solver(Options.defaults().withSeed(1).withPes(1).withSweeps(500).withExact(false))
              .solve(builder.build());
      assertThat(Constrained.objective(builder.build(), Constrained.values(result)))
          .as("trial " + trial)
          .isCloseTo(optimum, within(0.0));
    }
  }

  @Test
  void aVariableMayCarryTheObjective() {
    add("a", Domain.BINARY, 0);
    add("b", Domain.BINARY, 0);
    add("z", Domain.continuous(-ANY, ANY), 1);
    model.row(
        Row.equalTo(
            "z", Polynomial.builder().add(2, 2).add(3, 0).add(1, 1).add(-2.5, 0, 1).build(), 0));
    assertThat(solve().values()).containsExactly(1.0, 0.0, -1.5);
  }

  @Test
  void aMakespanIsFoundToBeWhole() {
    List.of("a", "b", "c", "d").forEach(job -> add(job, Domain.BINARY, 0));
    add("span", Domain.continuous(0, ANY), 1);
    model
        .row(Row.atMost("first", linear(3, 5, 7, 10, -1), 0))
        .row(Row.atMost("second", linear(-3, -5, -7, -10, -1), -25));
    assertThat(solve().objective()).isEqualTo(13);
  }

  @Test
  void realsMoveToWhereTheirRowsAreTight() {
    add("x", Domain.continuous(0, 9), 1);
    add("flow", Domain.continuous(0, 9), 1);
    model.row(Row.atLeast("a", linear(2, 3), 1)).row(Row.atLeast("b", linear(3, 2), 1));
    assertThat(solve().objective()).isCloseTo(0.4, within(1e-3));
  }

  @Test
  void anIntegerKeepsBoundsThatNoIntCanHold() {
    add("x", Domain.integer(5e9, 5e9 + 5), -1);
    add("y", Domain.integer(-7e9 - 3, -7e9), 1);
    model.row(Row.atMost("a", linear(2, -3), 31e9 + 11));
    assertThat(solve().values()).isIn(List.of(5e9 + 5, -7e9), List.of(5e9 + 4, -7e9 - 1));
  }

  @Test
  void anIntegerThatNothingBoundsMakesTheModelUnbounded() {
    add("x", Domain.BINARY, 1);
    add("count", Domain.integer(0, ANY), -1);
    assertThat(solve().status()).isEqualTo(Status.UNBOUNDED);
  }

  @Test
  void aSlackThatGainsWithoutEndMakesTheModelUnbounded() {
    add("x", Domain.BINARY, 1);
    add("over", Domain.continuous(0, ANY), -1);
    model.row(Row.atLeast("a", linear(1, 1), 1));
    assertThat(solve().status()).isEqualTo(Status.UNBOUNDED);
  }
}
