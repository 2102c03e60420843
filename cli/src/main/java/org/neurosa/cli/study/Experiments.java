package org.neurosa.cli.study;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Function;
import org.neurosa.Mapping;
import org.neurosa.Options;
import org.neurosa.Result;
import org.neurosa.Solver;
import org.neurosa.StopReason;
import org.neurosa.cli.flags.PaperFlags;
import org.neurosa.cli.report.CsvFile;
import org.neurosa.cli.report.Report;
import org.neurosa.cli.report.TaskProgress;
import org.neurosa.engine.mapping.paper.Trace;
import org.neurosa.engine.run.LocalLoop;
import org.neurosa.engine.run.Planner;
import picocli.CommandLine;

/**
 * Runs a study's experiments, one a core. Each has one PE and a step limit, so a study gives the
 * same figures on every machine.
 *
 * @param steps the length of a run
 * @param runs how many seeds each setting gets
 */
record Experiments(
    String name, long steps, int runs, long firstSeed, Report report, PrintWriter err) {
  /** The annealer's time after the paper's 1e8 steps. Runs of any length cool as far as that. */
  private static final double END_TIME = 2e5;

  private static final long REFERENCE_SWEEPS = 20_000;

  /**
   * One run.
   *
   * @param flags options as a user would type them after {@code solve}
   */
  record Run(Graph graph, String flags, long seed) {}

  /** Lists a run for each graph, each setting and each of {@code seeds} seeds. */
  List<Run> grid(List<Graph> graphs, List<String> settings, int seeds) {
    var all = new ArrayList<Run>();
    for (Graph graph : graphs) {
      for (String flags : settings) {
        for (int i = 0; i < seeds; i++) {
          all.add(new Run(graph, flags, firstSeed + i));
        }
      }
    }
    return all;
  }

  /** Does some work for each item, under a progress bar, and keeps the items' order. */
  <T, R> List<R> each(String task, List<T> items, Function<T, R> work) {
    ExecutorService cores =
        Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    try (var bar = new TaskProgress(err, task, items.size())) {
      var futures = new ArrayList<CompletableFuture<R>>();
      for (T item : items) {
        futures.add(
            CompletableFuture.supplyAsync(() -> work.apply(item), cores)
                .whenComplete((result, failure) -> bar.step()));
      }
      return futures.stream().map(CompletableFuture::join).toList();
    } finally {
      cores.shutdownNow();
    }
  }

  /** Lets the default mapping find a reference for each graph that has none. */
  List<Graph> withReferences(List<Graph> graphs) {
    if (graphs.stream().noneMatch(graph -> Double.isNaN(graph.reference()))) {
      return graphs;
    }
    var solver = new Solver(Options.defaults().withSweeps(REFERENCE_SWEEPS).withSeed(1).withPes(1));
    return each(
        "references",
        graphs,
        g ->
            Double.isNaN(g.reference())
                ? new Graph(g.name(), g.problem(), objective(solver.solve(g.problem())))
                : g);
  }

  /** Returns the best objective of a {@code paper} run that is {@code times} the usual length. */
  double solve(Run run, int times) {
    Options options = options(run, Mapping.PAPER).withSteps(steps * times);
    return objective(new Solver(options).solve(run.graph().problem()));
  }

  /** Tells the listener of every {@code every}th step of a run. */
  void trace(Run run, Mapping mapping, long every, Consumer<Trace.Step> listener) {
    Planner.Plans plans = Planner.plan(0, name, run.graph().problem(), options(run, mapping), 0, 1);
    objective(LocalLoop.traced(plans, every, listener, (snapshot, gained) -> {}).run(() -> false));
  }

  /** Starts the study's CSV file. */
  CsvFile csv(String header) {
    return report.csv(name, header);
  }

  private Options options(Run run, Mapping mapping) {
    int tests = mapping == Mapping.LOCKSTEP ? run.graph().problem().variables() : 1;
    String flags = "--dt " + END_TIME / ((double) steps * tests) + " " + run.flags();
    return Options.defaults()
        .withMapping(mapping)
        .withPaper(
            CommandLine.populateCommand(new PaperFlags(), flags.strip().split(" ", -1)).options())
        .withSteps(steps)
        .withSeed(run.seed())
        .withPes(1);
  }

  private static double objective(Result result) {
    if (result.stopReason() == StopReason.FAILED) {
      throw new IllegalStateException("a run failed: " + result.message());
    }
    return result.objective();
  }
}
