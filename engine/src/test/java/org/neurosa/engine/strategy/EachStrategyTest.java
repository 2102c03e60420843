package org.neurosa.engine.strategy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.neurosa.Constrained;
import org.neurosa.Planted;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.engine.formulation.Encoding;
import org.neurosa.engine.formulation.Formulation;
import org.neurosa.engine.formulation.Pins;
import org.neurosa.engine.kernel.KernelChoice;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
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
  private static final Strategy.Setting SETTING =
      new Strategy.Setting(1, 0, 0, 1, 0, KernelChoice.FASTEST);

  static Stream<Arguments> strategies() {
    return Stream.of(
        of("ClauseWalk", ChainSearch.of(ClauseWalk::suiting), Planted.clauses()),
        of("BudgetWalk", ChainSearch.of(BudgetWalk::suiting), Planted.independentSet()),
        of("WeightingWalk", ChainSearch.of(WeightingWalk::suiting), Planted.clauses()),
        of("RowAnnealer", ChainSearch.of(RowAnnealer::suiting), Planted.smallKnapsack()),
        of(
            "RowAnnealer in groups",
            ChainSearch.of(RowAnnealer::suiting),
            Planted.assignmentInBits(16)),
        of("CoverDive", ChainSearch.of(CoverDive::suiting), Planted.cover()),
        of("FollowerAnnealer", ChainSearch.of(FollowerAnnealer::suiting), Planted.tour()),
        of("Backtracking", ChainSearch.of(Backtracking::suiting), Planted.parities(8)),
        of("SwapWalk", ChainSearch.of(SwapWalk::suiting), Planted.smallKnapsack()),
        of("ExchangeAnnealer", ChainSearch.of(ExchangeAnnealer::suiting), Planted.assignment(40)),
        of("ExchangeTabu", ChainSearch.of(ExchangeTabu::suiting), Planted.assignment(40)),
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
    Encoding encoding = encoding(problem);
    Score wanted = Score.of(0, planted.optimum(), problem.sense());

    Score best = bestOffer(factory, encoding, start(encoding), wanted, rounds);
    assertThat(wanted.beats(best)).as("%s has reached %s, not %s", name, best, wanted).isFalse();
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("strategies")
  void aStrategyThatIsRestoredInEveryRoundGoesOnBitForBit(
      String name, Strategy.Factory factory, Planted planted) {
    Encoding encoding = encoding(planted.problem());
    Network network = networkFor(factory, encoding);
    Strategy steady = factory.create(network, SETTING).orElseThrow();
    Strategy restored = factory.create(network, SETTING).orElseThrow();

    for (int round = 0; round < 4; round++) {
      State committed = round == 0 ? start(encoding) : null;
      steady.work(round, committed);
      restored.work(round, committed);
      byte[] saved = SpinStrategiesTest.bytes(restored);
      assertThat(Arrays.mismatch(saved, SpinStrategiesTest.bytes(steady))).as(name).isNegative();
      restored = factory.create(network, SETTING).orElseThrow();
      restored.load(new StateReader(saved));
    }
  }

  /**
   * The cost of the firm spins is a sum of squares, each of which is 0 where they all agree. No
   * fresh anneal finds so narrow a valley. The parent lies in it, but has half of its loose spins
   * wrong.
   */
  @Test
  void evolutionsChildrenKeepWhatTheirParentHoldsFirmly() {
    int firm = 160;
    int spins = firm + 40;
    var random = new Random(1);
    var signs = new ArrayList<>(IntStream.range(0, firm).mapToObj(v -> v % 2 * 2 - 1).toList());
    ProblemBuilder builder = Problem.builder(ProblemKind.ISING).variables(spins);
    int[][] squares = new int[firm / 2][];
    for (int square = 0; square < squares.length; square++) {
      Collections.shuffle(signs, random);
      squares[square] = signs.stream().mapToInt(sign -> sign).toArray();
    }
    for (int u = 0; u < spins; u++) {
      for (int v = 0; v < u; v++) {
        int coupling = u < firm ? 0 : -1;
        for (int square = 0; u < firm && square < squares.length; square++) {
          coupling += 1000 * squares[square][u] * squares[square][v];
        }
        builder.term(u, v, coupling);
      }
    }
    Encoding encoding = encoding(builder.build());
    Score floor = encoding.score(State.of(new int[spins]));
    State parent = State.of(IntStream.range(0, spins).map(v -> v < firm ? 0 : v % 2).toArray());

    Score best = bestOffer(Evolution::suiting, encoding, parent, floor, ROUNDS);
    assertThat(best).isEqualTo(floor);
  }

  @Test
  void exhaustionAloneProvesWhatEnumerationFinds() {
    var claims = new ArrayList<Proof.Claim>();
    for (int seed = 0; seed < 60; seed++) {
      Problem problem = Constrained.random(ProblemKind.MODEL, 6, seed);
      Encoding encoding = encoding(problem);
      Strategy strategy = Exhaustion.suiting(encoding.networks().get(0), SETTING).orElse(null);
      if (strategy != null) {
        Offer offer = strategy.work(0, null).offer();
        for (int round = 1; offer.proof().claim() == Proof.Claim.NONE && round < ROUNDS; round++) {
          offer = strategy.work(round, null).offer();
        }
        List<Constrained.Answer> all = Constrained.enumerate(problem);
        // A row that no neuron can mend is not in the network, so the arbiter finds that one out.
        if (!all.isEmpty()) {
          assertThat(offer.proof().claim()).isEqualTo(Proof.Claim.OPTIMAL);
          assertThat(encoding.score(encoding.repaired(offer.best())).objective(problem.sense()))
              .isCloseTo(all.get(0).objective(), within(1e-9));
        }
        claims.add(offer.proof().claim());
      }
    }
    assertThat(claims).hasSizeGreaterThan(30).contains(Proof.Claim.OPTIMAL, Proof.Claim.INFEASIBLE);
  }

  private static Score bestOffer(
      Strategy.Factory factory, Encoding encoding, State start, Score wanted, int rounds) {
    Strategy strategy = factory.create(networkFor(factory, encoding), SETTING).orElseThrow();
    Score best = Score.WORST;
    for (int round = 0; round < rounds && wanted.beats(best); round++) {
      State offered = strategy.work(round, round == 0 ? start : null).offer().best();
      if (!offered.isEmpty() && encoding.score(offered).beats(best)) {
        best = encoding.score(offered);
      }
    }
    return best;
  }

  private static Encoding encoding(Problem problem) {
    return Formulation.of(problem.kind()).encode(problem, Pins.NONE);
  }

  private static State start(Encoding encoding) {
    return encoding.repaired(State.of(new int[encoding.problem().variables()]));
  }

  private static Network networkFor(Strategy.Factory factory, Encoding encoding) {
    return encoding.networks().stream()
        .filter(network -> factory.create(network, SETTING).isPresent())
        .findFirst()
        .orElseThrow();
  }
}
