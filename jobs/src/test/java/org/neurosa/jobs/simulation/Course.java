package org.neurosa.jobs.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.neurosa.Mapping;
import org.neurosa.Options;
import org.neurosa.PaperOptions;
import org.neurosa.Problem;
import org.neurosa.Result;
import org.neurosa.Snapshot;
import org.neurosa.Solver;
import org.neurosa.connectors.records.ProblemData;
import org.neurosa.engine.input.ReadOptions;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.run.LocalLoop;
import org.neurosa.engine.run.Planner;
import org.neurosa.formats.ProblemReader;

/**
 * A short run, and what the in-process solver makes of it.
 *
 * @param unlimited the options without the work limit
 * @param results with a work limit of one round, of two, and so on up to that of {@code limited}
 */
record Course(ProblemData data, Options unlimited, Options limited, List<Result> results) {
  private static final int NODES = 24;

  /**
   * While it is hot, every neuron fires whatever its neighbours do, and a lost spike never shows.
   */
  private static final PaperOptions COLD =
      new PaperOptions(
          null, List.of(), null, null, 1e-3, null, null, false, null, null, null, null, null);

  static Course of(Mapping mapping, int seed) {
    ProblemData data = graph(new Random(seed));
    Problem problem = ProblemReader.read("data", data.bytes(), ReadOptions.DEFAULTS).problem();
    Options unlimited =
        Options.defaults().withMapping(mapping).withSeed(seed).withPes(1 + seed % 3);
    if (mapping.countsSteps()) {
      unlimited = unlimited.withPaper(COLD);
    }
    var results = new ArrayList<Result>();
    Options limited = unlimited;
    long work = 0;
    for (long more :
        workOfRounds(mapping == Mapping.LOCKSTEP ? 8 : 2 + seed % 2, problem, unlimited)) {
      work += more;
      if (more > 0) {
        limited = mapping.countsSteps() ? unlimited.withSteps(work) : unlimited.withSweeps(work);
        results.add(new Solver(limited).solve(problem));
      }
    }
    return new Course(data, unlimited, limited, results);
  }

  private static ProblemData graph(Random random) {
    var text = new StringBuilder(NODES + " " + 3 * NODES + "\n");
    for (int v = 0; v < NODES; v++) {
      for (int step : new int[] {1, 2, 5}) {
        int weight = random.nextBoolean() ? 1 : -2;
        text.append(v + 1).append(' ').append((v + step) % NODES + 1).append(' ');
        text.append(weight).append('\n');
      }
    }
    return ProblemData.of(text.toString());
  }

  /** Returns the work of each of the first rounds, which the engine decides. */
  private static List<Long> workOfRounds(int rounds, Problem problem, Options options) {
    var work = new ArrayList<Long>();
    var observer =
        new LocalLoop.Observer() {
          @Override
          public void onSnapshot(Snapshot snapshot, boolean gained) {}

          @Override
          public void onBurst(Burst burst) {
            if (burst.pe() == 0) {
              work.add(burst.activity().work());
            }
          }
        };
    Options endless = options.withTimeLimit(Options.NO_TIME_LIMIT);
    new LocalLoop(Planner.plan(0, "trial", problem, endless, 0, 1), observer)
        .run(() -> work.size() >= rounds);
    return work;
  }
}
