package org.neurosa.engine.strategy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.neurosa.Instances;
import org.neurosa.engine.kernel.KernelChoice;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

class PortfolioTest {
  private static final List<Network> NETWORKS =
      Instances.encoding(Instances.torus(4, 1)).networks();
  private static final Strategy.Setting SETTING =
      new Strategy.Setting(1, 0, 0, 1, 0, KernelChoice.PLAIN);

  /** Gains in the rounds that it is told to, and counts what it gets. */
  private static class Scripted implements Strategy {
    final IntPredicate gainsAt;
    int rounds;
    int heard;

    Scripted(IntPredicate gainsAt) {
      this.gainsAt = gainsAt;
    }

    @Override
    public Outcome work(long round, State committed) {
      rounds++;
      heard += committed == null ? 0 : 1;
      boolean gains = gainsAt.test((int) round);
      var offer = Offer.of(State.of(new int[gains ? 1 : 0]), Proof.NONE);
      return new Outcome(Activity.NONE, Score.feasible(gains ? (double) -round : 0), offer);
    }

    @Override
    public void save(StateWriter out) {
      out.putInt(rounds);
    }

    @Override
    public void load(StateReader in) {
      rounds = in.getInt();
    }
  }

  private static void run(int rounds, Scripted... strategies) {
    List<Strategy.Factory> factories =
        Arrays.stream(strategies)
            .<Strategy.Factory>map(s -> (network, setting) -> Optional.of(s))
            .toList();
    var portfolio = new Portfolio(factories, NETWORKS, SETTING);
    for (int round = 0; round < rounds; round++) {
      portfolio.work(round, State.of(new int[16]), round == 5);
      var saved = new StateWriter();
      portfolio.save(saved);
      portfolio = new Portfolio(factories, NETWORKS, SETTING);
      portfolio.load(new StateReader(saved.toBytes()));
    }
  }

  @Test
  void theStrategyThatGainsGetsMostRoundsAndTheOtherIsNotStarved() {
    var idle = new Scripted(round -> false);
    var gaining = new Scripted(round -> true);
    run(200, idle, gaining);
    assertThat(idle.rounds).isBetween(10, 30);
    assertThat(List.of(idle.heard, gaining.heard)).containsOnly(2);
  }

  private static Scripted racer(IntToDoubleFunction costAfterRounds) {
    return new Scripted(round -> false) {
      @Override
      public Optional<Score> unaided() {
        return Optional.of(Score.feasible(costAfterRounds.applyAsDouble(rounds)));
      }
    };
  }

  @Test
  void aRaceGoesToTheStrategyThatIsAheadAfterEqualWork() {
    Scripted sprinter = racer(rounds -> -20 - rounds);
    Scripted stayer = racer(rounds -> -3.0 * rounds);
    run(400, sprinter, stayer);
    assertThat(stayer.rounds).isGreaterThan(3 * sprinter.rounds);
  }

  @Test
  void lateGainsOutweighEarlyOnes() {
    var early = new Scripted(round -> round < 50);
    var late = new Scripted(round -> round >= 50);
    run(400, early, late);
    assertThat(late.rounds).isGreaterThan(2 * early.rounds);
  }

  @Test
  void aLateStarterWaitsAndIsOwedNothingForTheWait() {
    var early = new Scripted(round -> false);
    var late =
        new Scripted(round -> false) {
          @Override
          public long startsAfter() {
            return LongStream.range(0, 100).map(Rounds::cost).sum();
          }
        };
    run(120, early, late);
    assertThat(late.rounds).isBetween(9, 11);
  }

  @Test
  void aRacerThatHasEndedNoSearchIsNotBehind() {
    Scripted quick = racer(rounds -> -1);
    Scripted slow = racer(rounds -> rounds < 20 ? Double.POSITIVE_INFINITY : -2);
    run(40, quick, slow);
    assertThat(slow.rounds).isGreaterThanOrEqualTo(19);
  }
}
