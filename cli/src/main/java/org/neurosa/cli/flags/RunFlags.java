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
import org.neurosa.cli.console.Counts;
import org.neurosa.formats.SolutionFile;
import org.neurosa.formats.text.Numbers;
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
      names = "--fix",
      paramLabel = "NAME=VALUE",
      description = "Pin a variable to a value, such as 0 or 1. It may be repeated.")
  private List<String> fixed = new ArrayList<>();

  @Option(
      names = "--top",
      paramLabel = "K",
      description = "Report up to K best distinct solutions.")
  private @Nullable Integer top;

  @Mixin private PaperFlags paper;

  public Options options() {
    Options options = Options.defaults().withFixedValues(pins()).withPaper(paper.options());
    options = with(options, timeLimit, Options::withTimeLimit);
    options = with(options, sweeps, Options::withSweeps);
    options = with(options, steps, Options::withSteps);
    options = with(options, target, Options::withTarget);
    options = with(options, stall, Options::withStall);
    options = with(options, seed, Options::withSeed);
    options = with(options, pes, Options::withPes);
    options = with(options, mapping, Options::withMapping);
    options = with(options, top, Options::withTop);
    return with(options, initial, RunFlags::withInitial);
  }

  private static Options withInitial(Options options, Path file) {
    return options.withInitial(
        SolutionFile.read(InputFiles.name(file), InputFiles.load(file)).assignment());
  }

  private static <T> Options with(
      Options options, @Nullable T value, BiFunction<Options, T, Options> change) {
    return value == null ? options : change.apply(options, value);
  }

  private Map<String, Integer> pins() {
    var pins = new HashMap<String, Integer>();
    for (String pin : fixed) {
      // A label may hold the sign itself.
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
