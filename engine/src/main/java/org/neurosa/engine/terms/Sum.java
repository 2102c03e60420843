package org.neurosa.engine.terms;

/** A compensated sum, so that large penalties do not drown small costs. */
public final class Sum {
  private double total;
  private double error;

  public Sum(double start) {
    total = start;
  }

  public void add(double value) {
    double next = total + value;
    double taken = next - total;
    error += (total - (next - taken)) + (value - taken);
    total = next;
  }

  public double value() {
    return total + error + 0.0;
  }
}
