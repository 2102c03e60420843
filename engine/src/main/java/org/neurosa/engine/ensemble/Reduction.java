package org.neurosa.engine.ensemble;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.neurosa.engine.kernel.Groups;
import org.neurosa.engine.kernel.Network;
import org.neurosa.engine.model.IsingModel;
import org.neurosa.engine.model.Terms;

/**
 * The core of a model, which is all that needs annealing. A neuron with at most two synapses is
 * removed exactly: its best spin follows from its neighbours', and its energy becomes a coupling
 * between them. The core is numbered in the order that suits the kernels.
 */
final class Reduction {
  /** A core keeps some neurons, so that a round always has work to do. */
  private static final int SMALLEST_CORE = 24;

  /** Another pass over the whole model is not worth less than this share of its neurons. */
  private static final double WORTH_A_PASS = 0.002;

  private final int neurons;
  private final List<Removed> removed = new ArrayList<>();
  private final int[] kept;
  private final IsingModel core;
  private final Network network;

  private record Removed(int neuron, double field, int a, double toA, int b, double toB) {
    double localField(int spinA, int spinB) {
      return field + toA * spinA + toB * spinB;
    }
  }

  static Reduction of(IsingModel model) {
    return model.derived(Reduction.class, Reduction::new);
  }

  private Reduction(IsingModel model) {
    neurons = model.neurons();
    boolean[] gone = new boolean[neurons];
    IsingModel rest = model;
    for (List<Removed> pass = pick(rest, gone); !pass.isEmpty(); pass = pick(rest, gone)) {
      pass.forEach(neuron -> gone[neuron.neuron] = true);
      removed.addAll(pass);
      rest = without(rest, pass, gone);
    }
    int[] section = new int[neurons];
    Arrays.setAll(section, p -> gone[p] ? 1 : 0);
    kept = Arrays.copyOf(Groups.order(rest, section), neurons - removed.size());
    core = rest.renumbered(kept);
    network = new Network(core);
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
    var terms = new Terms.Collector();
    model.forEachPair(
        (p, q, coupling) -> {
          if (!gone[p] && !gone[q]) {
            terms.add(p, q, coupling);
          }
        });
    double[] field = model.field.clone();
    double offset = model.offset;
    for (Removed neuron : pass) {
      double onOn = -Math.abs(neuron.localField(1, 1));
      double onOff = -Math.abs(neuron.localField(1, -1));
      double offOn = -Math.abs(neuron.localField(-1, 1));
      double offOff = -Math.abs(neuron.localField(-1, -1));
      field[neuron.neuron] = 0;
      offset += (onOn + offOff + onOff + offOn) / 4;
      field[neuron.a] += ((onOn - offOff) + (onOff - offOn)) / 4;
      field[neuron.b] += ((onOn - offOff) - (onOff - offOn)) / 4;
      if (neuron.toB != 0) {
        terms.add(neuron.a, neuron.b, ((onOn + offOff) - (onOff + offOn)) / 4);
      }
    }
    return IsingModel.of(terms.merged(neurons)::forEach, field, offset);
  }

  IsingModel core() {
    return core;
  }

  Network network() {
    return network;
  }

  /** Takes the core's part of a whole state. */
  byte[] project(byte[] whole) {
    byte[] spins = new byte[kept.length];
    for (int p = 0; p < kept.length; p++) {
      spins[p] = whole[kept[p]];
    }
    return spins;
  }

  /** Completes a state of the core with the best spins for the removed neurons. */
  byte[] expand(byte[] spins) {
    byte[] whole = new byte[neurons];
    for (int p = 0; p < kept.length; p++) {
      whole[kept[p]] = spins[p];
    }
    for (int i = removed.size() - 1; i >= 0; i--) {
      Removed neuron = removed.get(i);
      whole[neuron.neuron] =
          (byte) (neuron.localField(whole[neuron.a], whole[neuron.b]) < 0 ? 1 : -1);
    }
    return whole;
  }
}
