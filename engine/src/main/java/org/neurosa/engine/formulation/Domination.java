package org.neurosa.engine.formulation;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.terms.Sum;

/**
 * Leaves out of a set problem the vertices that some best set does without. A vertex is one of them
 * if a neighbour weighs as much as it does together with all that only the neighbour is in conflict
 * with: swapping the neighbour in then loses nothing.
 */
final class Domination {
  /** A smaller problem is not reduced: it gains little, and its runners-up would be lost. */
  private static final int FEWEST_VERTICES = 10_000;

  /** Another pass, or a new model, is not worth less than this share of the vertices. */
  private static final double WORTHWHILE = 0.05;

  /** A neighbour's synapses are read up to here, so that hubs do not make the work quadratic. */
  private static final int HIGHEST_DEGREE = 128;

  private final IsingModel model;

  /** Each vertex's weight, or 0 once it is left out. */
  private final double[] weight;

  private final boolean[] gone;

  private Domination(IsingModel model, IntToDoubleFunction weights) {
    this.model = model;
    weight = new double[model.neurons()];
    Arrays.setAll(weight, weights);
    gone = new boolean[weight.length];
  }

  /** Takes a model whose synapses are the conflicts, and holds such vertices OFF in it. */
  static IsingModel reduce(IsingModel model, IntToDoubleFunction weights) {
    if (model.neurons() < FEWEST_VERTICES) {
      return model;
    }
    var domination = new Domination(model, weights);
    int passes = 0;
    while (domination.pass()) {
      passes++;
    }
    return passes == 0 ? model : domination.held();
  }

  /** Returns whether it was worthwhile. It gives up early if it is far from that. */
  private boolean pass() {
    int[] near = new int[weight.length];
    int count = 0;
    for (int v = 0; v < weight.length && 8 * count >= WORTHWHILE * (v - FEWEST_VERTICES); v++) {
      if (!gone[v] && isDominated(v, near)) {
        gone[v] = true;
        weight[v] = 0;
        count++;
      }
    }
    return count >= WORTHWHILE * weight.length;
  }

  private boolean isDominated(int v, int[] near) {
    for (int k = model.first[v]; k < model.first[v + 1]; k++) {
      near[model.target[k]] = v + 1;
    }
    for (int k = model.first[v]; k < model.first[v + 1]; k++) {
      int u = model.target[k];
      if (weight[u] >= weight[v] && model.degree(u) <= HIGHEST_DEGREE) {
        double spare = weight[u];
        for (int i = model.first[u]; i < model.first[u + 1] && spare >= 0; i++) {
          spare -= near[model.target[i]] == v + 1 ? 0 : weight[model.target[i]];
        }
        if (spare >= 0) {
          return true;
        }
      }
    }
    return false;
  }

  /** Returns the model in which those that are gone have no synapses, and prefer to be OFF. */
  private IsingModel held() {
    double[] field = model.field.clone();
    var offset = new Sum(model.offset);
    for (int v = 0; v < field.length; v++) {
      if (gone[v]) {
        for (int k = model.first[v]; k < model.first[v + 1]; k++) {
          if (gone[model.target[k]]) {
            offset.add(model.coupling[k] / 2);
          } else {
            field[model.target[k]] -= model.coupling[k];
          }
        }
        field[v] = model.coupling[model.first[v]];
        offset.add(field[v] - model.field[v]);
      }
    }
    return IsingModel.of(none -> {}, field, offset.value()).plusSynapses(model, gone);
  }
}
