package org.neurosa.engine.model;

import java.util.ArrayList;
import java.util.List;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.Sense;

/**
 * A problem as an Ising model with one neuron a variable. On feasible states the energy is the
 * objective, negated where that is maximised.
 *
 * <p>A pinned variable loses its couplings to its neighbours' fields, and keeps a field of its own
 * that holds it in place.
 */
public final class Encoding {
  private final Problem problem;
  private final byte[] pins;
  private final List<String> warnings = new ArrayList<>();
  private final double[] field;
  private final Sum offset;
  private final IsingModel model;

  /** Encodes a problem whose {@code pins} are ±1, or 0 for a free variable. */
  public Encoding(Problem problem, byte[] pins) {
    this.problem = problem;
    this.pins = pins.clone();
    double sign = problem.sense() == Sense.MAX ? -1 : 1;
    field = new double[problem.variables()];
    offset = new Sum(sign * problem.offset());
    IsingModel.PairSource terms = pairs -> forEachTerm(sign, pairs);
    if (problem.kind().isSet()) {
      var conflicts = new Conflicts(problem);
      conflicts.bar(this.pins, warnings);
      terms = conflicts::forEach;
    }
    model = encode(terms, sign);
  }

  /** Returns how many coupled pairs a problem's model has at most, without building it. */
  public static long couplings(Problem problem) {
    return Conflicts.count(problem);
  }

  public Problem problem() {
    return problem;
  }

  public IsingModel model() {
    return model;
  }

  public List<String> warnings() {
    return warnings;
  }

  /** Returns the user's pins and those that follow from them. */
  public byte[] pins() {
    return pins;
  }

  /**
   * Makes a state feasible without raising its energy: pins are set, and of two conflicting
   * vertices the lighter leaves the set. Returns whether anything changed.
   */
  public boolean repair(byte[] spins) {
    boolean changed = false;
    for (int p = 0; p < spins.length; p++) {
      if (pins[p] * spins[p] < 0 || (spins[p] > 0 && yieldsToNeighbour(p, spins))) {
        Spins.flip(spins, p);
        changed = true;
      }
    }
    return changed;
  }

  private boolean yieldsToNeighbour(int p, byte[] spins) {
    for (int k = model.first[p]; problem.kind().isSet() && k < model.first[p + 1]; k++) {
      int q = model.target[k];
      if (spins[q] > 0 && problem.linear(q) >= problem.linear(p)) {
        return true;
      }
    }
    return false;
  }

  private void forEachTerm(double sign, IsingModel.Pairs pairs) {
    for (int t = 0; t < problem.terms(); t++) {
      pairs.accept(problem.first(t), problem.second(t), sign * problem.weight(t));
    }
  }

  private IsingModel encode(IsingModel.PairSource terms, double sign) {
    ProblemKind kind = problem.kind();
    // A variable is `mean + half·s`, and a cut edge is `½ − ½·s·s`.
    boolean binary = kind == ProblemKind.QUBO || kind.isSet();
    double half = binary ? 0.5 : 1;
    double mean = binary ? 0.5 : 0;
    double product = kind == ProblemKind.MAXCUT ? -0.5 : half * half;
    double constant = kind == ProblemKind.MAXCUT ? 0.5 : mean * mean;
    for (int p = 0; p < field.length; p++) {
      addField(p, sign * problem.linear(p) * half);
      offset.add(sign * problem.linear(p) * mean);
    }
    terms.forEach(
        (p, q, weight) -> {
          offset.add(weight * constant);
          addField(p, weight * (mean * half + product * pins[q]));
          addField(q, weight * (mean * half + (pins[q] == 0 ? product * pins[p] : 0)));
        });
    holdPins(terms, product);
    return IsingModel.of(
        pairs ->
            terms.forEach(
                (p, q, weight) ->
                    pairs.accept(p, q, pins[p] == 0 && pins[q] == 0 ? weight * product : 0)),
        field,
        offset.value());
  }

  private void addField(int p, double value) {
    if (pins[p] == 0) {
      field[p] += value;
    } else {
      offset.add(value * pins[p]);
    }
  }

  private void holdPins(IsingModel.PairSource terms, double product) {
    double[] strongest = {0};
    terms.forEach((p, q, w) -> strongest[0] = Math.max(strongest[0], Math.abs(w * product)));
    for (double value : field) {
      strongest[0] = Math.max(strongest[0], Math.abs(value));
    }
    double hold = strongest[0] == 0 ? 1 : strongest[0];
    for (int p = 0; p < field.length; p++) {
      if (pins[p] != 0) {
        field[p] = -hold * pins[p];
        offset.add(hold);
      }
    }
  }
}
