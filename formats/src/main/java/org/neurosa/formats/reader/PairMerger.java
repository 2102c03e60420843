package org.neurosa.formats.reader;

import org.neurosa.formats.text.Quote;

/** Decides the weight of a pair that a file lists in one direction, in both, or repeatedly. */
final class PairMerger {
  private final Variables variables;
  private final boolean edges;
  private final boolean weighted;
  private final boolean set;
  private final boolean triangle;
  private long reversed;
  private long unequal;
  private String unequalPair = "";

  /**
   * Starts on a file's pairs.
   *
   * @param edges whether they are edges of a graph, and not terms
   * @param weighted whether the edges have weights
   * @param set whether only an edge's presence counts, as in a set problem or a colouring
   * @param triangle whether the terms are one triangle of a symmetric matrix
   */
  PairMerger(Variables variables, boolean edges, boolean weighted, boolean set, boolean triangle) {
    this.variables = variables;
    this.edges = edges;
    this.weighted = weighted && !set;
    this.set = set;
    this.triangle = triangle;
  }

  boolean sawReversed() {
    return reversed > 0;
  }

  /** Takes the sum of each direction's entries, or NaN for one that has none. */
  double weight(int low, int high, double up, double down) {
    boolean both = !Double.isNaN(up) && !Double.isNaN(down);
    double sum = both ? up + down : Double.isNaN(up) ? down : up;
    reversed += both ? 1 : 0;
    if (!edges) {
      return triangle ? 2 * sum : sum;
    }
    if (!weighted) {
      return 1;
    }
    // A computed matrix, such as one of correlations, is symmetric only up to rounding.
    if (both && Math.abs(up - down) <= 1e-12 * Math.abs(up)) {
      return up;
    }
    if (both && unequal++ == 0) {
      unequalPair = Quote.of(variables.label(low)) + " and " + Quote.of(variables.label(high));
    }
    return sum;
  }

  /** Tells the user what was decided. {@code repeats} entries repeated an earlier one. */
  void report(long repeats, Diagnostics diagnostics) {
    if (!edges) {
      if (triangle) {
        diagnostics.note(
            "entries off the diagonal count twice, as one triangle of a symmetric matrix");
      }
      if (triangle && reversed > 0) {
        diagnostics.warn(
            "both directions are listed for "
                + Diagnostics.count(reversed, "pair", "pairs")
                + ", and each counts twice. List one triangle if that is not meant.");
      } else if (reversed + repeats > 0) {
        diagnostics.note("terms of the same pair add up");
      }
      return;
    }
    if (reversed > unequal) {
      diagnostics.note("an edge listed in both directions counts once");
    }
    if (unequal > 0) {
      diagnostics.warn(
          "the two directions of "
              + Diagnostics.count(unequal, "edge", "edges")
              + " differ in weight and are added up, first between "
              + unequalPair
              + ".");
    }
    if (repeats > 0 && weighted) {
      diagnostics.warn(
          "an earlier edge is repeated "
              + Diagnostics.count(repeats, "time", "times")
              + ", and the weights are added up.");
    } else if (repeats > 0 && !set) {
      diagnostics.warn(
          "an earlier edge is repeated %s, and counts once. Give edges weights to add them up."
              .formatted(Diagnostics.count(repeats, "time", "times")));
    } else if (repeats > 0) {
      diagnostics.note("a repeated edge counts once");
    }
  }
}
