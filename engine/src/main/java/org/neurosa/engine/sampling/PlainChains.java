package org.neurosa.engine.sampling;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.neurosa.engine.annealer.RandomStream;

/** Spins, one lane at a time. A lane keeps its potentials, and a spike updates its neighbours'. */
final class PlainChains implements Chains {
  private final SpinSpace space;
  private final boolean randomOrder;
  private final String reason;
  private final int @Nullable [][] rows;
  private final int[][] potentials;
  private final long[] keys;
  private int[][] states = new int[0][];

  /** Makes chains whose name ends with {@code reason}: why no faster ones are in use. */
  PlainChains(SpinSpace space, int lanes, boolean randomOrder, String reason) {
    this.space = space;
    this.randomOrder = randomOrder;
    this.reason = reason;
    rows = space.rows();
    potentials = new int[lanes][space.neurons];
    keys = new long[space.neurons];
  }

  @Override
  public String name() {
    return (rows == null ? "plain-32" : "plain-32-dense") + reason;
  }

  @Override
  public void load(int[][] starts) {
    states = new int[starts.length][space.words()];
    for (int lane = 0; lane < starts.length; lane++) {
      System.arraycopy(space.bias, 0, potentials[lane], 0, space.neurons);
      for (int p = 0; p < space.neurons; p++) {
        if (space.number(starts[lane], p) == 1) {
          fire(states[lane], potentials[lane], p);
        }
      }
    }
  }

  @Override
  public void sweep(double beta, boolean gibbs, RandomStream random) {
    for (int i = 0; i < keys.length; i++) {
      keys[i] = random.nextLong();
    }
    float scale = Noise.scale(beta, space.unit);
    for (int lane = 0; lane < states.length; lane++) {
      sweep(lane, scale, gibbs, random);
    }
  }

  private void sweep(int lane, float scale, boolean gibbs, RandomStream random) {
    int[] state = states[lane];
    int[] potential = potentials[lane];
    float highest = Noise.LIMIT * scale;
    float lowest = gibbs ? -highest : 0;
    for (int i = 0; i < keys.length; i++) {
      int p = randomOrder ? random.nextInt(keys.length) : i;
      int on = -space.number(state, p);
      float cost = (float) ((potential[p] ^ on) - on);
      if (cost <= lowest || (cost <= highest && cost <= Noise.of(keys[i], lane, gibbs) * scale)) {
        fire(state, potential, p);
      }
    }
  }

  private void fire(int[] state, int[] potential, int p) {
    int off = -space.number(state, p);
    state[p >> 5] ^= 1 << p;
    if (rows != null) {
      addRow(potential, rows[p], off);
    } else {
      for (int k = space.first[p], end = space.first[p + 1]; k < end; k++) {
        potential[space.target[k]] += (space.weight[k] ^ off) - off;
      }
    }
  }

  /** The JIT turns this loop into vector code by itself. */
  private static void addRow(int[] potential, int[] row, int negate) {
    for (int q = 0; q < potential.length; q++) {
      potential[q] += (row[q] ^ negate) - negate;
    }
  }

  @Override
  public int[][] states() {
    return Arrays.stream(states).map(int[]::clone).toArray(int[][]::new);
  }

  @Override
  public double[] energies() {
    double[] energies = new double[states.length];
    for (int lane = 0; lane < states.length; lane++) {
      long twice = 0;
      for (int p = 0; p < space.neurons; p++) {
        twice += -space.number(states[lane], p) & ((long) potentials[lane][p] + space.bias[p]);
      }
      energies[lane] = (double) twice * space.unit / 2;
    }
    return energies;
  }
}
