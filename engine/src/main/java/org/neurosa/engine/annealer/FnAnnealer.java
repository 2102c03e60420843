package org.neurosa.engine.annealer;

/** The Fowler-Nordheim annealer, whose temperature is {@code T(t) = T0 / ln(1 + t/C)}. */
public record FnAnnealer(double t0, double c) {
  public double temperature(double time) {
    return t0 / StrictMath.log1p(time / c);
  }

  /** Returns the time at which the annealer has cooled to {@code temperature}. */
  public double timeOf(double temperature) {
    return c * StrictMath.expm1(t0 / temperature);
  }
}
