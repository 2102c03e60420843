package org.neurosa.engine.mapping.paper;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.neurosa.InvalidInputException;
import org.neurosa.Option;
import org.neurosa.PaperOptions;
import org.neurosa.engine.annealer.FnAnnealer;
import org.neurosa.engine.spelling.Names;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * The temperature at each step, in units of the objective.
 *
 * @param timePerStep how much the annealer's time grows with a step
 * @param steps the steps of the user's own table, which then stands in for the curve; or empty
 * @param coldSteps how long a cold start lasts; the schedule begins after it
 */
record Schedule(
    Curve curve,
    FnAnnealer annealer,
    double timePerStep,
    double[] steps,
    double[] temperatures,
    long coldSteps,
    double coldTemperature) {
  private static final double T0 = 0.3125;
  private static final double C = 8e4;
  private static final double DT = 0.002;

  /** The paper's runs of 1e8 steps end when the annealer's time is this many times C. */
  private static final double PAPER_END = 2.5;

  /** The paper's cold start stalls after about 1e4 steps on 800 neurons. */
  private static final long COLD_STEPS_PER_NEURON = 20;

  /** Lets a neuron fire for no gain, but hardly ever for a loss. */
  private static final double COLD = 0.05;

  /** Keeps every temperature finite. */
  private static final double LARGEST = 1e100;

  /** The curves start alike, as {@code T0·C/t}, and end as 1/ln t, exp(−t) and 1/t. */
  enum Curve {
    FN,
    EXP,
    INVERSE
  }

  /** Checks the options, and fills in the paper's constants for weights of size {@code unit}. */
  static Schedule of(PaperOptions options, double unit, int neurons, int testsPerStep) {
    List<Double> table = options.scheduleTable();
    if (!table.isEmpty()) {
      check(table);
      if (options.schedule() != null
          || options.t0() != null
          || options.c() != null
          || options.dt() != null) {
        throw new InvalidInputException(
            "a schedule of your own gives every temperature, so a named schedule, %s, %s and %s would be ignored. Drop them, or drop the table."
                .formatted(Option.T0.mention(), Option.C.mention(), Option.DT.mention()));
      }
    }
    return new Schedule(
        Names.parse(
            Curve.class,
            "schedule",
            Objects.requireNonNullElse(options.schedule(), "fn"),
            InvalidInputException::new),
        new FnAnnealer(
            options.t0() == null ? T0 * unit : positive(Option.T0, options.t0()),
            options.c() == null ? C : positive(Option.C, options.c())),
        testsPerStep * (options.dt() == null ? DT : positive(Option.DT, options.dt())),
        column(table, 0),
        column(table, 1),
        options.coldStart() ? COLD_STEPS_PER_NEURON * neurons : 0,
        COLD * unit);
  }

  /** Returns the temperature of a step, counted from 0. */
  double temperature(long step) {
    if (step < coldSteps) {
      return coldTemperature;
    } else if (steps.length > 0) {
      return interpolate((double) (step - coldSteps));
    }
    double time = 1 + timePerStep * (double) (step - coldSteps);
    return switch (curve) {
      case FN -> annealer.temperature(time);
      case EXP -> annealer.t0() / StrictMath.expm1(time / annealer.c());
      case INVERSE -> annealer.t0() / (time / annealer.c());
    };
  }

  /** Returns the step at which the table ends, or the annealer is where the paper's runs end. */
  long horizon() {
    double length =
        steps.length > 0 ? steps[steps.length - 1] : PAPER_END * annealer.c() / timePerStep;
    return Math.round((double) coldSteps + length);
  }

  private double interpolate(double step) {
    int found = Arrays.binarySearch(steps, step);
    int next = found >= 0 ? found + 1 : -found - 1;
    if (next == 0 || next == steps.length) {
      return temperatures[Math.max(0, next - 1)];
    }
    double share = (step - steps[next - 1]) / (steps[next] - steps[next - 1]);
    return temperatures[next - 1] + share * (temperatures[next] - temperatures[next - 1]);
  }

  private static double positive(Option option, double value) {
    if (value > 0 && value <= LARGEST) {
      return value;
    }
    throw new InvalidInputException(
        option.mention() + " must be above 0 and at most 1e100, but it is " + value + ".");
  }

  private static void check(List<Double> table) {
    if (table.size() % 2 != 0) {
      throw new InvalidInputException(
          "the schedule's last step has no temperature. Give pairs of a step and a temperature.");
    }
    for (int i = 0; i < table.size(); i++) {
      double value = table.get(i);
      String place = "point " + (i / 2 + 1) + " of the schedule has ";
      if (!(value >= 0 && value <= LARGEST)) {
        throw new InvalidInputException(
            place + value + ". Steps and temperatures must lie between 0 and 1e100.");
      } else if (i > 0 && i % 2 == 0 && value <= table.get(i - 2)) {
        throw new InvalidInputException(
            place + "a step that is not above the one before. List the steps in rising order.");
      }
    }
  }

  private static double[] column(List<Double> table, int column) {
    return IntStream.range(0, table.size() / 2)
        .mapToDouble(row -> table.get(2 * row + column))
        .toArray();
  }

  void write(StateWriter out) {
    out.putInt(curve.ordinal()).putDouble(annealer.t0()).putDouble(annealer.c());
    out.putDouble(timePerStep).putDoubles(steps).putDoubles(temperatures);
    out.putLong(coldSteps).putDouble(coldTemperature);
  }

  static Schedule read(StateReader in) {
    return new Schedule(
        Curve.values()[in.getInt()],
        new FnAnnealer(in.getDouble(), in.getDouble()),
        in.getDouble(),
        in.getDoubles(),
        in.getDoubles(),
        in.getLong(),
        in.getDouble());
  }
}
