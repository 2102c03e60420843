package org.neurosa.jobs.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.EnumSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.neurosa.Mapping;
import org.neurosa.StopReason;

/** Run more schedules with {@code -Dneurosa.schedules=FACTOR}. */
class CrashSimulationTest {
  private static final int FACTOR = Integer.getInteger("neurosa.schedules", 1);

  /** A lockstep round is a single step, so its schedules are by far the cheapest. */
  private static final int LOCKSTEP_SCHEDULES = 2000;

  private static final int OTHER_SCHEDULES = 150;

  @ParameterizedTest
  @EnumSource(Mapping.class)
  void everyRequestGetsItsCrashFreeAnswerOnceAndLeavesNoState(Mapping mapping) {
    List<Course> pool = pool(mapping);
    var seen = EnumSet.noneOf(StopReason.class);
    int schedules = FACTOR * (mapping == Mapping.LOCKSTEP ? LOCKSTEP_SCHEDULES : OTHER_SCHEDULES);
    for (int seed = 0; seed < schedules; seed++) {
      try {
        new Schedule(seed, pool, Flaw.NONE).play().forEach(result -> seen.add(result.stopReason()));
      } catch (AssertionError | RuntimeException failure) {
        throw new AssertionError("schedule " + seed + " breaks the promise", failure);
      }
    }
    assertThat(seen).contains(StopReason.WORK_LIMIT, StopReason.TIME_LIMIT, StopReason.CANCELLED);
  }

  @ParameterizedTest
  @EnumSource(value = Flaw.class, names = "NONE", mode = EnumSource.Mode.EXCLUDE)
  void simulationFailsWithoutARecoveryRule(Flaw flaw) {
    List<Course> pool = pool(Mapping.LOCKSTEP);
    assertThat(LongStream.range(0, LOCKSTEP_SCHEDULES).anyMatch(seed -> fails(seed, pool, flaw)))
        .as("some schedule that passes with the rule fails without it")
        .isTrue();
  }

  private static boolean fails(long seed, List<Course> pool, Flaw flaw) {
    try {
      new Schedule(seed, pool, flaw).play();
      return false;
    } catch (AssertionError brokenPromise) {
      return true;
    }
  }

  private static List<Course> pool(Mapping mapping) {
    return IntStream.range(0, 6).mapToObj(seed -> Course.of(mapping, seed)).toList();
  }
}
