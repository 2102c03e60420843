package org.neurosa.engine.formulation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neurosa.InvalidInputException;
import org.neurosa.Mapping;
import org.neurosa.Option;
import org.neurosa.Problem;
import org.neurosa.Sense;
import org.neurosa.engine.annealer.Temperatures;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.ising.Spins;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.SpinNetwork;
import org.neurosa.engine.network.State;
import org.neurosa.engine.terms.Sum;
import org.neurosa.engine.terms.Terms;

/**
 * A problem as an Ising model with one neuron a variable. On feasible states the energy is the
 * objective, negated where that is maximised.
 *
 * <p>A pinned variable loses its couplings to its neighbours' fields, and keeps a field of its own
 * that holds it in place.
 */
public final class SpinEncoding implements Encoding {
  private final SpinFormulation formulation;
  private final Problem problem;
  private final Pins given;
  private final byte[] pins;
  private final List<String> warnings = new ArrayList<>();
  private final double[] field;
  private final Sum offset;
  private final IsingModel model;

  SpinEncoding(SpinFormulation formulation, Problem problem, Pins given) {
    this.formulation = formulation;
    this.problem = problem;
    this.given = given;
    pins = given.spins(problem.variables());
    formulation.inferPins(problem, pins, warnings);
    double sign = problem.sense() == Sense.MAX ? -1 : 1;
    field = new double[problem.variables()];
    offset = new Sum(sign * problem.offset());
    model = encode(formulation.pairs(problem), sign);
  }

  /** Returns the encoding for a mapping that knows only spins, or refuses the problem. */
  public static SpinEncoding requiredBy(Mapping mapping, Encoding encoding) {
    if (encoding instanceof SpinEncoding spins) {
      return spins;
    } else if (encoding.formulation() instanceof SpinFormulation kind) {
      return kind.spins(encoding.problem(), encoding.pins());
    }
    throw new InvalidInputException(
        "the %s mapping knows only spins and their couplings, so it cannot solve a %s problem. Use %s."
            .formatted(
                mapping, encoding.problem().kind(), Option.MAPPING.mention(Mapping.ENSEMBLE)));
  }

  @Override
  public Problem problem() {
    return problem;
  }

  @Override
  public Pins pins() {
    return given;
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  public IsingModel model() {
    return model;
  }

  /** Returns ±1 for each variable that the user or the problem pins, and 0 for the others. */
  public byte[] pinnedSpins() {
    return pins;
  }

  /** Returns the ends of an anneal of the model, or of what a reduction has left of it. */
  public Temperatures temperatures(IsingModel annealed) {
    return formulation.temperatures(problem, annealed);
  }

  @Override
  public List<Network> networks() {
    IsingModel searched = formulation.isSet() ? Domination.reduce(model, problem::linear) : model;
    return Stream.concat(
            Stream.of(SpinNetwork.of(searched, this::temperatures)),
            formulation.otherNetworks(this).stream())
        .toList();
  }

  @Override
  public double[] values(State numbers) {
    int[] state = numbers.wholes();
    double[] values = new double[state.length];
    int off = formulation.offValue();
    for (int v = 0; v < values.length; v++) {
      values[v] = off + state[v] * (1 - off);
    }
    return values;
  }

  @Override
  public long scoringCost() {
    return model.neurons() + (long) model.target.length + 1;
  }

  /** Flips each neuron in turn. A vertex that joins a set pushes out those in its way. */
  @Override
  public void forEachNeighbour(State centre, Predicate<Score> wanted, Predicate<State> visitor) {
    int[] state = centre.wholes();
    byte[] spins = Spins.of(state);
    double energy = model.energy(spins);
    for (int p = 0; p < spins.length; p++) {
      if (wanted.test(Score.feasible(energy - 2 * spins[p] * model.localField(p, spins)))) {
        int[] near = state.clone();
        near[p] ^= 1;
        for (int k = model.first[p]; formulation.isSet() && k < model.first[p + 1]; k++) {
          near[model.target[k]] &= state[p];
        }
        if (!visitor.test(State.of(near))) {
          return;
        }
      }
    }
  }

  @Override
  public State repaired(State state) {
    byte[] spins = Spins.of(state.wholes());
    return repair(spins) ? State.of(Spins.toState(spins)) : state;
  }

  /**
   * Makes spins feasible without raising their energy: pins are set, and of two conflicting
   * vertices the lighter leaves the set. Returns whether anything changed.
   */
  public boolean repair(byte[] spins) {
    boolean changed = false;
    boolean set = formulation.isSet();
    for (int p = 0; p < spins.length; p++) {
      if (pins[p] * spins[p] < 0 || (set && spins[p] > 0 && yieldsToNeighbour(p, spins))) {
        Spins.flip(spins, p);
        changed = true;
      }
    }
    return changed;
  }

  private boolean yieldsToNeighbour(int p, byte[] spins) {
    for (int k = model.first[p]; k < model.first[p + 1]; k++) {
      int q = model.target[k];
      if (spins[q] > 0 && problem.linear(q) >= problem.linear(p)) {
        return true;
      }
    }
    return false;
  }

  private IsingModel encode(Terms.Source terms, double sign) {
    // In spins s and t, a variable is `mean + half·s`, and a term `constant + each·(s + t) +
    // product·s·t`.
    double half = (1 - formulation.offValue()) / 2.0;
    double mean = 1 - half;
    int none = formulation.pairValue(0);
    int both = formulation.pairValue(2);
    double constant = (none + 2 * formulation.pairValue(1) + both) / 4.0;
    double product = (none - 2 * formulation.pairValue(1) + both) / 4.0;
    double each = (both - none) / 4.0;
    for (int p = 0; p < field.length; p++) {
      addField(p, sign * problem.linear(p) * half);
      offset.add(sign * problem.linear(p) * mean);
    }
    terms.forEach(
        (p, q, weight) -> {
          offset.add(weight * constant);
          addField(p, weight * (each + product * pins[q]));
          addField(q, weight * (each + (pins[q] == 0 ? product * pins[p] : 0)));
        });
    if (IntStream.range(0, pins.length).anyMatch(p -> pins[p] != 0)) {
      holdPins(terms, product);
    }
    return IsingModel.of(
        pairs ->
            terms.forEach(
                (p, q, weight) ->
                    pairs.accept(p, q, pins[p] == 0 && pins[q] == 0 ? weight * product : 0)),
        field,
        offset.value());
  }

  private void addField(int p, double value) {
    if (value == 0) {
      return;
    } else if (pins[p] == 0) {
      field[p] += value;
    } else {
      offset.add(value * pins[p]);
    }
  }

  private void holdPins(Terms.Source terms, double product) {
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
