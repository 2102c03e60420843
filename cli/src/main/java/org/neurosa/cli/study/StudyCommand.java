package org.neurosa.cli.study;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.neurosa.InvalidInputException;
import org.neurosa.cli.bench.Catalog;
import org.neurosa.cli.bench.Instance;
import org.neurosa.cli.console.Counts;
import org.neurosa.cli.console.Failures;
import org.neurosa.cli.flags.ReadFlags;
import org.neurosa.cli.report.Report;
import org.neurosa.engine.reading.ReadOptions;
import org.neurosa.engine.spelling.Names;
import org.neurosa.formats.Reading;
import org.neurosa.formats.text.Quote;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Repeats one of the paper's experiments in this process. */
@Command(
    name = "study",
    description = "Repeats an experiment of the paper, and writes CSV and a page of plots.",
    footer = "  neurosa study ablation examples/torus.txt --output plots")
public final class StudyCommand implements Callable<Integer> {
  private static final long FEWEST_STEPS = 1000;
  private static final long MOST_STEPS = 1_000_000_000_000L;
  private static final int MOST_RUNS = 10_000;

  @Spec private CommandSpec spec;

  @Parameters(
      index = "0",
      paramLabel = "NAME",
      description =
          "dynamics, ablation, precision, cold-start, spike-loss, parallel, gain or quality.")
  private String name;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "GRAPH",
      description = "A problem file, or a folder of them. Default: generated graphs.")
  private @Nullable Path source;

  @Option(
      names = "--only",
      paramLabel = "NAME",
      split = ",",
      description = "Take only these instances of the folder. A * stands for any text.")
  private List<String> only = new ArrayList<>();

  @Option(names = "--paper-size", description = "Run for as long as the paper does.")
  private boolean paperSize;

  @Option(
      names = "--steps",
      paramLabel = "N",
      converter = Counts.class,
      description = "The length of a run. Default: 2e7; for dynamics, 125000.")
  private @Nullable Long steps;

  @Option(names = "--seeds", paramLabel = "N", description = "Runs of each setting. Default: 5.")
  private @Nullable Integer seeds;

  @Option(names = "--seed", paramLabel = "N", description = "The first seed. Default: 1.")
  private long firstSeed = 1;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      description = "Where the CSV files and the page go. Default: neurosa-study.")
  private Path output = Path.of("neurosa-study");

  @Mixin private ReadFlags readFlags;

  @Override
  public Integer call() {
    Study study = Names.parse(Study.class, "study", name, InvalidInputException::new);
    long length = Objects.requireNonNullElse(steps, study.steps(paperSize));
    int runs = Objects.requireNonNullElse(seeds, 5);
    require(steps == null || !paperSize, "--paper-size sets the steps. Drop it, or --steps.");
    require(length >= FEWEST_STEPS && length <= MOST_STEPS, "--steps must be 1000 to 1e12.");
    require(runs >= 1 && runs <= MOST_RUNS, "--seeds must be 1 to " + MOST_RUNS + ".");
    require(
        seeds == null || study != Study.DYNAMICS,
        "dynamics follows one run, and would ignore --seeds. Choose the run with --seed.");
    require(
        only.isEmpty() || (source != null && Files.isDirectory(source)),
        "--only chooses among the instances of a folder. Name one, or drop it.");
    require(
        source != null || readFlags.options().equals(ReadOptions.DEFAULTS),
        "--problem and its like say how to read a file. Name one, or drop them.");
    PrintWriter err = spec.commandLine().getErr();
    List<Graph> given = source == null ? study.generatedGraphs() : read(source, err);
    var experiments =
        new Experiments(study.toString(), length, runs, firstSeed, new Report(output), err);
    List<Graph> graphs = experiments.withReferences(given);
    Findings findings = study.experiment().apply(experiments, graphs);
    findings.lines().forEach(line -> spec.commandLine().getOut().println(Quote.plain(line)));
    findings.lines().add(0, setting(length, graphs));
    Path page =
        experiments
            .report()
            .page(experiments.name(), study.title, findings.lines(), findings.charts());
    err.println(Quote.plain("wrote " + page + ", with " + experiments.name() + ".csv beside it"));
    return 0;
  }

  private List<Graph> read(Path path, PrintWriter err) {
    List<Instance> instances =
        Files.isDirectory(path) ? new Catalog(path).instances(only) : List.of(Catalog.entry(path));
    var graphs = new ArrayList<Graph>();
    for (Instance instance : instances) {
      Reading reading = instance.read(readFlags.options());
      err.println(reading.summary(Failures::flag));
      require(reading.problem().variables() > 0, instance.file() + " has no variable to study.");
      graphs.add(new Graph(instance.name(), reading.problem(), instance.bestKnown()));
    }
    return graphs;
  }

  private static String setting(long length, List<Graph> graphs) {
    return String.format(
        Locale.ROOT,
        "Runs of %,d steps on %s. Quality is the objective as a share of the reference: the best"
            + " known value, or else what the ensemble mapping finds.",
        length,
        graphs.size() > 3
            ? graphs.size() + " graphs"
            : graphs.stream().map(Graph::name).collect(Collectors.joining(", ")));
  }

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw new InvalidInputException(message);
    }
  }
}
