package org.neurosa.engine.network;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.neurosa.engine.annealer.Temperatures;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.terms.Sum;

/**
 * Facilities that each take one of as many places, counted from 0. The matrices are split into a
 * symmetric layer and, if both have one, an antisymmetric layer; their diagonals are zero. The
 * arrays are open for speed, and never change.
 */
public final class PermutationNetwork implements ChainNetwork {
  static final String NAME = "permutation";

  /** By layer. */
  public final double[][][] flows;

  public final double[][][] distances;

  /** What each facility costs at each place, alone or with the pinned facilities. */
  public final double[][] linear;

  private final double offset;
  private final int[] variables;
  private final int[] base;

  private PermutationNetwork(
      double[][][] flows,
      double[][][] distances,
      double[][] linear,
      double offset,
      int[] variables,
      int[] base) {
    this.flows = flows;
    this.distances = distances;
    this.linear = linear;
    this.offset = offset;
    this.variables = variables;
    this.base = base;
  }

  /** Takes the facilities that may move, and a state whose locations are counted from 1. */
  public static PermutationNetwork of(
      double[][] flows, double[][] distances, double offset, int[] free, int[] state) {
    int[] places = Arrays.stream(free).map(v -> state[v] - 1).toArray();
    int[] pinned =
        IntStream.range(0, state.length).filter(v -> Arrays.binarySearch(free, v) < 0).toArray();
    var fixed = new Sum(offset);
    for (int i : pinned) {
      Arrays.stream(pinned)
          .forEach(j -> fixed.add(flows[i][j] * distances[state[i] - 1][state[j] - 1]));
    }
    double[][] linear = new double[free.length][free.length];
    for (int i = 0; i < free.length; i++) {
      for (int k = 0; k < free.length; k++) {
        linear[i][k] = flows[free[i]][free[i]] * distances[places[k]][places[k]];
        for (int j : pinned) {
          linear[i][k] +=
              flows[free[i]][j] * distances[places[k]][state[j] - 1]
                  + flows[j][free[i]] * distances[state[j] - 1][places[k]];
        }
      }
    }
    double[][][] a = {layer(flows, free, 1), layer(flows, free, -1)};
    double[][][] b = {layer(distances, places, 1), layer(distances, places, -1)};
    int layers = isZero(a[1]) || isZero(b[1]) ? 1 : 2;
    return new PermutationNetwork(
        Arrays.copyOf(a, layers), Arrays.copyOf(b, layers), linear, fixed.value(), free, state);
  }

  private static double[][] layer(double[][] matrix, int[] kept, int sign) {
    double[][] layer = new double[kept.length][kept.length];
    for (int i = 0; i < kept.length; i++) {
      for (int j = 0; j < kept.length; j++) {
        layer[i][j] = i == j ? 0 : (matrix[kept[i]][kept[j]] + sign * matrix[kept[j]][kept[i]]) / 2;
      }
    }
    return layer;
  }

  private static boolean isZero(double[][] matrix) {
    return Arrays.stream(matrix).flatMapToDouble(Arrays::stream).allMatch(value -> value == 0);
  }

  @Override
  public int neurons() {
    return variables.length;
  }

  @Override
  public long size() {
    return (long) neurons() * neurons();
  }

  @Override
  public int[] project(State given) {
    int[] state = given.wholes();
    int[] placeOf = new int[base.length + 1];
    for (int k = 0; k < variables.length; k++) {
      placeOf[base[variables[k]]] = k;
    }
    // A PE that has had no spikes yet holds zeros, which are no locations.
    int[] source = Arrays.stream(state).anyMatch(location -> location == 0) ? base : state;
    return Arrays.stream(variables).map(v -> placeOf[source[v]]).toArray();
  }

  @Override
  public State expand(int[] values) {
    int[] state = base.clone();
    for (int i = 0; i < values.length; i++) {
      state[variables[i]] = base[variables[values[i]]];
    }
    return State.of(state);
  }

  @Override
  public Score score(int[] values) {
    var cost = new Sum(offset);
    for (int i = 0; i < values.length; i++) {
      cost.add(linear[i][values[i]]);
      for (int layer = 0; layer < flows.length; layer++) {
        for (int j = 0; j < i; j++) {
          cost.add(2 * flows[layer][i][j] * distances[layer][values[i]][values[j]]);
        }
      }
    }
    return Score.feasible(cost.value());
  }

  /** Goes by the spread of what an exchange changes in a random permutation. */
  @Override
  public Temperatures temperatures() {
    double variance = 4 * variance(linear, true);
    for (int layer = 0; layer < flows.length; layer++) {
      variance +=
          16.0 * neurons() * variance(flows[layer], false) * variance(distances[layer], false);
    }
    double spread = variance > 0 ? Math.sqrt(variance) : 1;
    return new Temperatures(0.4 * spread, spread / 200);
  }

  private static double variance(double[][] matrix, boolean withDiagonal) {
    double sum = 0;
    double squares = 0;
    double count = 0;
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < matrix.length; j++) {
        sum += matrix[i][j];
        squares += matrix[i][j] * matrix[i][j];
        count += withDiagonal || i != j ? 1 : 0;
      }
    }
    return count == 0 ? 0 : Math.max(0, squares / count - sum * sum / (count * count));
  }

  @Override
  public void write(StateWriter out) {
    out.putString(NAME).putInt(flows.length);
    for (int layer = 0; layer < flows.length; layer++) {
      Stored.write(out, flows[layer]);
      Stored.write(out, distances[layer]);
    }
    Stored.write(out, linear);
    out.putDouble(offset).putInts(variables).putInts(base);
  }

  static PermutationNetwork read(StateReader in) {
    double[][][] flows = new double[in.getInt()][][];
    double[][][] distances = new double[flows.length][][];
    for (int layer = 0; layer < flows.length; layer++) {
      flows[layer] = Stored.dense(in);
      distances[layer] = Stored.dense(in);
    }
    return new PermutationNetwork(
        flows, distances, Stored.dense(in), in.getDouble(), in.getInts(), in.getInts());
  }
}
