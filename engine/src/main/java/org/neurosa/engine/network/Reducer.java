package org.neurosa.engine.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.neurosa.SizeLimits;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.kernel.Batches;
import org.neurosa.engine.network.Reduction.Removed;
import org.neurosa.engine.terms.Terms;

/**
 * Finds the core of a model, which is all that needs annealing. A neuron with at most two synapses
 * is removed exactly: its best spin follows from its neighbours', and its energy becomes a coupling
 * between them. The core is numbered in the order that suits the kernels.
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
      int degree = model.degree(p);
      if (!blocked[p] && degree <= 2) {
        int k = model.first[p];
        int a = degree > 0 ? model.target[k] : p;
        int b = degree > 1 ? model.target[k + 1] : p;
        double toA = degree > 0 ? model.coupling[k] : 0;
        pass.add(new Removed(p, model.field[p], a, toA, b, degree > 1 ? model.coupling[k + 1] : 0));
        blocked[a] = true;
        blocked[b] = true;
      }
    }
    return pass.size() < WORTH_A_PASS * left ? List.of() : pass;
  }

  private IsingModel without(IsingModel model, List<Removed> pass, boolean[] gone) {
    var terms = new Terms.Collector(SizeLimits::checkTerms);
    double[] field = model.field.clone();
    double offset = model.offset;
    for (Removed neuron : pass) {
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

  IsingModel core() {
    return core;
  }

  Reduction reduction() {
    return new Reduction(kept, removed);
  }
}
