package org.neurosa.cli.solve;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neurosa.InvalidInputException;
import org.neurosa.Problem;
import org.neurosa.SampleOptions;
import org.neurosa.Sampler;
import org.neurosa.Samples;
import org.neurosa.SizeLimits;
import org.neurosa.Solution;
import org.neurosa.cli.console.Counts;
import org.neurosa.cli.console.Failures;
import org.neurosa.cli.console.Text;
import org.neurosa.cli.exit.Interrupts;
import org.neurosa.cli.flags.ReadFlags;
import org.neurosa.cli.flags.ResultFlags;
import org.neurosa.cli.report.CsvFile;
import org.neurosa.formats.Reading;
import org.neurosa.formats.text.Quote;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Draws from a problem's Boltzmann distribution. */
@Command(
    name = "sample",
    description = "Draws states of a problem without constraints from its Boltzmann distribution.",
    footer = "  neurosa sample examples/antiferromagnet.coo --beta 1 --reads 1000 --json")
public final class SampleCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "The problem; - is standard input.")
  private Path file;

  @Option(
      names = "--beta",
      paramLabel = "B",
      required = true,
      description =
          "The inverse temperature. A state's chance goes with exp(-B*objective), or with exp(B*objective) if that is maximised.")
  private double beta;

  @Option(
      names = "--reads",
      paramLabel = "N",
      converter = Counts.class,
      description = "The number of states. Default: 1000.")
  private long reads = 1000;

  @Option(names = "--seed", paramLabel = "N", description = "Default: a fresh one.")
  private @Nullable Long seed;

  @Option(
      names = "--time-limit",
      paramLabel = "TIME",
      description =
          "Work for up to this long, or with none for as long as it takes, until the reads have mixed.")
  private @Nullable Duration timeLimit;

  @Option(
      names = "--sweeps",
      paramLabel = "N",
      converter = Counts.class,
      description = "The sweeps at each temperature. Default: raised until the reads have mixed.")
  private @Nullable Long sweeps;

  @Option(
      names = "--json",
      description = "Print a line of JSON for each read, and the summary on standard error.")
  private boolean json;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write the reads as CSV, with a column for each variable.")
  private @Nullable Path output;

  @Mixin private ReadFlags readFlags;

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    var sampler = new Sampler(options());
    if (output != null) {
      ResultFlags.check(output, file);
    }
    Reading reading = readFlags.read(file);
    Problem problem = reading.problem();
    err.println(reading.summary(Failures::flag));
    try (var interrupts = new Interrupts()) {
      interrupts.onReceipt(sampler::cancel);
      Samples samples = sampler.boltzmann(problem, beta);
      Stream.concat(problem.warnings().stream(), samples.warnings().stream())
          .forEach(warning -> err.println("warning: " + Quote.plain(warning)));
      if (json) {
        samples.reads().forEach(read -> out.append(line(read)).append('\n'));
        out.flush();
      }
      summarise(problem, samples, json ? err : out);
      if (output != null) {
        write(problem, samples, output);
      }
      if (out.checkError()) {
        throw new IllegalStateException("the reads could not be written to standard output.");
      }
      return interrupts.statusOr(0);
    }
  }

  private SampleOptions options() {
    if (reads < 1 || reads > SizeLimits.READS) {
      throw new InvalidInputException(
          "--reads must be 1 to " + SizeLimits.READS + ", but it is " + reads + ".");
    }
    SampleOptions usual = SampleOptions.reads((int) reads);
    return new SampleOptions(usual.reads(), seed, sweeps, timeLimit, usual.threads(), List.of());
  }

  private static String line(Solution read) {
    String values =
        read.values().isEmpty()
            ? ""
            : read.values().stream()
                .map(Text::number)
                .collect(Collectors.joining(",", ",\"values\":[", "]"));
    return "{\"assignment\":\""
        + read.assignment()
        + "\",\"objective\":"
        + read.objective()
        + values
        + "}";
  }

  private void summarise(Problem problem, Samples samples, PrintWriter out) {
    double[] objectives = samples.reads().stream().mapToDouble(Solution::objective).toArray();
    var all = Arrays.stream(objectives).summaryStatistics();
    double variance =
        Arrays.stream(objectives)
            .map(value -> Math.pow(value - all.getAverage(), 2))
            .average()
            .orElse(0);
    boolean exact = samples.kernel().equals("exact");
    Text.row(
        out,
        "reads",
        String.format(
            Locale.ROOT,
            "%,d, with an effective sample size of %,.0f",
            objectives.length,
            samples.effectiveSize()));
    Text.row(
        out,
        Text.objectiveName(problem.kind()),
        "mean "
            + estimate(all.getAverage(), Math.sqrt(variance / samples.effectiveSize()))
            + ", from "
            + Text.number(all.getMin())
            + " to "
            + Text.number(all.getMax()));
    Text.row(out, "ln Z", estimate(samples.logZ(), samples.logZError()));
    Text.row(
        out,
        "run",
        "seed "
            + samples.seed()
            + ", "
            + (exact
                ? "exact: all states were listed"
                : samples.sweeps() + " sweeps, " + samples.kernel() + " kernel"));
    if (!json && output == null) {
      out.println("(--json or --output FILE gives the reads)");
    }
  }

  /** Rounds a value to the second digit of its error. */
  private static String estimate(double value, double error) {
    if (!(error > 0)) {
      return Text.number(value);
    }
    String number = "%." + Math.max(0, 1 - (int) Math.floor(Math.log10(error))) + "f";
    return String.format(Locale.ROOT, number + " +- " + number, value, error);
  }

  private static void write(Problem problem, Samples samples, Path file) {
    var header =
        Stream.concat(
            Stream.of("objective"),
            IntStream.range(0, problem.variables()).mapToObj(problem::label));
    try (var table = new CsvFile(file, header.toList())) {
      for (Solution read : samples.reads()) {
        Stream<Double> values =
            read.values().isEmpty()
                ? Arrays.stream(problem.values(read.assignment())).boxed()
                : read.values().stream();
        table.row(Stream.concat(Stream.of(read.objective()), values).toArray());
      }
    }
  }
}
