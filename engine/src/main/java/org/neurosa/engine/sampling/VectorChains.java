package org.neurosa.engine.sampling;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.MIN;
import static jdk.incubator.vector.VectorOperators.XOR;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;
import org.neurosa.engine.annealer.RandomStream;

/**
 * Spins, four vectors of lanes at a time, on the path of {@link PlainChains}. It sums a potential
 * anew for each update, which takes no branch.
 */
final class VectorChains implements Chains {
  static final String NAME = "vector-32";

  private static final VectorSpecies<Integer> INTS =
      IntVector.SPECIES_PREFERRED.length() > LANES / 4
          ? IntVector.SPECIES_512
          : IntVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Float> FLOATS = INTS.withLanes(float.class);
  private static final int WIDTH = INTS.length();
  private static final int GROUP = 4 * WIDTH;

  private final SpinSpace space;

  /** For each group of lanes, neuron after neuron: −1 if ON, and else 0. */
  private final int[][] spins;

  private final long[] keys;
  private final int[] potentials = new int[GROUP];
  private int lanes;

  /** What each neuron's flip costs at least in any lane of a group; 0 or less where unknown. */
  private final int[][] cheapest;

  private final double meanWeight;

  VectorChains(SpinSpace space, int mostLanes) {
    this.space = space;
    spins = new int[(mostLanes + GROUP - 1) / GROUP][Math.multiplyExact(space.neurons, GROUP)];
    keys = new long[space.neurons];
    cheapest = new int[spins.length][space.neurons];
    meanWeight =
        Arrays.stream(space.weight)
            .mapToDouble(weight -> Math.abs((double) weight))
            .average()
            .orElse(0);
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public void sweep(double beta, boolean gibbs, RandomStream random) {
    float scale = Noise.scale(beta, space.unit);
    for (int p = 0; p < keys.length; p++) {
      keys[p] = random.nextLong();
    }
    for (int lane = 0; lane < lanes; lane += GROUP) {
      int[] group = spins[lane / GROUP];
      if (Noise.LIMIT * scale < meanWeight) {
        sweepCold(group, cheapest[lane / GROUP], lane, gibbs, scale);
      } else {
        Arrays.fill(cheapest[lane / GROUP], 0);
        for (int p = 0; p < keys.length; p++) {
          integrate(group, p);
          fire(group, p * GROUP, lane, keys[p], gibbs, scale);
        }
      }
    }
  }

  /** Passes over each neuron that no noise can fire, until a neighbour may have fired. */
  private void sweepCold(int[] group, int[] least, int lane, boolean gibbs, float scale) {
    float highest = Noise.LIMIT * scale;
    for (int p = 0; p < keys.length; p++) {
      if ((float) least[p] <= highest) {
        integrate(group, p);
        least[p] = lowestCost(group, p * GROUP);
        if ((float) least[p] <= highest) {
          fire(group, p * GROUP, lane, keys[p], gibbs, scale);
          least[p] = 0;
          for (int k = space.first[p]; k < space.first[p + 1]; k++) {
            least[space.target[k]] = 0;
          }
        }
      }
    }
  }

  private int lowestCost(int[] group, int at) {
    var lowest = IntVector.broadcast(INTS, Integer.MAX_VALUE);
    for (int i = 0; i < GROUP; i += WIDTH) {
      var on = IntVector.fromArray(INTS, group, at + i);
      lowest = lowest.min(IntVector.fromArray(INTS, potentials, i).lanewise(XOR, on).sub(on));
    }
    return lowest.reduceLanes(MIN);
  }

  private void integrate(int[] group, int p) {
    var a = IntVector.broadcast(INTS, space.bias[p]);
    var b = a;
    var c = a;
    var d = a;
    int[] target = space.target;
    int[] weights = space.weight;
    for (int k = space.first[p], end = space.first[p + 1]; k < end; k++) {
      var weight = IntVector.broadcast(INTS, weights[k]);
      int at = target[k] * GROUP;
      d = IntVector.fromArray(INTS, group, at + 3 * WIDTH).and(weight).add(d);
      a = IntVector.fromArray(INTS, group, at).and(weight).add(a);
      b = IntVector.fromArray(INTS, group, at + WIDTH).and(weight).add(b);
      c = IntVector.fromArray(INTS, group, at + 2 * WIDTH).and(weight).add(c);
    }
    a.intoArray(potentials, 0);
    b.intoArray(potentials, WIDTH);
    c.intoArray(potentials, 2 * WIDTH);
    d.intoArray(potentials, 3 * WIDTH);
  }

  /**
   * Its noise is that of {@link Noise#of}, operation for operation. It calls no helper: the JIT may
   * leave one out of line, and then puts each vector that it is passed on the heap.
   */
  private void fire(int[] group, int at, int lane, long key, boolean gibbs, float scale) {
    for (int i = 0; i < GROUP; i += WIDTH) {
      var drawn = IntVector.fromArray(INTS, Noise.LANE_FACTORS, lane + i).mul((int) (key >>> 32));
      var u = drawn.add((int) key).lanewise(LSHR, 1).or(1);
      var odds = (FloatVector) u.convertShape(I2F, FLOATS, 0);
      if (gibbs) {
        odds =
            odds.div(
                IntVector.broadcast(INTS, Integer.MIN_VALUE).sub(u).convertShape(I2F, FLOATS, 0));
      }
      var log =
          IntVector.broadcast(INTS, gibbs ? Noise.ONE : Noise.TOP).sub(odds.reinterpretAsInts());
      var f = (FloatVector) log.and(Noise.FRACTION).convertShape(I2F, FLOATS, 0);
      var square = f.mul(f);
      var low = f.mul(Noise.C1).add(log.lanewise(ASHR, 23).convertShape(I2F, FLOATS, 0));
      var high = f.mul(Noise.C3).add(Noise.C2).add(square.mul(Noise.C4));
      var threshold = low.add(square.mul(high)).mul(scale);
      var on = IntVector.fromArray(INTS, group, at + i);
      var cost = IntVector.fromArray(INTS, potentials, i).lanewise(XOR, on).sub(on);
      var margin = threshold.sub(cost.convertShape(I2F, FLOATS, 0));
      var quiet = margin.reinterpretAsInts().lanewise(ASHR, 31);
      on.not().lanewise(XOR, quiet).intoArray(group, at + i);
    }
  }

  @Override
  public void load(int[][] states) {
    lanes = states.length;
    Arrays.stream(cheapest).forEach(least -> Arrays.fill(least, 0));
    for (int lane = 0; lane < lanes; lane++) {
      int[] group = spins[lane / GROUP];
      for (int p = 0, at = lane % GROUP; p < space.neurons; p++, at += GROUP) {
        group[at] = -space.number(states[lane], p);
      }
    }
  }

  @Override
  public int[][] states() {
    int[][] states = new int[lanes][space.words()];
    for (int lane = 0; lane < lanes; lane++) {
      int[] group = spins[lane / GROUP];
      for (int p = 0, at = lane % GROUP; p < space.neurons; p++, at += GROUP) {
        states[lane][p >> 5] |= group[at] & 1 << p;
      }
    }
    return states;
  }

  @Override
  public double[] energies() {
    long[] twice = new long[LANES];
    for (int lane = 0; lane < lanes; lane += GROUP) {
      int[] group = spins[lane / GROUP];
      for (int p = 0; p < space.neurons; p++) {
        integrate(group, p);
        for (int i = 0; i < GROUP; i++) {
          twice[lane + i] += group[p * GROUP + i] & ((long) potentials[i] + space.bias[p]);
        }
      }
    }
    return Arrays.stream(twice, 0, lanes)
        .mapToDouble(sum -> (double) sum * space.unit / 2)
        .toArray();
  }
}
