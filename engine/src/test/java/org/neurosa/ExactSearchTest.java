package org.neurosa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Annealing and HiGHS together, against enumeration and closed forms. */
@Order(1)
class ExactSearchTest {
  private static final double ANY = Double.POSITIVE_INFINITY;
  private static final Options ONE_PE = Options.defaults().withSeed(1).withPes(1);
  private static final Options PATIENT = ONE_PE.withTimeLimit(Duration.ofSeconds(60));

  private final ProblemBuilder model = Problem.builder(ProblemKind.MODEL);

  @Test
  void rowsAreJudgedAsExactArithmeticJudgesThem() {
    int broken = 0;
    for (int seed = 0; seed < 2000; seed++) {
      var tiny = new TinyModel(seed);
      double[] values = tiny.anyValues();
      assertThat(tiny.problem.violations(values))
          .as("seed " + seed)
          .map(Violation::constraint)
          .containsExactlyInAnyOrderElementsOf(tiny.broken(values));
      broken += tiny.broken(values).isEmpty() ? 0 : 1;
    }
    assertThat(broken).isBetween(500, 1800);
  }

  @Test
  void tinyMixedModelsGetNoWrongVerdictAndNearlyAllGetAProof() {
    var verdicts = new TreeMap<Status, Integer>();
    int count = Integer.getInteger("neurosa.models", 300);
    // At the last ones, HiGHS has bounded a model that has no bound, or two slacks of one row have
    // none.
    for (int seed :
        IntStream.concat(
                IntStream.range(0, count), IntStream.of(534, 594, 612, 990, 1062, 1181, 2912))
            .toArray()) {
      var tiny = new TinyModel(seed);
      var snapshots = new ArrayList<Snapshot>();
      Options options =
          seed % 2 == 0 ? ONE_PE.withTimeLimit(Duration.ofSeconds(1)) : ONE_PE.withSweeps(100_000);
      Result result = new Solver(options).onProgress(snapshots::add).solve(tiny.problem);
      check(tiny, result, snapshots, "seed " + seed);
      verdicts.merge(result.status(), 1, Integer::sum);
    }
    assertThat(verdicts).containsKeys(Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED);
    assertThat(verdicts.getOrDefault(Status.FEASIBLE, 0) + verdicts.getOrDefault(Status.UNKNOWN, 0))
        .as("" + verdicts)
        .isLessThan(count / 25);
  }

  private static void check(TinyModel tiny, Result result, List<Snapshot> snapshots, String name) {
    double sign = tiny.problem.sense() == Sense.MAX ? -1 : 1;
    double lowest = tiny.lowestCost(row -> true);
    double room = 1e-5 * Math.max(1, Double.isFinite(lowest) ? Math.abs(lowest) : 0);
    assertThat(result.feasible())
        .as(name)
        .isEqualTo(tiny.broken(Constrained.values(result)).isEmpty());
    assertThat(result.warnings()).as(name).isEmpty();
    for (Snapshot snapshot : snapshots) {
      assertThat(snapshot.bound() == null ? -ANY : sign * snapshot.bound())
          .as(name)
          .isLessThanOrEqualTo(lowest + room);
    }
    switch (result.status()) {
      case OPTIMAL ->
          assertThat(sign * result.objective()).as(name).isCloseTo(lowest, within(room));
      case UNBOUNDED -> assertThat(lowest).as(name).isEqualTo(-ANY);
      case INFEASIBLE -> {
        List<String> conflict = result.conflict();
        assertThat(tiny.lowestCost(conflict::contains)).as(name).isEqualTo(ANY);
        for (String spare :
            result.stopReason() == StopReason.STALL ? conflict : List.<String>of()) {
          assertThat(tiny.lowestCost(row -> conflict.contains(row) && !row.equals(spare)))
              .as(name + " without " + spare)
              .isLessThan(ANY);
        }
      }
      case FEASIBLE, UNKNOWN ->
          assertThat(result.stopReason()).as(name).isNotEqualTo(StopReason.TARGET);
    }
  }

