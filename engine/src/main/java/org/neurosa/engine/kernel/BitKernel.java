package org.neurosa.engine.kernel;

import java.util.Arrays;

/**
 * The kernel for weights of one size, such as ±1. A machine word is a vector of 64 one-bit lanes.
 * No potential is stored: logic gates count a neuron's frustrated inputs in all lanes at once, and
 * {@link BitThresholds} says what count makes it fire.
 *
 * <p>A synapse of twice the weight is two inputs, and a field is an input from a constant.
 */
final class BitKernel implements Kernel {
  private final int neurons;
  private final long quantum;
  private final BitThresholds thresholds;

  /** A neuron's spins at {@code 2p} and their complement at {@code 2p + 1}; then the constant. */
  private final long[] state;

  /** The word of {@code state} that each input wants its neuron to equal. */
  private final int[] inputs;

  private final int[] firstInput;
  private final int[] degree;

  /** Where the run of neurons with this one's degree ends. A run shares one tight loop. */
  private final int[] runEnd;

  private final long[] counter;

  BitKernel(Network network) {
    neurons = network.neurons;
    quantum = network.quantum();
    state = new long[2 * neurons + 2];
    state[2 * neurons] = -1;
    degree = new int[neurons];
    firstInput = new int[neurons + 1];
    for (int p = 0; p < neurons; p++) {
      long total = Math.abs(network.field(p));
      for (int k = network.first[p]; k < network.first[p + 1]; k++) {
        total += Math.abs(network.weight[k]);
      }
      degree[p] = (int) (total / quantum);
      firstInput[p + 1] = firstInput[p] + padded(degree[p]);
    }
    inputs = new int[firstInput[neurons]];
    runEnd = new int[neurons];
    for (int p = neurons - 1; p >= 0; p--) {
      int at = connect(firstInput[p], neurons, network.field(p));
      for (int k = network.first[p]; k < network.first[p + 1]; k++) {
        at = connect(at, network.target[k], network.weight[k]);
      }
      // A neuron always equals itself, so padding is never frustrated.
      Arrays.fill(inputs, at, firstInput[p + 1], 2 * p);
      runEnd[p] = p + 1 < neurons && degree[p + 1] == degree[p] ? runEnd[p + 1] : p + 1;
    }
    thresholds = new BitThresholds(quantum, Arrays.stream(degree).max().orElse(0));
    counter = new long[Long.SIZE];
  }

  private static int padded(int degree) {
    return degree > BitThresholds.NARROW ? (degree + 7) & -8 : Math.max(4, (degree + 1) & -2);
  }

  private int connect(int at, int source, long weight) {
    int end = at + (int) (Math.abs(weight) / quantum);
    Arrays.fill(inputs, at, end, 2 * source + (weight > 0 ? 1 : 0));
    return end;
  }

  @Override
  public void sweep(long seed, int from, int to) {
    long draw = seed;
    for (int p = from; p < to; p = runEnd[p]) {
      int end = Math.min(to, runEnd[p]);
      if (degree[p] == 3 || degree[p] == 4) {
        draw = sweepFour(draw, p, end);
      } else if (degree[p] <= BitThresholds.NARROW) {
        draw = sweepNarrow(draw, p, end);
      } else {
        draw = sweepWide(draw, p, end);
      }
    }
  }

  /**
   * Lattices and sparse graphs: two frustrated inputs make a neuron fire, or one and some slack.
   */
  private long sweepFour(long seed, int from, int to) {
    long[] state = this.state;
    int[] inputs = this.inputs;
    long[] start = thresholds.headStart(degree[from]);
    long draw = seed;
    for (int p = from, k = firstInput[from]; p < to; p++, k += 4) {
      draw = Noise.next(draw);
      int row = Noise.row(draw) * BitThresholds.ROW;
      int turn = Noise.rotation(draw);
      long spin = state[2 * p];
      long a = spin ^ state[inputs[k]];
      long b = spin ^ state[inputs[k + 1]];
      long c = spin ^ state[inputs[k + 2]];
      long d = spin ^ state[inputs[k + 3]];
      long slack = Long.rotateRight(start[row], turn);
      long fires = Long.rotateRight(start[row + 4], turn) | (a & b) | (c & d);
      fires |= ((a | b) & (c | d | slack)) | ((c | d) & slack);
      set(state, p, spin ^ fires);
    }
    return draw;
  }

  /** Adds the inputs to a four-bit counter; the lanes in which it overflows fire. */
  private long sweepNarrow(long seed, int from, int to) {
    long[] state = this.state;
    int[] inputs = this.inputs;
    long[] start = thresholds.headStart(degree[from]);
    int width = padded(degree[from]);
    long draw = seed;
    for (int p = from, k = firstInput[from]; p < to; p++) {
      draw = Noise.next(draw);
      int row = Noise.row(draw) * BitThresholds.ROW;
      int turn = Noise.rotation(draw);
      long spin = state[2 * p];
      long ones = Long.rotateRight(start[row], turn);
      long twos = Long.rotateRight(start[row + 1], turn);
      long fours = Long.rotateRight(start[row + 2], turn);
      long eights = Long.rotateRight(start[row + 3], turn);
      long fires = Long.rotateRight(start[row + 4], turn);
      int end = k + width;
      do {
        long a = spin ^ state[inputs[k]];
        long b = spin ^ state[inputs[k + 1]];
        long two = carry(ones, a, b);
        ones ^= a ^ b;
        long other = 0;
        k += 2;
        if (k != end) {
          a = spin ^ state[inputs[k]];
          b = spin ^ state[inputs[k + 1]];
          other = carry(ones, a, b);
          ones ^= a ^ b;
          k += 2;
        }
        long four = carry(twos, two, other);
        twos ^= two ^ other;
        long eight = fours & four;
        fours ^= four;
        fires |= eights & eight;
        eights ^= eight;
      } while (k != end);
      set(state, p, spin ^ fires);
    }
    return draw;
  }

