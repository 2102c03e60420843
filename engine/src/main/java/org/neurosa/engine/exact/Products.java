package org.neurosa.engine.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.neurosa.engine.formulation.Bounds;
import org.neurosa.engine.terms.Tolerance;

/**
 * Gives each product of variables a column, with rows that tie it to its factors. That is exact if
 * all factors but one are bits or bounded integers, and that one is bounded too. Otherwise the rows
 * only enclose the product.
 */
final class Products {
  /** An integer with more values than this is not written in binary digits. */
  static final double MOST_VALUES = 0x1p20;

  private final ProgramBuilder program;
  private final List<ToDoubleFunction<double[]>> definitions;
  private final Map<List<Affine>, Affine> known = new HashMap<>();
  private final Map<Affine, List<Affine>> digitsByInteger = new HashMap<>();
  private boolean exact = true;

  /**
   * The value {@code shift + scale · column}, which lies within the bounds. It is a constant if
   * they are equal.
   */
  record Affine(int column, double scale, double shift, double lower, double upper, boolean whole) {
    static Affine constant(double value) {
      return new Affine(0, 0, value, value, value, Tolerance.isWhole(value));
    }

    Affine times(double factor, double plus) {
      return factor == 0
          ? constant(plus)
          : new Affine(
              column,
              factor * scale,
              factor * shift + plus,
              factor * (factor > 0 ? lower : upper) + plus,
              factor * (factor > 0 ? upper : lower) + plus,
              whole && Math.abs(factor) == 1 && Tolerance.isWhole(plus));
    }

    boolean isBit() {
      return whole && lower == 0 && upper == 1;
    }

    boolean isCountable() {
      return whole && upper - lower <= MOST_VALUES;
    }

    double of(double[] values) {
      return shift + scale * values[column];
    }
  }

  /**
   * Each new column adds to {@code definitions} how its value follows from those of the columns
   * before it.
   */
  Products(ProgramBuilder program, List<ToDoubleFunction<double[]>> definitions) {
    this.program = program;
    this.definitions = definitions;
  }

  boolean isExact() {
    return exact;
  }

  Affine of(List<Affine> factors) {
    double weight = 1;
    var bits = new LinkedHashSet<Affine>();
    var others = new ArrayList<Affine>();
    for (Affine factor : factors) {
      if (factor.scale == 0) {
        weight *= factor.shift;
      } else {
        (factor.isBit() ? bits : others).add(factor);
      }
    }
    others.sort(
        Comparator.comparingDouble(
            factor ->
                factor.isCountable() ? factor.lower - factor.upper : Double.NEGATIVE_INFINITY));
    if (weight != 0 && !bits.isEmpty()) {
      others.add(
          bits.size() == 1
              ? bits.iterator().next()
              : remembered(List.copyOf(bits), this::conjunction));
    }
    Affine product = weight == 0 || others.isEmpty() ? Affine.constant(1) : others.get(0);
    for (int i = 1; weight != 0 && i < others.size(); i++) {
      product = remembered(List.of(product, others.get(i)), pair -> pair(pair.get(0), pair.get(1)));
    }
    return product.times(weight, 0);
  }

  private Affine remembered(List<Affine> factors, Function<List<Affine>, Affine> make) {
    Affine product = known.get(factors);
    if (product == null) {
      product = make.apply(factors);
      known.put(factors, product);
    }
    return product;
  }

  private Affine column(
      double lower,
      double upper,
      boolean integer,
      boolean whole,
      ToDoubleFunction<double[]> definition) {
    definitions.add(definition);
    return new Affine(program.column(lower, upper, integer), 1, 0, lower, upper, whole);
  }

  private Affine conjunction(List<Affine> bits) {
    Affine all =
        column(
            0, 1, true, true, values -> bits.stream().allMatch(bit -> bit.of(values) == 1) ? 1 : 0);
    for (Affine bit : bits) {
      program
          .add(all.column, 1)
          .add(bit.column, -bit.scale)
          .endRow(Double.NEGATIVE_INFINITY, bit.shift);
    }
    bits.forEach(bit -> program.add(bit.column, bit.scale));
    program
        .add(all.column, -1)
        .endRow(
            Double.NEGATIVE_INFINITY,
            bits.size() - 1 - bits.stream().mapToDouble(Affine::shift).sum());
    return all;
  }

  /** The second factor has no more values than the first. */
  private Affine pair(Affine a, Affine b) {
    double[] corners = {
      Bounds.times(a.lower, b.lower),
      Bounds.times(a.lower, b.upper),
      Bounds.times(a.upper, b.lower),
      Bounds.times(a.upper, b.upper)
    };
    double lowest = Arrays.stream(corners).min().orElseThrow();
    Affine product =
        column(
            a.equals(b) ? Math.max(0, lowest) : lowest,
            Arrays.stream(corners).max().orElseThrow(),
            false,
            a.whole && b.whole,
            values -> a.of(values) * b.of(values));
    envelope(product, a, a.lower, b, b.lower, 1);
    envelope(product, a, a.upper, b, b.upper, 1);
    envelope(product, a, a.lower, b, b.upper, -1);
    envelope(product, a, a.upper, b, b.lower, -1);
    if (b.isCountable() && b.upper - b.lower > 1) {
      List<Affine> parts = digitsOf(b).stream().map(digit -> pair(a, digit)).toList();
      for (int place = 0; place < parts.size(); place++) {
        program.add(parts.get(place).column, Math.scalb(1.0, place));
      }
      program
          .add(a.column, b.lower * a.scale)
          .add(product.column, -1)
          .endRow(-b.lower * a.shift, -b.lower * a.shift);
    }
    exact &= b.isCountable() && Double.isFinite(a.upper - a.lower);
    return product;
  }

  /** Adds McCormick's row {@code side · (a − cornerA) · (b − cornerB) ≥ 0}. */
  private void envelope(
      Affine product, Affine a, double cornerA, Affine b, double cornerB, int side) {
    if (Double.isFinite(cornerA) && Double.isFinite(cornerB)) {
      program
          .add(product.column, side)
          .add(a.column, -side * cornerB * a.scale)
          .add(b.column, -side * cornerA * b.scale);
      program.endRow(
          side * (cornerB * a.shift + cornerA * b.shift - cornerA * cornerB),
          Double.POSITIVE_INFINITY);
    }
  }

  /** Returns the binary digits of an integer's distance from its lower bound. */
  private List<Affine> digitsOf(Affine integer) {
    return digitsByInteger.computeIfAbsent(
        integer,
        unused -> {
          List<Affine> bits =
              IntStream.rangeClosed(0, Math.getExponent(integer.upper - integer.lower))
                  .mapToObj(
                      place ->
                          column(
                              0,
                              1,
                              true,
                              true,
                              values ->
                                  (double)
                                      (Math.round(integer.of(values) - integer.lower) >> place
                                          & 1)))
                  .toList();
          for (int place = 0; place < bits.size(); place++) {
            program.add(bits.get(place).column, Math.scalb(1.0, place));
          }
          program
              .add(integer.column, -integer.scale)
              .endRow(integer.shift - integer.lower, integer.shift - integer.lower);
          return bits;
        });
  }
}
