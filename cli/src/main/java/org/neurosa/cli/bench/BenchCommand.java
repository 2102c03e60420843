package org.neurosa.cli.bench;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.neurosa.Assignment;
import org.neurosa.InvalidInputException;
import org.neurosa.Mapping;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.Result;
import org.neurosa.Snapshot;
import org.neurosa.Solver;
import org.neurosa.StopReason;
import org.neurosa.cli.console.Durations;
import org.neurosa.cli.console.Failures;
import org.neurosa.cli.console.Text;
import org.neurosa.cli.exit.Interrupts;
import org.neurosa.cli.flags.ExactFlag;
import org.neurosa.cli.flags.ReadFlags;
import org.neurosa.cli.report.Report;
import org.neurosa.engine.formulation.Pins;
import org.neurosa.formats.Reading;
import org.neurosa.formats.SolutionFile;
import org.neurosa.formats.text.Quote;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs a folder of problems in this process, one run at a time, and scores the answers. */
@Command(
    name = "bench",
    description = "Measures the solver on a folder of problems that has a best-known.csv.",
    footer =
        "  neurosa bench gset --only 'G1,G2*' --time-limit 5s --peer './annealer {} {seconds}"
            + " {seed}'")
public final class BenchCommand implements Callable<Integer> {
  private static final Duration WARM_UP = Duration.ofSeconds(2);

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "DIR", description = "The problems and their best-known.csv.")
  private Path folder;

  @Option(
      names = "--only",
      paramLabel = "NAME",
      split = ",",
      description = "Run only these instances. A * stands for any text.")
  private List<String> only = new ArrayList<>();

  @Option(names = "--seeds", paramLabel = "N", description = "Runs of each instance. Default: 3.")
  private int seeds = 3;

  @Option(names = "--seed", paramLabel = "N", description = "The first seed. Default: 1.")
  private long firstSeed = 1;

  @Option(names = "--time-limit", paramLabel = "TIME", description = "Of each run. Default: 10s.")
  private Duration timeLimit = Duration.ofSeconds(10);

  @Option(names = "--stop-at-target", description = "End a run at the best-known value.")
  private boolean stopAtTarget;

  @Option(
      names = "--pes",
      paramLabel = "N",
      description = "Processing elements. Default: 1 a core.")
  private int pes = Runtime.getRuntime().availableProcessors();

  @Option(names = "--mapping", paramLabel = "NAME", description = "Default: ensemble.")
  private Mapping mapping = Mapping.ENSEMBLE;

  @Option(
      names = "--peer",
      paramLabel = "COMMAND",
      description =
          "Another solver, as a shell command with {} for the file or {json}, {seconds} and {seed}. It"
              + " prints objective=VALUE, or ends with the value.")
  private @Nullable String peerCommand;

  @Option(
      names = "--peer-processes",
      paramLabel = "N",
      description = "How many run side by side. Default: 1 a PE.")
  private @Nullable Integer peerProcesses;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      description = "Where the CSV files and the plots go. Default: neurosa-bench.")
  private Path output = Path.of("neurosa-bench");

  @Mixin private ExactFlag exact;
  @Mixin private ReadFlags readFlags;

  private final Set<String> warmKernels = new HashSet<>();
  private volatile boolean cancelled;

  @Override
  public Integer call() {
    Options options =
        Options.defaults()
            .withTimeLimit(timeLimit)
            .withPes(pes)
            .withMapping(mapping)
            .withExact(exact.isOn());
    if (seeds < 1) {
      throw new InvalidInputException("--seeds must be at least 1, but it is " + seeds + ".");
    } else if (peerProcesses != null && peerProcesses < 1) {
      throw new InvalidInputException(
          "--peer-processes must be at least 1, but it is " + peerProcesses + ".");
    } else if (timeLimit.equals(Options.NO_TIME_LIMIT)) {
      throw new InvalidInputException("a benchmark needs a --time-limit, such as 10s.");
    }
    List<Instance> instances = new Catalog(folder).listed(only);
    // A file that cannot be read should say so now, and not after an hour.
    instances.forEach(instance -> instance.read(readFlags.options()));
    var report = new Report(output);
    PrintWriter out = spec.commandLine().getOut();
    try (var interrupts = new Interrupts();
        var board = new Scoreboard(report, out, instances, peerCommand != null)) {
      interrupts.onReceipt(() -> cancelled = true);
      for (int i = 0; i < instances.size() && !cancelled; i++) {
        Instance instance = instances.get(i);
        Reading reading = instance.read(readFlags.options());
        tell("[" + (i + 1) + "/" + instances.size() + "] " + reading.summary(Failures::flag));
        measure(instance, reading.problem(), options, report, board);
      }
      String setting =
          "%s%s on %s PEs, %s a run, %s seeds; Java %s on %s cores."
              .formatted(
                  mapping,
                  exact.isOn() ? "" : " without HiGHS",
                  pes,
                  Durations.format(timeLimit.toMillis()),
                  seeds,
                  Runtime.version().feature(),
                  Runtime.getRuntime().availableProcessors());
      Path page = board.finish("Benchmark of " + folder, setting);
      tell("wrote " + page + ", with instances.csv and runs.csv beside it");
      return interrupts.statusOr(0);
    }
  }

  private void measure(
      Instance instance, Problem problem, Options options, Report report, Scoreboard board) {
    warmUp(problem, options);
    Options limited =
        stopAtTarget && !Double.isNaN(instance.bestKnown())
            ? options.withTarget(instance.bestKnown())
            : options;
    var trials = new ArrayList<Trial>();
    for (int i = 0; i < seeds && !cancelled; i++) {
      var gains = new ArrayList<Trial.Gain>();
      long start = System.nanoTime();
      Result result =
          solve(
              problem,
              limited.withSeed(firstSeed + i),
              gain -> {
                if (gain.feasible()) {
                  gains.add(new Trial.Gain(secondsSince(start), gain.objective()));
                }
              });
      double seconds = secondsSince(start);
      if (result.feasible() && Trial.gap(result, result.objective(), instance.bestKnown()) > 0) {
        keepRecord(instance, problem, result, report);
      }
      Peer.Answer answer =
          peerCommand == null || cancelled
              ? Peer.Answer.NONE
              : new Peer(
                      peerCommand,
                      timeLimit,
                      peerProcesses == null ? pes : peerProcesses,
                      warning -> tell("warning: " + warning))
                  .run(instance, problem, result.seed(), () -> cancelled);
      if (!cancelled) {
        var trial = new Trial(instance, result, gains, seconds, answer);
        trials.add(trial);
        board.add(trial);
      }
    }
    if (!trials.isEmpty()) {
      board.add(new Score(instance, trials));
    }
  }

  /** A kernel is slow until the JIT has compiled it, and each problem picks its own. */
  private void warmUp(Problem problem, Options options) {
    Result probe = solve(problem, options.withTimeLimit(Duration.ofMillis(1)), gain -> {});
    if (warmKernels.add(probe.kernel())) {
      Duration length = timeLimit.multipliedBy(4);
      solve(
          problem,
          options.withTimeLimit(length.compareTo(WARM_UP) < 0 ? length : WARM_UP),
          g -> {});
    }
  }

  private Result solve(Problem problem, Options options, Consumer<Snapshot> gains) {
    var solver = new Solver(options).onGain(gains);
    solver.onProgress(
        snapshot -> {
          if (cancelled) {
            solver.cancel();
          }
        });
    Result result = solver.solve(problem);
    if (result.stopReason() == StopReason.FAILED) {
      throw new IllegalStateException("a run failed: " + result.message());
    }
    return result;
  }

  private void keepRecord(Instance instance, Problem problem, Result result, Report report) {
    double[] values = Pins.values(problem, Assignment.of(result));
    if (!problem.violations(values).isEmpty() || problem.objective(values) != result.objective()) {
      throw new IllegalStateException("the answer to " + instance.name() + " does not verify.");
    }
    String value = Text.number(result.objective());
    Path file = report.file(instance.file().getFileName() + "_" + value + ".json");
    SolutionFile.write(file, result);
    tell(
        "%s: %s beats the best known %s, if that is for %s. It is verified, and saved as %s"
            .formatted(
                instance.name(), value, Text.number(instance.bestKnown()), problem.kind(), file));
  }

  private static double secondsSince(long start) {
    return Math.rint((double) (System.nanoTime() - start) / 1e3) / 1e6;
  }

  private void tell(String message) {
    spec.commandLine().getErr().println(Quote.plain(message));
  }
}
