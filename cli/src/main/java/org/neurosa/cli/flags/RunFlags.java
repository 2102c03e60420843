package org.neurosa.cli.flags;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.neurosa.InvalidInputException;
import org.neurosa.Mapping;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.cli.console.Counts;
import org.neurosa.formats.SavedSolution;
import org.neurosa.formats.SolutionFile;
import org.neurosa.formats.text.Numbers;
import org.neurosa.formats.text.Quote;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say how to solve a problem, as a mixin. */
public final class RunFlags {
  @Option(
      names = "--time-limit",
      paramLabel = "TIME",
      description =
          "Such as 500ms, 10s, 5m or 2h; none runs until cancelled. With no limit at all, a run"
              + " ends when it stalls or after 10s.")
  private @Nullable Duration timeLimit;

  @Option(
      names = "--sweeps",
      paramLabel = "N",
      converter = Counts.class,
      description = "The work limit of ensemble and partitioned.")
  private @Nullable Long sweeps;

  @Option(
      names = "--steps",
      paramLabel = "N",
      converter = Counts.class,
      description = "The work limit of lockstep and paper, per PE.")
  private @Nullable Long steps;

  @Option(names = "--target", paramLabel = "VALUE", description = "End at an objective this good.")
  private @Nullable Double target;

  @Option(
      names = "--gap",
      paramLabel = "SHARE",
      description = "End within this gap to the bound, such as 1%% or 0.01.")
  private @Nullable String gap;

  @Option(
      names = "--stall",
      paramLabel = "RATIO",
      description = "End when this share of all work, such as 0.9, has brought no gain.")
  private @Nullable Double stall;

  @Option(names = "--seed", paramLabel = "N", description = "Default: a fresh one.")
  private @Nullable Long seed;

  @Option(
      names = "--pes",
      paramLabel = "N",
      description = "Processing elements. Default: 1 a core.")
  private @Nullable Integer pes;

  @Option(
      names = "--mapping",
      paramLabel = "NAME",
      description = "ensemble (the default), partitioned, lockstep or paper.")
  private @Nullable Mapping mapping;

  @Option(
      names = "--initial",
      paramLabel = "FILE",
      description = "Start from a result or solution file, matched by label.")
  private @Nullable Path initial;

  @Option(
      names = "--move-cost",
      paramLabel = "C",
      description =
          "What it costs to move a variable away from --initial, or from a standing run's last feasible answer. Default: 0.")
  private @Nullable Double moveCost;

  @Option(
      names = "--fix",
      paramLabel = "NAME=VALUE",
      description = "Pin a variable to a value, such as 0 or 1. It may be repeated.")
  private List<String> fixed = new ArrayList<>();

  @Option(
      names = "--top",
      paramLabel = "K",
      description = "Report up to K best distinct solutions.")
  private @Nullable Integer top;

  @Mixin private ExactFlag exact;
  @Mixin private PaperFlags paper;

  // Each is read once, since it may come from standard input.
  private @Nullable SavedSolution start;
  private @Nullable Options checked;

  /** Checks and returns the options, all but the initial answer. */
  public synchronized Options options() {
    if (checked == null) {
      checked = parse();
      start =
          initial == null
              ? null
              : SolutionFile.read(InputFiles.name(initial), InputFiles.load(initial));
    }
    return checked;
  }

  /** Adds the initial answer, whose file may leave out a problem's zeros. */
  public synchronized Options options(Problem problem) {
    Options options = options();
    return start == null ? options : options.withInitial(start.assignment(problem));
  }

  private Options parse() {
    Options options =
        Options.defaults()
            .withFixedValues(pins())
            .withPaper(paper.options())
            .withExact(exact.isOn());
    options = with(options, gap, RunFlags::withGap);
    options = with(options, moveCost, Options::withMoveCost);
    options = with(options, timeLimit, Options::withTimeLimit);
    options = with(options, sweeps, Options::withSweeps);
    options = with(options, steps, Options::withSteps);
    options = with(options, target, Options::withTarget);
    options = with(options, stall, Options::withStall);
    options = with(options, seed, Options::withSeed);
    options = with(options, pes, Options::withPes);
    options = with(options, mapping, Options::withMapping);
    return with(options, top, Options::withTop);
  }

  private static Options withGap(Options options, String text) {
    boolean percent = text.endsWith("%");
    double value = Numbers.parse(text.substring(0, text.length() - (percent ? 1 : 0)).strip());
    // A bare 5 is more likely meant as 5% than as 500%, and would end the run at its first bound.
    if (!(value >= 0) || (!percent && value >= 1)) {
      throw new InvalidInputException(
          "--gap "
              + Quote.plain(text)
              + " is neither a share below 1, such as 0.01, nor a percentage, such as 1%.");
    }
    return options.withGap(percent ? value / 100 : value);
  }

  private static <T> Options with(
      Options options, @Nullable T value, BiFunction<Options, T, Options> change) {
    return value == null ? options : change.apply(options, value);
  }

  private Map<String, Integer> pins() {
    var pins = new HashMap<String, Integer>();
    for (String pin : fixed) {
      // A label may contain '=', so the value starts after the last one.
      int sign = pin.lastIndexOf('=');
      String text = sign < 1 ? "" : pin.substring(sign + 1).strip().toLowerCase(Locale.ROOT);
      double value = text.equals("true") ? 1 : text.equals("false") ? 0 : Numbers.parse(text);
      if (value != (int) value) {
        throw new InvalidInputException(
            "--fix " + pin + " is not NAME=VALUE with a whole number, as in NAME=1.");
      }
      String name = pin.substring(0, sign);
      Integer earlier = pins.put(name, (int) value);
      if (earlier != null && earlier != (int) value) {
        throw new InvalidInputException("--fix gives " + name + " both values. Drop one of them.");
      }
    }
    return pins;
  }
}
