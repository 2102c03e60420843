package org.neurosa.engine.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.neurosa.Planted;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.Row;
import org.neurosa.Sense;
import org.neurosa.engine.formulation.Formulation;
import org.neurosa.engine.formulation.ModelEncoding;
import org.neurosa.engine.formulation.Pins;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.State;
import org.neurosa.engine.strategy.Proof;

/** Beside the annealer and each other, a broken one would go unseen. Here each works alone. */
@Timeout(180)
class EachExactSearchTest {
  @Test
  void theTreeProvesWhatEnumerationFinds() throws InterruptedException {
    Planted knapsack = Planted.smallKnapsack();
    Knowledge knowledge = knowledgeOf(knapsack.problem());

    work(new Tree(knowledge, 1), () -> false);

    assertThat(knowledge.score().objective(Sense.MAX)).isEqualTo(knapsack.optimum());
    assertThat(knowledge.proof().claim()).isEqualTo(Proof.Claim.OPTIMAL);
  }

  /**
   * Each of 40 jobs needs a place of its own, and only the one of its number costs as little as 1.
   */
  @Test
  void regionsRepairAStateAndThenImproveItToThePlantedOptimum() throws InterruptedException {
    int n = 40;
    var random = new Random(1);
    ProblemBuilder model = Problem.builder(ProblemKind.MODEL).variables(n * n);
    IntStream.range(0, n * n)
        .forEach(v -> model.linear(v, v / n == v % n ? 1 : random.nextInt(2, 50)));
    for (int i = 0; i < n; i++) {
      model.row(
          Row.equalTo("job" + i, Polynomial.sum(IntStream.range(i * n, i * n + n).toArray()), 1));
      model.row(
          Row.atMost(
              "place" + i, Polynomial.sum(IntStream.iterate(i, v -> v + n).limit(n).toArray()), 1));
    }
    Knowledge knowledge = knowledgeOf(model.build());
    Score wanted = Score.feasible(n);
    assertThat(wanted.beats(knowledge.score())).isTrue();

    work(regions(knowledge), () -> !wanted.beats(knowledge.score()));

    assertThat(knowledge.score()).isEqualTo(wanted);
  }

  /** Each item weighs 2 and the bag takes 9, so the relaxation has half of the fifth best. */
  @Test
  void theRelaxationGivesItsBoundAGuideAndAState() throws InterruptedException {
    ProblemBuilder bag = Problem.builder(ProblemKind.MODEL).variables(10);
    Polynomial.Builder load = Polynomial.builder();
    for (int item = 0; item < 10; item++) {
      bag.linear(item, 10 * item - 100);
      load.add(2, item);
    }
    Knowledge knowledge = knowledgeOf(bag.row(Row.atMost("load", load.build(), 9)).build());
    Guide guide = regions(knowledge).guide();

    work(new RelaxationSearch(knowledge, 1, () -> guide), () -> false);

    assertThat(guide.relaxed())
        .containsExactly(new double[] {1, 1, 1, 1, 0.5, 0, 0, 0, 0, 0}, within(1e-9));
    assertThat(knowledge.proof().bound()).isCloseTo(-370, within(1e-6));
    assertThat(knowledge.score()).isEqualTo(Score.feasible(-340));
  }

  /** Three bits cannot all differ, although halves can. The other rows hold at 0. */
  @Test
  void theConflictSearchKeepsJustTheRowsThatCannotHoldTogether() throws InterruptedException {
    ProblemBuilder model = Problem.builder(ProblemKind.MODEL).variables(40);
    for (int v = 0; v < 39; v++) {
      model.row(Row.atMost("spare" + v, Polynomial.builder().add(1, v).add(1, v + 1).build(), 2));
      if (v % 13 == 0) {
        model.row(Row.equalTo("differ" + v, Polynomial.sum(v, (v + 13) % 39), 1));
      }
    }
    Knowledge knowledge = knowledgeOf(model.build());
    knowledge.prove(Proof.of(Proof.Claim.INFEASIBLE));
    var search = new ConflictSearch(knowledge, 1);

    work(search, () -> false);

    assertThat(search.names()).containsExactlyInAnyOrder("differ0", "differ13", "differ26");
  }

  private static Knowledge knowledgeOf(Problem problem) {
    var knowledge =
        new Knowledge(
            (ModelEncoding) Formulation.of(problem.kind()).encode(problem, Pins.NONE), false);
    knowledge.offer(State.of(new int[problem.variables()]));
    return knowledge;
  }

  private static RegionSearch regions(Knowledge knowledge) {
    return new RegionSearch(knowledge, 1, () -> new double[knowledge.values().length]);
  }

  /** Gives a search up to 100 jobs. Other tests may have all helpers for a while. */
  private static void work(ExactSearch search, BooleanSupplier done) throws InterruptedException {
    for (int jobs = 0; jobs < 100 && search.mayWork() && !done.getAsBoolean(); ) {
      if (!search.start()) {
        Thread.sleep(10);
      } else if (search.await(System.nanoTime() + 100_000_000)) {
        jobs++;
      }
    }
    assertThat(search.knowledge.warnings()).isEmpty();
  }
}
