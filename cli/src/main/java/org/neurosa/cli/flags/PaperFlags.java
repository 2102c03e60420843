package org.neurosa.cli.flags;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.neurosa.InvalidInputException;
import org.neurosa.PaperOptions;
import org.neurosa.cli.console.Sizes;
import picocli.CommandLine.Option;

/** The options of the {@code lockstep} and {@code paper} mappings, as a mixin. */
public final class PaperFlags {
  private static final List<String> SCHEDULES = List.of("fn", "exp", "inverse");

  @Option(
      names = "--schedule",
      paramLabel = "NAME|FILE",
      description =
          "For lockstep and paper, as are the options down to --pe-memory: fn (the default), exp,"
              + " inverse, or a file with a step and a temperature on each line.")
  private @Nullable String schedule;

  @Option(
      names = "--noise",
      paramLabel = "NAME",
      description = "exponential (the default), gaussian or uniform.")
  private @Nullable String noise;

  @Option(
      names = "--t0",
      paramLabel = "T0",
      description = "In T = T0 / ln(1 + t/C). Default: 0.3125 times the mean weight.")
  private @Nullable Double t0;

  @Option(names = "--c", paramLabel = "C", description = "Default: 8e4.")
  private @Nullable Double c;

  @Option(
      names = "--dt",
      paramLabel = "DT",
      description = "How much t grows with each neuron tested. Default: 0.002.")
  private @Nullable Double dt;

  @Option(
      names = "--threshold-bits",
      paramLabel = "BITS",
      description = "The thresholds' precision: 64 (the default), 32, 16 or 8.")
  private @Nullable Integer thresholdBits;

  @Option(names = "--cold-start", description = "Descend at a low temperature, then reheat.")
  private boolean coldStart;

  @Option(
      names = "--bernoulli",
      paramLabel = "CHANCE",
      description = "The chance that a neuron above its threshold may fire. Default: 1.")
  private @Nullable Double bernoulli;

  @Option(
      names = "--drop-rate",
      paramLabel = "SHARE",
      description = "The share of spikes that never arrive.")
  private @Nullable Double dropRate;

  @Option(
      names = "--late-rate",
      paramLabel = "SHARE",
      description = "The share of spikes that arrive late.")
  private @Nullable Double lateRate;

  @Option(
      names = "--arbiter",
      paramLabel = "NAME",
      description = "How lockstep picks a spike: any (the default) or pe-first.")
  private @Nullable String arbiter;

  @Option(
      names = "--pe-memory",
      paramLabel = "SIZE",
      converter = Sizes.class,
      description = "Use as many lockstep PEs of this size, such as 128KB, as the network needs.")
  private @Nullable Long peMemory;

  public PaperOptions options() {
    boolean named = schedule == null || SCHEDULES.contains(schedule.toLowerCase(Locale.ROOT));
    return new PaperOptions(
        named ? schedule : null,
        named || schedule == null ? List.of() : table(schedule),
        noise,
        t0,
        c,
        dt,
        thresholdBits,
        coldStart,
        arbiter,
        bernoulli,
        dropRate,
        lateRate,
        peMemory);
  }

  private static List<Double> table(String file) {
    if (!Files.exists(Path.of(file))) {
      throw new InvalidInputException(
          "--schedule " + file + " is neither a file nor one of: fn, exp, inverse.");
    }
    return ScheduleFile.read(Path.of(file));
  }
}
