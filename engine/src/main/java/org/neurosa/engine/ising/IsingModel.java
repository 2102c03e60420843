package org.neurosa.engine.ising;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.neurosa.engine.state.StateReader;
import org.neurosa.engine.state.StateWriter;
import org.neurosa.engine.terms.Sum;
import org.neurosa.engine.terms.Terms;

/**
 * The energy {@code H(s) = ½ sᵀQs + bᵀs + offset} over spins of ±1, with a sparse symmetric Q.
 *
 * <p>The synapses of neuron {@code p} are {@code first[p]} up to {@code first[p + 1]}. The arrays
 * are open for speed, and never change.
 */
public final class IsingModel {
  public final int[] first;
  public final int[] target;
  public final double[] coupling;
  public final double[] field;
  public final double offset;
  private final Map<Class<?>, Object> derived = new HashMap<>();

  private IsingModel(int[] first, int[] target, double[] coupling, double[] field, double offset) {
    this.first = first;
    this.target = target;
    this.coupling = coupling;
    this.field = field;
    this.offset = offset;
  }

  /** Builds a model, leaving out couplings of zero. */
  public static IsingModel of(Terms.Source source, double[] field, double offset) {
    int[] first = new int[field.length + 1];
    source.forEach(
        (p, q, value) -> {
          first[p + 1] += value == 0 ? 0 : 1;
          first[q + 1] += value == 0 ? 0 : 1;
        });
    for (int p = 0; p < field.length; p++) {
      first[p + 1] += first[p];
    }
    int[] next = first.clone();
    int[] target = new int[first[field.length]];
    double[] coupling = new double[target.length];
    source.forEach(
        (p, q, value) -> {
          if (value != 0) {
            target[next[p]] = q;
            coupling[next[p]++] = value;
            target[next[q]] = p;
            coupling[next[q]++] = value;
          }
        });
    return new IsingModel(first, target, coupling, field, offset);
  }

  public int neurons() {
    return field.length;
  }

  public int degree(int neuron) {
    return first[neuron + 1] - first[neuron];
  }

  public void forEachPair(Terms.Visitor pairs) {
    for (int p = 0; p < neurons(); p++) {
      for (int k = first[p]; k < first[p + 1]; k++) {
        if (p < target[k]) {
          pairs.accept(p, target[k], coupling[k]);
        }
      }
    }
  }

  /** Returns the model of some neurons, in the given order, without their synapses to others. */
  public IsingModel renumbered(int[] kept) {
    int[] number = new int[neurons()];
    Arrays.fill(number, -1);
    double[] fields = new double[kept.length];
    for (int p = 0; p < kept.length; p++) {
      number[kept[p]] = p;
      fields[p] = field[kept[p]];
    }
    Terms.Source source =
        pairs -> {
          for (int p = 0; p < kept.length; p++) {
            for (int k = first[kept[p]]; k < first[kept[p] + 1]; k++) {
              if (p < number[target[k]]) {
                pairs.accept(p, number[target[k]], coupling[k]);
              }
            }
          }
        };
    return of(source, fields, offset);
  }

  /** Returns whether every state has the energy of its mirror image. */
  public boolean isSymmetric() {
    for (double value : field) {
      if (value != 0) {
        return false;
      }
    }
    return true;
  }

  /** Returns {@code Σ Q·s + b}. Flipping the neuron changes H by {@code −2·s} times this. */
  public double localField(int neuron, byte[] spins) {
    double sum = field[neuron];
    for (int k = first[neuron]; k < first[neuron + 1]; k++) {
      sum += coupling[k] * spins[target[k]];
    }
    return sum;
  }

  public double energy(byte[] spins) {
    var sum = new Sum(offset);
    for (int p = 0; p < neurons(); p++) {
      sum.add(0.5 * spins[p] * (localField(p, spins) + field[p]));
    }
    return sum.value();
  }

  /** Keeps what follows from the model alone, so that a restored PE need not compute it again. */
  public synchronized <T> T derived(Class<T> type, Function<IsingModel, T> derive) {
    Object value = derived.get(type);
    if (value == null) {
      value = derive.apply(this);
      derived.put(type, value);
    }
    return type.cast(value);
  }

  public void write(StateWriter out) {
    out.putInts(first).putInts(target).putDoubles(coupling).putDoubles(field).putDouble(offset);
  }

  public static IsingModel read(StateReader in) {
    return new IsingModel(
        in.getInts(), in.getInts(), in.getDoubles(), in.getDoubles(), in.getDouble());
  }
}
