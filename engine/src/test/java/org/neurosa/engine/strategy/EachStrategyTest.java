package org.neurosa.engine.strategy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.neurosa.Planted;
import org.neurosa.Problem;
import org.neurosa.engine.formulation.Encoding;
import org.neurosa.engine.formulation.Formulation;
import org.neurosa.engine.formulation.Pins;
import org.neurosa.engine.kernel.KernelChoice;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.State;
import org.neurosa.engine.strategy.chain.clique.NeighbourhoodWalk;
import org.neurosa.engine.strategy.chain.partition.ColouringCrossover;
import org.neurosa.engine.strategy.chain.partition.CutAnnealer;
import org.neurosa.engine.strategy.chain.partition.EvictionWalk;
import org.neurosa.engine.strategy.chain.permutation.ExchangeAnnealer;
import org.neurosa.engine.strategy.chain.permutation.ExchangeTabu;
import org.neurosa.engine.strategy.chain.rows.Backtracking;
import org.neurosa.engine.strategy.chain.rows.BudgetWalk;
import org.neurosa.engine.strategy.chain.rows.ClauseWalk;
import org.neurosa.engine.strategy.chain.rows.CoverDive;
import org.neurosa.engine.strategy.chain.rows.FollowerAnnealer;
import org.neurosa.engine.strategy.chain.rows.RowAnnealer;
import org.neurosa.engine.strategy.chain.rows.SwapWalk;
import org.neurosa.engine.strategy.chain.rows.WeightingWalk;

/**
 * In a portfolio, any member can hide a broken one. Here each works alone, and has to offer a
 * planted optimum within a fixed work. {@link SpinStrategiesTest} does the same on lattices.
 */
class EachStrategyTest {
  private static final int ROUNDS = 30;

  static Stream<Arguments> strategies() {
    return Stream.of(
        of("ClauseWalk", ChainSearch.of(ClauseWalk::suiting), Planted.clauses()),
        of("BudgetWalk", ChainSearch.of(BudgetWalk::suiting), Planted.independentSet()),
        of("WeightingWalk", ChainSearch.of(WeightingWalk::suiting), Planted.clauses()),
        of("RowAnnealer", ChainSearch.of(RowAnnealer::suiting), Planted.smallKnapsack()),
        of("CoverDive", ChainSearch.of(CoverDive::suiting), Planted.cover()),
        of("FollowerAnnealer", ChainSearch.of(FollowerAnnealer::suiting), Planted.tour()),
        of("Backtracking", ChainSearch.of(Backtracking::suiting), Planted.parities(8)),
        of("SwapWalk", ChainSearch.of(SwapWalk::suiting), Planted.smallKnapsack()),
        of("ExchangeAnnealer", ChainSearch.of(ExchangeAnnealer::suiting), Planted.assignment()),
        of("ExchangeTabu", ChainSearch.of(ExchangeTabu::suiting), Planted.assignment()),
        of("EvictionWalk", ChainSearch.of(EvictionWalk::suiting), Planted.colouring()),
        of("ColouringCrossover", ChainSearch.of(ColouringCrossover::suiting), Planted.colouring()),
        of("CutAnnealer", ChainSearch.of(CutAnnealer::suiting), Planted.threeParts()),
        of("NeighbourhoodWalk", ChainSearch.of(NeighbourhoodWalk::suiting), Planted.clique(20_000)),
        // Given many rounds, its anneals would get there even with broken oscillators.
        of("LongAnnealing", LongAnnealing::suiting, Planted.loops(25_000, 75_000, false), 1),
        of("afterMessages", LongAnnealing::afterMessages, Planted.loops(25_000, 75_000, true)),
        of("Evolution", Evolution::suiting, Planted.loops(2000, 1200, false)));
  }

  private static Arguments of(String name, Strategy.Factory factory, Planted planted) {
    return of(name, factory, planted, ROUNDS);
  }

  private static Arguments of(String name, Strategy.Factory factory, Planted planted, int rounds) {
    return Arguments.of(name, factory, planted, rounds);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("strategies")
  void aStrategyAloneOffersThePlantedOptimum(
      String name, Strategy.Factory factory, Planted planted, int rounds) {
    Problem problem = planted.problem();
    Encoding encoding = Formulation.of(problem.kind()).encode(problem, Pins.NONE);
    var setting = new Strategy.Setting(1, 0, 0, 1, 0, KernelChoice.FASTEST);
    Strategy strategy =
        encoding.networks().stream()
            .flatMap(network -> factory.create(network, setting).stream())
            .findFirst()
            .orElseThrow();
    Score wanted = Score.of(0, planted.optimum(), problem.sense());
    State start = encoding.repaired(State.of(new int[problem.variables()]));
    Score best = Score.WORST;
    for (int round = 0; round < rounds && wanted.beats(best); round++) {
      State offered = strategy.work(round, round == 0 ? start : null).offer().best();
      if (!offered.isEmpty() && encoding.score(offered).beats(best)) {
        best = encoding.score(offered);
      }
    }
    assertThat(wanted.beats(best)).as("%s has reached %s, not %s", name, best, wanted).isFalse();
  }
}
