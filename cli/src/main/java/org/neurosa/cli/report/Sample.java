package org.neurosa.cli.report;

import java.util.Arrays;
import java.util.Collection;
import java.util.function.ToDoubleFunction;

/** Measured values. NaN stands for one that is missing, and is left out. */
public final class Sample {
  private final double[] sorted;

  private Sample(double[] sorted) {
    this.sorted = sorted;
  }

  public static <T> Sample of(Collection<T> items, ToDoubleFunction<T> measure) {
    return new Sample(
        items.stream().mapToDouble(measure).filter(v -> !Double.isNaN(v)).sorted().toArray());
  }

  public double[] values() {
    return sorted.clone();
  }

  public double sum() {
    return sorted.length == 0 ? Double.NaN : Arrays.stream(sorted).sum();
  }

  public double mean() {
    return sum() / sorted.length;
  }

  public double min() {
    return quantile(0);
  }

  public double median() {
    return quantile(0.5);
  }

  public double max() {
    return quantile(1);
  }

  /** Interpolates between the two nearest values. */
  double quantile(double share) {
    if (sorted.length == 0) {
      return Double.NaN;
    }
    double place = share * (sorted.length - 1);
    double below = sorted[(int) place];
    double part = place - Math.floor(place);
    return part == 0 ? below : (1 - part) * below + part * sorted[(int) place + 1];
  }
}
