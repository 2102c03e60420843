package org.neurosa.engine.exact;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.Row;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.exact.Neighbourhood.Kind;
import org.neurosa.engine.formulation.Pins;

/** Each kind of region, on 200 jobs of which each is on one of 20 machines. */
class NeighbourhoodTest {
  private static final int JOBS = 200;
  private static final int MACHINES = 20;
  private static final int SIZE = 200;

  private final Incidence model = new Incidence(assignment(), Pins.NONE);
  private final double[] values = placed(0);
  private final Guide guide = new Guide(model, new double[values.length]);

  private static Problem assignment() {
    ProblemBuilder builder = Problem.builder(ProblemKind.MODEL).variables(JOBS * MACHINES);
    for (int job = 0; job < JOBS; job++) {
      int[] places = IntStream.range(job * MACHINES, (job + 1) * MACHINES).toArray();
      builder.row(Row.equalTo("job" + job, Polynomial.sum(places), 1));
    }
    for (int machine = 0; machine < MACHINES; machine++) {
      int[] load = IntStream.iterate(machine, v -> v + MACHINES).limit(JOBS).toArray();
      builder.row(Row.atMost("machine" + machine, Polynomial.sum(load), 12));
    }
    return builder.build();
  }

  /** Deals the jobs out in turn, but puts the first few on the next machine. */
  private static double[] placed(int shifted) {
    double[] values = new double[JOBS * MACHINES];
    for (int job = 0; job < JOBS; job++) {
      values[job * MACHINES + (job + (job < shifted ? 1 : 0)) % MACHINES] = 1;
    }
    return values;
  }

  private BitSet choose(Kind kind, int seed) {
    BitSet free =
        new Neighbourhood(model, guide, values, new int[0], SIZE, RandomStream.of(seed, 0))
            .choose(kind);
    assertThat(free.cardinality()).isBetween(SIZE / 2, 2 * SIZE);
    return free;
  }

  private static int presentPlace(int v) {
    int job = v / MACHINES;
    return job * MACHINES + job % MACHINES;
  }

  @ParameterizedTest
  @EnumSource(names = {"NEARBY", "EMPTIED_ROWS", "SCATTERED"})
  void aRuinFreesOnlyPlacesThatAFreedJobCouldTake(Kind kind) {
    for (int seed = 0; seed < 20; seed++) {
      BitSet free = choose(kind, seed);
      assertThat(free.stream()).allMatch(v -> free.get(presentPlace(v)));
      assertThat(free.stream().filter(v -> values[v] == 0).count()).isGreaterThan(SIZE / 3);
    }
  }

  @Test
  void rowsAreFreedWhole() {
    for (int seed = 0; seed < 20; seed++) {
      BitSet free = choose(Kind.ROWS, seed);
      assertThat(IntStream.range(0, JOBS + MACHINES))
          .anyMatch(r -> Arrays.stream(model.rows.indices(r)).allMatch(free::get));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"RELAXATION", "DIFFERENCES"})
  void whatDiffersFromTheGuideIsFreed(Kind kind) {
    double[] other = placed(30);
    if (kind == Kind.RELAXATION) {
      guide.setRelaxation(other, new double[other.length]);
    } else {
      guide.remember(other);
    }
    BitSet free = choose(kind, 1);
    assertThat(IntStream.range(0, other.length).filter(v -> other[v] != values[v]))
        .hasSize(60)
        .allMatch(free::get);
  }
}