  private int add(String label, Domain domain, double cost) {
    int variable = model.variable(label, domain);
    model.linear(variable, cost);
    return variable;
  }

  private Result proven(double optimum) {
    Result result = new Solver(PATIENT).solve(model.build());
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.objective()).isCloseTo(optimum, within(1e-6));
    assertThat(result.bound()).isEqualTo(result.objective());
    assertThat(result.stopReason()).isEqualTo(StopReason.TARGET);
    return result;
  }

  @ParameterizedTest
  @ValueSource(doubles = {8, ANY})
  void aSemicontinuousVariableIsZeroOrWithinItsBounds(double most) {
    int bulk = add("bulk", Domain.semicontinuous(5, most), 1);
    int spot = add("spot", Domain.continuous(0, ANY), 3);
    model.row(Row.atLeast("demand", Polynomial.sum(bulk, spot), 2.5));
    assertThat(proven(5).values()).containsExactly(5.0, 0.0);
  }

  /**
   * The points (0, 0), (1, 4), (2, 5) and (4, 6) lie on a concave curve, which a mix of its ends
   * would undercut.
   */
  @Test
  void aSetOfTypeTwoFollowsAPiecewiseLinearCost() {
    double[] places = {0, 1, 2, 4};
    double[] costs = {0, 4, 5, 6};
    Polynomial.Builder place = Polynomial.builder();
    for (int i = 0; i < 4; i++) {
      place.add(places[i], add("w" + i, Domain.continuous(0, ANY), costs[i]));
    }
    model
        .row(Row.equalTo("mix", Polynomial.sum(0, 1, 2, 3), 1))
        .row(Row.equalTo("place", place.build(), 1.5));
    model.sos(new OrderedSet("curve", 2, List.of(0, 1, 2, 3)));
    assertThat(proven(4.5).values()).containsExactly(0.0, 0.5, 0.5, 0.0);
    assertThat(model.build().violations(new double[] {0.625, 0, 0, 0.375}))
        .containsExactly(new Violation("curve", 0.375));
  }

  @Test
  void aSetOfTypeOneKeepsOneMember() {
    add("a", Domain.continuous(-2, 3), -1);
    add("b", Domain.continuous(-4, 1), 1);
    add("c", Domain.integer(0, 7), -0.5);
    model.sos(new OrderedSet("one", 1, List.of(0, 1, 2)));
    assertThat(proven(-4).values()).containsExactly(0.0, -4.0, 0.0);
  }

  /**
   * Of uncorrelated assets, the least variance of a set is the inverse of the sum of the inverses.
   */
  @ParameterizedTest
  @ValueSource(ints = {2, 6})
  void aConvexObjectiveOfRealsIsSolvedWithALimitOnTheirCount(int most) {
    Polynomial.Builder held = Polynomial.builder();
    for (int i = 0; i < 6; i++) {
      model.term(add("w" + i, Domain.continuous(0, 1), 0), i, i + 1);
    }
    for (int i = 0; i < 6 && most < 6; i++) {
      int bit = add("z" + i, Domain.BINARY, 0);
      held.add(1, bit);
      model.row(Row.atMost("link" + i, Polynomial.builder().add(1, i).add(-1, bit).build(), 0));
    }
    model
        .row(Row.equalTo("budget", Polynomial.sum(0, 1, 2, 3, 4, 5), 1))
        .row(Row.atMost("count", held.build(), most));
    proven(1 / IntStream.rangeClosed(1, most).mapToDouble(variance -> 1.0 / variance).sum());
  }

  @Test
  void aSetKeepsItsBestMemberWhereNoRowHoldsAny() {
    add("x", Domain.continuous(0, 1), -1);
    add("y", Domain.continuous(0, 1), -2);
    add("z", Domain.semicontinuous(0, 4), -1);
    model.sos(new OrderedSet("one", 1, List.of(0, 1)));
    assertThat(proven(-6).values()).containsExactly(0.0, 1.0, 4.0);
  }

  @Test
  void aRowThatHoldsOnlyWithinItsToleranceIsFeasible() {
    add("x", Domain.continuous(0, 0.5), 1);
    add("y", Domain.continuous(0, 0.5), 1);
    model
        .row(Row.atLeast("sum", Polynomial.sum(0, 1), 1.000_000_5))
        .row(Row.atMost("order", Polynomial.builder().add(1, 0).add(-1, 1).build(), 0.25));
    assertThat(new Solver(ONE_PE).solve(model.build()).feasible()).isTrue();
  }

  @Test
  void numbersThatNoDoubleHoldsGetNoFalseProof() {
    model
        .variables(2)
        .row(
            Row.equalTo(
                "near",
                Polynomial.builder().addExact((1L << 60) + 1, 0).addExact(-(1L << 60), 1).build(),
                1));
    assertThat(new Solver(ONE_PE.withSweeps(50_000)).solve(model.build()).status())
        .isNotEqualTo(Status.INFEASIBLE);
  }

  @Test
  void aSmallCostOfAFarVariableIsNotLostBesideASquare() {
    add("x", Domain.continuous(0, 1e5), -0.001);
    model.term(add("y", Domain.continuous(-5, 5), 0), 1, 1);
    model
        .row(Row.atMost("a", Polynomial.sum(0, 1), 2e5))
        .row(Row.atLeast("b", Polynomial.sum(0, 1), -9));
    proven(-100);
  }

  /** All at their upper bounds keep every row. Each cost alone is below HiGHS's tolerance. */
  @Test
  void manyTinyCostsAddUp() {
    int n = 999;
    IntStream.range(0, n).forEach(i -> add("x" + i, Domain.continuous(0, 100), -5e-8));
    int dear = add("dear", Domain.continuous(0, 1), 1);
    int free = add("free", Domain.continuous(0, 1), 0);
    for (int i = 0; i < n; i++) {
      Polynomial sum =
          Polynomial.builder()
              .add(1, i)
              .add(-0.5, (i + 1) % n)
              .add(-0.5, (i + 7) % n)
              .add(1, dear)
              .add(-1e-3, free)
              .build();
      model.row(new Row("r" + i, sum, 0, i % 2 == 0 ? 0 : 1e-5));
    }

    proven(-5e-8 * 100 * n);
  }

  /** In doubles, 0.3 / 3 is less than 0.1. */
  @Test
  void pricesThatTieButForRoundingAreNoEndlessGain() {
    add("x", Domain.continuous(0, ANY), 0.3);
    add("y", Domain.continuous(0, ANY), -0.1);
    model.row(Row.atLeast("cover", Polynomial.builder().add(3, 0).add(-1, 1).build(), 1));

    proven(0.1);
  }

  @Test
  void aBoundThatScalingTakesPastWhatHighsHoldsIsNotTakenForInfinite() {
    add("x", Domain.continuous(0, ANY), -1);
    add("y", Domain.continuous(0, ANY), -1);
    model
        .row(Row.atMost("a", Polynomial.builder().add(1e-12, 0).add(2e-12, 1).build(), 1e9))
        .row(Row.atMost("b", Polynomial.builder().add(2e-12, 0).add(1e-12, 1).build(), 1e9));

    Result result = new Solver(ONE_PE.withSweeps(20_000)).solve(model.build());

    assertThat(result.status()).isEqualTo(Status.FEASIBLE);
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("Rescale it"));
  }

  @Test
  void aConflictThatIsTooLargeToNameKeepsNoRunOpen() {
    int n = 3000;
    IntStream.range(0, n).forEach(i -> add("x" + i, Domain.continuous(-ANY, ANY), 0));
    IntStream.range(0, n)
        .forEach(
            i ->
                model.row(
                    Row.atLeast(
                        "r" + i, Polynomial.builder().add(1, (i + 1) % n).add(-1, i).build(), 1)));

    assertThat(new Solver(PATIENT).solve(model.build()))
        .extracting(Result::status, Result::stopReason)
        .containsExactly(Status.INFEASIBLE, StopReason.STALL);
  }

  @Test
  void realsFollowBesideARowWhoseTermsCancel() {
    model.variables(3).domain(2, Domain.continuous(0, ANY)).linear(2, 1);
    model.row(
        Row.atLeast("either", Polynomial.builder().add(1, 0).add(1, 1).add(-1, 0, 1).build(), 1));
    model.row(Row.atLeast("x", Polynomial.builder().add(1, 2).add(-3, 0).build(), 0));
    model.row(Row.atLeast("y", Polynomial.builder().add(1, 2).add(-2, 1).build(), 0));
    Result result = new Solver(ONE_PE.withExact(false).withSweeps(5000)).solve(model.build());
    assertThat(result.stopReason()).isEqualTo(StopReason.WORK_LIMIT);
    assertThat(result.objective()).isEqualTo(2);
  }

  @Test
  void aProductOfIntegersIsFactorised() {
    add("rows", Domain.integer(2, 690), 1);
    add("columns", Domain.integer(2, 238_676), 0);
    model.row(Row.equalTo("total", Polynomial.builder().add(1, 0, 1).build(), 463 * 1031));
    proven(463);
  }

  @Test
  void aConflictNamesPinsToo() {
    IntStream.range(0, 40).forEach(i -> add("x" + i, Domain.continuous(0, 9), 1));
    IntStream.range(1, 40)
        .forEach(
            i ->
                model.row(
                    Row.atLeast(
                        "step" + i, Polynomial.builder().add(1, i).add(-1, i - 1).build(), 0)));
    Result result =
        new Solver(PATIENT.withFixedValues(Map.of("x7", 5, "x10", 4, "x30", 8)))
            .solve(model.build());
    assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(result.stopReason()).isEqualTo(StopReason.STALL);
    assertThat(result.conflict())
        .containsExactlyInAnyOrder("step8", "step9", "step10", "x7", "x10");
  }

  /** A market split with slacks, which no search closes. */
  static Problem hard() {
    return split(5, 50);
  }

  private static Problem split(int rows, int bits) {
    var random = new Random(1);
    ProblemBuilder split =
        Problem.builder(ProblemKind.MODEL).variables(bits + 2 * rows).offset(100);
    for (int r = 0; r < rows; r++) {
      Polynomial.Builder sum = Polynomial.builder().add(1, bits + 2 * r).add(-1, bits + 1 + 2 * r);
      IntStream.range(0, bits).forEach(v -> sum.add(random.nextInt(1000), v));
      split.row(Row.equalTo("share" + r, sum.build(), 240 * bits + 0.5));
    }
    IntStream.range(bits, bits + 2 * rows)
        .forEach(v -> split.domain(v, Domain.continuous(0, ANY)).linear(v, 1));
    return split.build();
  }

  @Test
  void aGapEndsTheRun() {
    Result result = new Solver(PATIENT.withGap(0.8)).solve(hard());
    assertThat(result.stopReason()).isEqualTo(StopReason.TARGET);
    assertThat(result.status()).isEqualTo(Status.FEASIBLE);
    assertThat(result.gap())
        .isEqualTo((result.objective() - result.bound()) / result.objective())
        .isLessThanOrEqualTo(0.8);
  }

  @Test
  void aWorkLimitRepeatsForASeed() {
    Options options = ONE_PE.withPes(2).withSweeps(25_000);

    assertThat(new Solver(options).solve(split(4, 26)))
        .usingRecursiveComparison()
        .ignoringFieldsMatchingRegexes(".*Millis")
        .isEqualTo(new Solver(options).solve(split(4, 26)));
  }
}
