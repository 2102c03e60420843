package org.neurosa.engine.mapping.paper;

import org.neurosa.engine.annealer.RandomStream;

/**
 * The firing rule: a neuron fires when its potential, the gain of flipping its spin, is above the
 * noisy threshold {@code T·N}, unless the Bernoulli term holds it back.
 */
final class Firing {
  private static final int BIN_BITS = 10;
  private static final int BIN_SHIFT = Integer.SIZE - BIN_BITS;

  private final Rule rule;
  private final Precision precision;
  private final double perQuantum;

  /** The noise at the edges of even bins of random bits. */
  private final double[] edges = new double[(1 << BIN_BITS) + 1];

  /** In units of the mean weight, so that a threshold's precision is the same at any scale. */
  private double temperature;

  Firing(Rule rule) {
    this.rule = rule;
    precision = rule.precision();
    perQuantum = 1 / rule.quanta();
    for (int bin = 0; bin < edges.length; bin++) {
      edges[bin] = rule.noise().of(bin == edges.length - 1 ? -1 : bin << BIN_SHIFT);
    }
  }

  /** Takes the temperature of a step from the schedule. */
  void cool(long step) {
    temperature = rule.schedule().temperature(step) / rule.unit();
  }

  /** Tests a neuron against the threshold that 32 random {@code bits} make. */
  boolean fires(long potential, int bits, RandomStream random) {
    double gain = (double) potential * perQuantum;
    int bin = bits >>> BIN_SHIFT;
    // The bin's edges nearly always decide, which saves the logarithm.
    return gain > scaled(edges[bin])
        && (gain > scaled(edges[bin + 1]) || gain > scaled(rule.noise().of(bits)))
        && (rule.bernoulli() == 1 || random.nextDouble() < rule.bernoulli());
  }

  /** Returns the threshold that {@link #fires} uses, in units of the objective. */
  double threshold(int bits) {
    return scaled(rule.noise().of(bits)) * rule.unit();
  }

  /** Returns the temperature in units of the objective. */
  double temperature() {
    return temperature * rule.unit();
  }

  private double scaled(double noise) {
    return precision.round(temperature * noise);
  }
}
