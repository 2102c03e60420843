package org.neurosa.engine.ising;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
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

  /** Adds another model's synapses among the neurons that are not gone. */
  public IsingModel plusSynapses(IsingModel other, boolean[] gone) {
    int[] starts = new int[first.length];
    int[] targets = new int[target.length + other.target.length];
    double[] couplings = new double[targets.length];
    double[] own = new double[neurons()];
    int size = 0;
    for (int p = 0; p < neurons(); p++) {
      boolean adds = degree(p) > 0;
      for (int k = first[p]; k < first[p + 1]; k++) {
        own[target[k]] = coupling[k];
      }
      for (int k = other.first[p]; !gone[p] && k < other.first[p + 1]; k++) {
        int q = other.target[k];
        targets[size] = q;
        couplings[size] = other.coupling[k];
        if (adds && !gone[q]) {
          couplings[size] += own[q];
          own[q] = 0;
        }
        size += gone[q] || couplings[size] == 0 ? 0 : 1;
      }
      for (int k = first[p]; k < first[p + 1]; k++) {
        if (own[target[k]] != 0) {
          targets[size] = target[k];
          couplings[size++] = coupling[k];
          own[target[k]] = 0;
        }
      }
      starts[p + 1] = size;
    }
    return new IsingModel(
        starts, Arrays.copyOf(targets, size), Arrays.copyOf(couplings, size), field, offset);
  }

  /** Returns the model of some neurons, in the given order, without their synapses to others. */
  public IsingModel renumbered(int[] kept) {
    int[] number = new int[neurons()];
    Arrays.fill(number, -1);
    double[] fields = new double[kept.length];
    int[] starts = new int[kept.length + 1];
    for (int p = 0; p < kept.length; p++) {
      number[kept[p]] = p;
      fields[p] = field[kept[p]];
      starts[p + 1] = starts[p] + degree(kept[p]);
    }
    // Each loop reads at random in one way only, so that its cache misses overlap.
    int[] targets = new int[starts[kept.length]];
    double[] couplings = new double[targets.length];
    for (int p = 0; p < kept.length; p++) {
      System.arraycopy(target, first[kept[p]], targets, starts[p], starts[p + 1] - starts[p]);
      System.arraycopy(coupling, first[kept[p]], couplings, starts[p], starts[p + 1] - starts[p]);
    }
    for (int k = 0; k < targets.length; k++) {
      targets[k] = number[targets[k]];
    }
    return tidied(starts, targets, couplings, fields);
  }

  /**
   * Drops the synapses to −1, in place, and puts each neuron's synapses to earlier neurons first
   * and in order, as {@link #of} does with pairs that come by their lower neuron.
   */
  private IsingModel tidied(int[] starts, int[] targets, double[] couplings, double[] fields) {
    long[] keys = new long[0];
    double[] row = new double[0];
    int size = 0;
    for (int p = 0; p < fields.length; p++) {
      int from = starts[p];
      int degree = starts[p + 1] - from;
      if (degree >= keys.length) {
        keys = new long[2 * degree + 1];
        row = new double[keys.length];
      }
      int earlier = 0;
      for (int i = 0; i < degree; i++) {
        row[i] = couplings[from + i];
        keys[earlier] = (long) targets[from + i] << 32 | i;
        earlier += targets[from + i] >= 0 && targets[from + i] < p ? 1 : 0;
      }
      int count = earlier;
      for (int i = 0; i < degree; i++) {
        keys[count] = (long) targets[from + i] << 32 | i;
        count += targets[from + i] > p ? 1 : 0;
      }
      Arrays.sort(keys, 0, earlier);
      starts[p] = size;
      for (int i = 0; i < count; i++, size++) {
        targets[size] = (int) (keys[i] >> 32);
        couplings[size] = row[(int) keys[i]];
      }
    }
    starts[fields.length] = size;
    return size == targets.length
        ? new IsingModel(starts, targets, couplings, fields, offset)
        : new IsingModel(
            starts, Arrays.copyOf(targets, size), Arrays.copyOf(couplings, size), fields, offset);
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
    int k = first[neuron];
    int end = first[neuron + 1];
    // Each addition to one sum waits for the last, so a long row is added four terms at a time.
    for (; k + 3 < end; k += 4) {
      sum +=
          (coupling[k] * spins[target[k]] + coupling[k + 1] * spins[target[k + 1]])
              + (coupling[k + 2] * spins[target[k + 2]] + coupling[k + 3] * spins[target[k + 3]]);
    }
    for (; k < end; k++) {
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
