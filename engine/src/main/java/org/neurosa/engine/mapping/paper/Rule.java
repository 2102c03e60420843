package org.neurosa.engine.mapping.paper;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.neurosa.InvalidInputException;
import org.neurosa.Option;
import org.neurosa.Options;
import org.neurosa.PaperOptions;
import org.neurosa.engine.mapping.Mapper;
import org.neurosa.engine.spelling.Names;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * The checked options of a run, with the paper's values where the user gave none.
 *
 * @param neurons how many are free to fire, in the whole network
 * @param unit the problem's mean weight, in units of the objective
 * @param quanta the same in units of a potential
 */
record Rule(
    int neurons,
    double unit,
    double quanta,
    Schedule schedule,
    Noise noise,
    Precision precision,
    double bernoulli,
    double dropRate,
    double lateRate) {

  /** A hot walk that has this many steps for each state misses none. */
  private static final double STEPS_PER_STATE = 100;

  static Rule of(PaperOptions options, Circuit circuit, int testsPerStep) {
    double bernoulli = share(Option.BERNOULLI, options.bernoulli(), 1);
    double dropRate = share(Option.DROP_RATE, options.dropRate(), 0);
    double lateRate = share(Option.LATE_RATE, options.lateRate(), 0);
    if (bernoulli == 0) {
      throw new InvalidInputException(
          Option.BERNOULLI.mention(0) + " would let no neuron fire. Raise it.");
    } else if (dropRate + lateRate > 1) {
      throw new InvalidInputException(
          Option.DROP_RATE.mention()
              + " and "
              + Option.LATE_RATE.mention()
              + " are shares of all spikes, but add up to more than 1.");
    }
    double unit = circuit.meanWeight();
    return new Rule(
        circuit.size(),
        unit,
        circuit.toQuanta(unit),
        Schedule.of(options, unit, circuit.size(), testsPerStep),
        Names.parse(
            Noise.class,
            "noise",
            Objects.requireNonNullElse(options.noise(), "exponential"),
            InvalidInputException::new),
        Precision.of(Objects.requireNonNullElse(options.thresholdBits(), Double.SIZE)),
        bernoulli,
        dropRate,
        lateRate);
  }

  private static double share(Option option, @Nullable Double value, double otherwise) {
    if (value != null && !(value >= 0 && value <= 1)) {
      throw new InvalidInputException(
          option.mention() + " must lie between 0 and 1, such as 0.01, but it is " + value + ".");
    }
    return value == null ? otherwise : value;
  }

  boolean disturbsSpikes() {
    return dropRate + lateRate > 0;
  }

  /** Returns the work before which a lack of gains says nothing, since the network is still hot. */
  long stepsBeforeStall() {
    return Math.min(schedule.horizon(), (long) Math.scalb(STEPS_PER_STATE / bernoulli, neurons));
  }

  /** Completes a layout. Each PE's network is in its settings, as integers, so no other is sent. */
  Mapper.Layout layout(
      List<byte[]> pes, StateWriter arbiter, Options options, List<String> warnings) {
    return new Mapper.Layout(
        pes.stream().map(settings -> new Mapper.Slice(List.of(), settings)).toList(),
        arbiter.toBytes(),
        schedule.temperature(schedule.coldSteps()),
        schedule.temperature(options.steps().orElse(schedule.horizon())),
        0,
        warnings);
  }

  StateWriter write(StateWriter out) {
    schedule.write(out.putInt(neurons).putDouble(unit).putDouble(quanta));
    out.putInt(noise.ordinal()).putInt(precision.bits());
    return out.putDouble(bernoulli).putDouble(dropRate).putDouble(lateRate);
  }

  static Rule read(StateReader in) {
    return new Rule(
        in.getInt(),
        in.getDouble(),
        in.getDouble(),
        Schedule.read(in),
        Noise.values()[in.getInt()],
        Precision.of(in.getInt()),
        in.getDouble(),
        in.getDouble(),
        in.getDouble());
  }
}
