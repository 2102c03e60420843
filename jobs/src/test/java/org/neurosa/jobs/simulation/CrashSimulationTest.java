package org.neurosa.jobs.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.neurosa.Mapping;
import org.neurosa.ProblemKind;
import org.neurosa.StopReason;

/** Play more histories with {@code -Dneurosa.histories=FACTOR}. */
@Order(1)
class CrashSimulationTest {
  private static final int FACTOR = Integer.getInteger("neurosa.histories", 1);

  /** A lockstep round is a single step, so its histories are by far the cheapest. */
  private static final int LOCKSTEP_HISTORIES = 1000;

  private static final int OTHER_HISTORIES = 150;
  private static final int ENSEMBLE_HISTORIES = 30;
  private static final Map<Mapping, List<ReferenceRun>> POOLS = new EnumMap<>(Mapping.class);
  private static final WorkCache CACHE = new WorkCache();

  @ParameterizedTest
  @EnumSource(Mapping.class)
  void everyRequestGetsItsCrashFreeAnswerOnceAndLeavesNoState(Mapping mapping) {
    var seen = EnumSet.noneOf(StopReason.class);
    int queued = 0;
    int histories =
        FACTOR
            * switch (mapping) {
              case LOCKSTEP -> LOCKSTEP_HISTORIES;
              case ENSEMBLE -> ENSEMBLE_HISTORIES;
              case PARTITIONED, PAPER -> OTHER_HISTORIES;
            };
    for (int seed = 0; seed < histories; seed++) {
      var history = new History(seed, pool(mapping), Flaw.NONE, CACHE);
      try {
        history.play().forEach(result -> seen.add(result.stopReason()));
      } catch (AssertionError | RuntimeException failure) {
        throw new AssertionError("history " + seed + " breaks the promise", failure);
      }
      queued += history.hasQueued() ? 1 : 0;
    }
    assertThat(seen).contains(StopReason.WORK_LIMIT, StopReason.TIME_LIMIT, StopReason.CANCELLED);
    assertThat(queued).as("histories in which a run waited for memory").isPositive();
  }

  @Test
  void kindsWithValuesGetTheirCrashFreeAnswersToo() {
    List<ProblemKind> kinds =
        Arrays.stream(ProblemKind.values()).filter(ProblemKind::hasValues).toList();
    List<ReferenceRun> pool =
        IntStream.range(0, kinds.size())
            .mapToObj(seed -> ReferenceRun.of(kinds.get(seed), seed))
            .toList();
    var finished = EnumSet.noneOf(ProblemKind.class);
    for (int seed = 0; seed < FACTOR * ENSEMBLE_HISTORIES; seed++) {
      try {
        new History(seed, pool, Flaw.NONE, CACHE)
            .play().stream()
                .filter(result -> result.stopReason() == StopReason.WORK_LIMIT)
                .forEach(result -> finished.add(result.problem()));
      } catch (AssertionError | RuntimeException failure) {
        throw new AssertionError("history " + seed + " breaks the promise", failure);
      }
    }
    assertThat(finished).hasSameSizeAs(pool);
  }

  @Test
  void ensemblesStillGainLongAfterTheGrantsThatGoAhead() {
    assertThat(pool(Mapping.ENSEMBLE))
        .map(run -> run.last().foundAtRound())
        .anyMatch(round -> round > 12);
  }

  @ParameterizedTest
  @EnumSource(value = Flaw.class, names = "NONE", mode = EnumSource.Mode.EXCLUDE)
  void simulationFailsWithoutARecoveryRule(Flaw flaw) {
    boolean feedback = flaw == Flaw.REPEATED_GRANTS_LACK_THEIR_SPIKES;
    List<ReferenceRun> pool = pool(feedback ? Mapping.ENSEMBLE : Mapping.LOCKSTEP);
    int histories = feedback ? ENSEMBLE_HISTORIES : LOCKSTEP_HISTORIES;
    assertThat(LongStream.range(0, histories).anyMatch(seed -> fails(seed, pool, flaw)))
        .as("some history that passes with the rule fails without it")
        .isTrue();
  }

  private static boolean fails(long seed, List<ReferenceRun> pool, Flaw flaw) {
    try {
      new History(seed, pool, flaw, CACHE).play();
      return false;
    } catch (AssertionError brokenPromise) {
      return true;
    }
  }

  private static List<ReferenceRun> pool(Mapping mapping) {
    int size = mapping == Mapping.LOCKSTEP ? 6 : 3;
    return POOLS.computeIfAbsent(
        mapping, m -> IntStream.range(0, size).mapToObj(s -> ReferenceRun.of(m, s)).toList());
  }
}
