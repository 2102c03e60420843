package org.neurosa.engine.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neurosa.SizeLimits;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.kernel.Batches;
import org.neurosa.engine.network.Reduction.Removed;
import org.neurosa.engine.terms.Terms;

/**
 * Finds the core of a model, which is all that needs annealing. A neuron with at most two synapses
 * is removed exactly: its best spin follows from its neighbours', and its energy becomes a coupling
 * between them. So is one whose field or one synapse outweighs all the rest, since it obeys that.
 * The core is numbered in the order that suits the kernels.
 */
final class Reducer {
  /** A core keeps some neurons, so that a round always has work to do. */
  private static final int SMALLEST_CORE = 24;

  /** Another pass over the whole model is not worth less than this share of its neurons. */
  private static final double WORTH_A_PASS = 0.002;

  private final int neurons;
  private final List<Removed> removed = new ArrayList<>();
  private final int[] kept;
  private final IsingModel core;

  Reducer(IsingModel model) {
    neurons = model.neurons();
    boolean[] gone = new boolean[neurons];
    IsingModel rest = model;
    for (List<Removed> pass = pick(rest, gone); !pass.isEmpty(); pass = pick(rest, gone)) {
      pass.forEach(neuron -> gone[neuron.neuron()] = true);
      removed.addAll(pass);
      rest = without(rest, pass, gone);
    }
    int[] section = new int[neurons];
    Arrays.setAll(section, p -> gone[p] ? 1 : 0);
    kept = Arrays.copyOf(Batches.order(rest, section), neurons - removed.size());
    core = rest.renumbered(kept);
  }

  /** Picks removable neurons of which no two are neighbours. */
  private List<Removed> pick(IsingModel model, boolean[] gone) {
    int left = neurons - removed.size();
    boolean[] blocked = gone.clone();
    var pass = new ArrayList<Removed>();
    for (int p = 0; p < neurons && left - pass.size() > SMALLEST_CORE; p++) {
      Removed neuron = blocked[p] ? null : model.degree(p) <= 2 ? thin(model, p) : ruled(model, p);
      if (neuron != null) {
        pass.add(neuron);
        for (int k = model.first[p]; k < model.first[p + 1]; k++) {
          blocked[model.target[k]] = true;
        }
      }
    }
    // Even one heavy synapse would set the temperatures for all, so there is always a first pass.
    return pass.size() < WORTH_A_PASS * left && left < neurons ? List.of() : pass;
  }

  private static Removed thin(IsingModel model, int p) {
    int degree = model.degree(p);
    int k = model.first[p];
    int a = degree > 0 ? model.target[k] : p;
    int b = degree > 1 ? model.target[k + 1] : p;
    double toA = degree > 0 ? model.coupling[k] : 0;
    return new Removed(p, model.field[p], a, toA, b, degree > 1 ? model.coupling[k + 1] : 0);
  }

  /** Returns a neuron with only the field or the synapse that it obeys, if it has one. */
  private static @Nullable Removed ruled(IsingModel model, int p) {
    int strongest = model.first[p];
    double most = 0;
    double total = Math.abs(model.field[p]);
    for (int k = model.first[p]; k < model.first[p + 1]; k++) {
      double strength = Math.abs(model.coupling[k]);
      total += strength;
      if (strength > most) {
        most = strength;
        strongest = k;
      }
    }
    if (2 * Math.abs(model.field[p]) >= total) {
      return new Removed(p, model.field[p], p, 0, p, 0);
    }
    return 2 * most < total
        ? null
        : new Removed(p, 0, model.target[strongest], model.coupling[strongest], p, 0);
  }

  private IsingModel without(IsingModel model, List<Removed> pass, boolean[] gone) {
    var terms = new Terms.Collector(SizeLimits::checkTerms);
    double[] field = model.field.clone();
    double offset = model.offset;
    for (Removed neuron : pass) {
      if (model.degree(neuron.neuron()) > 2) {
        offset += handOver(model, neuron, field, terms);
        continue;
      }
      double onOn = -Math.abs(neuron.localField(1, 1));
      double onOff = -Math.abs(neuron.localField(1, -1));
      double offOn = -Math.abs(neuron.localField(-1, 1));
      double offOff = -Math.abs(neuron.localField(-1, -1));
      field[neuron.neuron()] = 0;
      offset += (onOn + offOff + onOff + offOn) / 4;
      field[neuron.a()] += ((onOn - offOff) + (onOff - offOn)) / 4;
      field[neuron.b()] += ((onOn - offOff) - (onOff - offOn)) / 4;
      if (neuron.toB() != 0) {
        terms.add(neuron.a(), neuron.b(), ((onOn + offOff) - (onOff + offOn)) / 4);
      }
    }
    return IsingModel.of(terms.merged(neurons)::forEach, field, offset).plusSynapses(model, gone);
  }

  /** Gives a neuron's field and synapses to what it obeys. Returns the energy that is constant. */
  private static double handOver(
      IsingModel model, Removed neuron, double[] field, Terms.Collector terms) {
    int p = neuron.neuron();
    int ruler = neuron.a();
    double sign = -Math.signum(neuron.localField(1, 1));
    for (int k = model.first[p]; k < model.first[p + 1]; k++) {
      if (ruler == p) {
        field[model.target[k]] += sign * model.coupling[k];
      } else if (model.target[k] != ruler) {
        terms.add(ruler, model.target[k], sign * model.coupling[k]);
      }
    }
    field[ruler] += sign * field[p];
    field[p] = 0;
    return sign * neuron.localField(1, 1);
  }

  IsingModel core() {
    return core;
  }

  Reduction reduction() {
    return new Reduction(kept, removed);
  }
}