  /** Hubs and dense graphs: counts in as many planes as it takes, then compares. */
  private long sweepWide(long seed, int from, int to) {
    long[] slack = thresholds.slack(degree[from]);
    int stride = thresholds.planes();
    int need = (degree[from] + 1) / 2;
    int planes = 32 - Integer.numberOfLeadingZeros(degree[from]);
    long draw = seed;
    for (int p = from; p < to; p++) {
      draw = Noise.next(draw);
      int row = Noise.row(draw) * stride;
      int turn = Noise.rotation(draw);
      count(state[2 * p], firstInput[p], firstInput[p + 1], planes);
      long carry = 0;
      long enough = -1;
      for (int plane = 0; plane < planes; plane++) {
        long bit = Long.rotateRight(slack[row + plane], turn);
        enough = carry(enough, counter[plane] ^ bit ^ carry, (need >> plane & 1) - 1L);
        carry = carry(carry, counter[plane], bit);
      }
      for (int plane = planes; plane < stride; plane++) {
        carry |= Long.rotateRight(slack[row + plane], turn);
      }
      set(state, p, state[2 * p] ^ (enough | carry));
    }
    return draw;
  }

  /** Counts frustrated inputs into {@link #counter}, eight at a time. */
  private void count(long spin, int from, int to, int planes) {
    long[] state = this.state;
    int[] inputs = this.inputs;
    long ones = 0;
    long twos = 0;
    long fours = 0;
    long eights = 0;
    long sixteens = 0;
    for (int plane = 5; plane < planes; plane++) {
      counter[plane] = 0;
    }
    for (int k = from; k < to; k += 8) {
      long a = spin ^ state[inputs[k]];
      long b = spin ^ state[inputs[k + 1]];
      long two = carry(ones, a, b);
      ones ^= a ^ b;
      a = spin ^ state[inputs[k + 2]];
      b = spin ^ state[inputs[k + 3]];
      long other = carry(ones, a, b);
      ones ^= a ^ b;
      long four = carry(twos, two, other);
      twos ^= two ^ other;
      a = spin ^ state[inputs[k + 4]];
      b = spin ^ state[inputs[k + 5]];
      two = carry(ones, a, b);
      ones ^= a ^ b;
      a = spin ^ state[inputs[k + 6]];
      b = spin ^ state[inputs[k + 7]];
      other = carry(ones, a, b);
      ones ^= a ^ b;
      long another = carry(twos, two, other);
      twos ^= two ^ other;
      long eight = carry(fours, four, another);
      fours ^= four ^ another;
      long sixteen = eights & eight;
      eights ^= eight;
      ripple(5, sixteens & sixteen);
      sixteens ^= sixteen;
    }
    counter[0] = ones;
    counter[1] = twos;
    counter[2] = fours;
    counter[3] = eights;
    counter[4] = sixteens;
  }

  /** Adds {@code 2^plane} to the counter in some lanes. */
  private void ripple(int plane, long lanes) {
    long carry = lanes;
    for (int at = plane; carry != 0; at++) {
      long before = counter[at];
      counter[at] = before ^ carry;
      carry &= before;
    }
  }

  /** Returns the carry of a full adder: the majority of its inputs. */
  private static long carry(long sum, long a, long b) {
    return (a & b) | ((a ^ b) & sum);
  }

  private static void set(long[] state, int neuron, long spins) {
    state[2 * neuron] = spins;
    state[2 * neuron + 1] = ~spins;
  }

  @Override
  public long[] energies() {
    Arrays.fill(counter, 0);
    long ones = 0;
    long twos = 0;
    for (int p = 0; p < neurons; p++) {
      long spin = state[2 * p];
      for (int k = firstInput[p]; k < firstInput[p + 1]; k += 2) {
        long a = spin ^ state[inputs[k]];
        long b = spin ^ state[inputs[k + 1]];
        // Each synapse counts at its lower end, and so the constant, which is last, counts too.
        a &= (2 * p - inputs[k]) >> 31;
        b &= (2 * p - inputs[k + 1]) >> 31;
        long two = carry(ones, a, b);
        ones ^= a ^ b;
        ripple(2, twos & two);
        twos ^= two;
      }
    }
    counter[0] = ones;
    counter[1] = twos;
    long[] energies = new long[LANES];
    for (int lane = 0; lane < LANES; lane++) {
      for (int plane = 0; plane < Integer.SIZE; plane++) {
        energies[lane] += ((counter[plane] >>> lane & 1) - (counter[plane] & 1)) << plane;
      }
      energies[lane] = energies[lane] * quantum / 2;
    }
    return energies;
  }

  @Override
  public void copyLane(int parent, long lanes) {
    for (int i = 0; i < state.length; i++) {
      state[i] ^= (state[i] ^ -(state[i] >>> parent & 1)) & lanes;
    }
  }

  @Override
  public String name() {
    return "vector-1";
  }

  @Override
  public void load(long[] spins) {
    for (int p = 0; p < neurons; p++) {
      set(state, p, spins[p]);
    }
  }

  @Override
  public long spins(int neuron) {
    return state[2 * neuron];
  }

  @Override
  public void setTemperature(double temperature) {
    thresholds.setTemperature(temperature);
  }
}
