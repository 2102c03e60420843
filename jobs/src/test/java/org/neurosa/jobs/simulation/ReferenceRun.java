package org.neurosa.jobs.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.neurosa.Mapping;
import org.neurosa.Options;
import org.neurosa.PaperOptions;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.Result;
import org.neurosa.Snapshot;
import org.neurosa.Solver;
import org.neurosa.connectors.records.ProblemData;
import org.neurosa.connectors.records.Sha256;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.mapping.PePlan;
import org.neurosa.engine.reading.ReadOptions;
import org.neurosa.engine.run.Arbiter;
import org.neurosa.engine.run.Planner;
import org.neurosa.engine.run.ProcessingElement;
import org.neurosa.formats.ProblemReader;
import org.neurosa.formats.ProblemText;
import org.neurosa.jobs.loop.MemoryBudget;

/**
 * A short run, and how it goes without the job and without a crash.
 *
 * @param unlimited the options without the work limit
 * @param rounds a snapshot after each round, up to the work limit of {@code limited}
 * @param peStates the hash of the state of each PE after each of those rounds
 * @param bytes what the job reserves for it
 */
record ReferenceRun(
    ProblemData data,
    Options unlimited,
    Options limited,
    List<Snapshot> rounds,
    List<String> peStates,
    long bytes) {
  /** Four times the grants that go ahead, so that most rounds build on what the arbiter merged. */
  private static final int ENSEMBLE_ROUNDS = 24;

  private static final int SHORT_ROUNDS = 8;

  /** An ensemble still gains on a graph of this size in its late rounds. */
  private static final int ENSEMBLE_NODES = 4000;

  /**
   * While it is hot, every neuron fires whatever its neighbours do, and a lost spike never shows.
   */
  private static final PaperOptions COLD =
      new PaperOptions(
          null, List.of(), null, null, 1e-3, null, null, false, null, null, null, null, null);

  static ReferenceRun of(Mapping mapping, int seed) {
    ProblemData data = graph(mapping == Mapping.ENSEMBLE ? ENSEMBLE_NODES : 24, new Random(seed));
    return of(data, mapping, seed, mapping == Mapping.ENSEMBLE ? ENSEMBLE_ROUNDS : SHORT_ROUNDS);
  }

  /** Makes a run of a kind whose variables have values. */
  static ReferenceRun of(ProblemKind kind, int seed) {
    String text = ProblemText.of(RandomProblems.of(kind, new Random(1)));
    return of(ProblemData.of(text), Mapping.ENSEMBLE, seed, SHORT_ROUNDS);
  }

  private static ReferenceRun of(ProblemData data, Mapping mapping, int seed, int count) {
    Problem problem = ProblemReader.read("data", data.bytes(), ReadOptions.DEFAULTS).problem();
    int pes = 1 + seed % 3;
    Options unlimited =
        Options.defaults().withMapping(mapping).withSeed(seed).withPes(pes).withExact(false);
    if (mapping.countsSteps()) {
      unlimited = unlimited.withPaper(COLD);
    }
    var peStates = new ArrayList<String>();
    List<Snapshot> rounds =
        play(problem, unlimited.withTimeLimit(Options.NO_TIME_LIMIT), count, peStates);
    Snapshot last = rounds.get(count - 1);
    Options limited =
        mapping.countsSteps()
            ? unlimited.withSteps(last.steps())
            : unlimited.withSweeps(last.sweeps());
    Result direct = new Solver(limited).solve(problem);
    assertThat(direct.assignment() + direct.values()).isEqualTo(last.assignment() + last.values());
    long bytes = MemoryBudget.bytesOf(problem, mapping, pes);
    return new ReferenceRun(data, unlimited, limited, rounds, peStates, bytes);
  }

  /** Fails unless a PE that has answered this round is in the state that it has in this run. */
  void checkPe(PePlan plan, long round, byte[] state) {
    int index = (int) round * plan.pes() + plan.pe();
    if (index < peStates.size() && !peStates.get(index).equals(Sha256.hex(state))) {
      throw new AssertionError("PE " + plan.pe() + " has taken another path in round " + round);
    }
  }

  Snapshot last() {
    return rounds.get(rounds.size() - 1);
  }

  private static ProblemData graph(int nodes, Random random) {
    var text = new StringBuilder(nodes + " " + 3 * nodes + "\n");
    for (int edge = 0; edge < 3 * nodes; edge++) {
      int v = edge / 3;
      int w = (v + 1 + random.nextInt(nodes - 1)) % nodes;
      text.append(v + 1).append(' ').append(w + 1).append(random.nextBoolean() ? " 1\n" : " -1\n");
    }
    return ProblemData.of(text.toString());
  }

  private static List<Snapshot> play(
      Problem problem, Options options, int count, List<String> peStates) {
    Planner.Plans plans = Planner.plan(0, "reference", problem, options, 0, 1);
    var pes = plans.pes().stream().map(plan -> new ProcessingElement()).toList();
    var grants = new ArrayDeque<>(plans.pes().stream().map(PePlan::firstGrant).toList());
    var arbiter = new Arbiter();
    var rounds = new ArrayList<Snapshot>();
    while (rounds.size() < count) {
      for (ProcessingElement pe : pes) {
        Grant grant = grants.remove();
        arbiter.receive(pe.accept(plans.pes().get(grant.pe()), grant).orElseThrow());
        peStates.add(Sha256.hex(pe.toBytes()));
      }
      grants.addAll(arbiter.decide(plans.arbiter(), 0).grants());
      rounds.add(arbiter.snapshot(plans.arbiter(), 0));
    }
    return rounds;
  }
}
