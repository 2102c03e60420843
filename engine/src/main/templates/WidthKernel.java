package org.neurosa.engine.kernel;

import jdk.incubator.vector.@Type@Vector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The vector kernel for potentials of @bits@ bits. The build makes it from a template. */
final class @Type@Kernel extends VectorKernel {
  private static final VectorSpecies<@Box@> SPECIES = @Type@Vector.SPECIES_PREFERRED;
  private static final int WIDTH = SPECIES.length();

  /** x86 cannot multiply bytes, so there masks pick the lanes that gain and lose a weight. */
  private static final boolean MULTIPLIES = @Box@.SIZE > Byte.SIZE;

  private final @type@[] weight;
  private final @type@[] spins;
  private final @type@[] potentials;
  private final @type@[] thresholds = new @type@[2 * NoiseTable.SIZE];
  private float lift;

  @Type@Kernel(IntegerNetwork network) {
    super(network, WIDTH);
    weight = new @type@[target.length];
    for (int k = 0; k < weight.length; k++) {
      weight[k] = (@type@) network.weight[k];
    }
    spins = new @type@[Math.multiplyExact(network.neurons, LANES)];
    potentials = new @type@[spins.length];
  }

  @Override
  void sweep(int base, int lane, long seed, int from, int to) {
    long draw = seed;
    for (int p = from; p < to; p++) {
      draw = NoiseTable.next(draw);
      var on = @Type@Vector.fromArray(SPECIES, spins, base + p * WIDTH);
      var potential = @Type@Vector.fromArray(SPECIES, potentials, base + p * WIDTH);
      var cost = potential.lanewise(VectorOperators.XOR, on).sub(on);
      var threshold = @Type@Vector.fromArray(SPECIES, thresholds, NoiseTable.offset(draw) + lane);
      // A cost below 0 fires anyway, and lifting it could overflow.
      var lifted = cost.max((@type@) 0).sub((@type@) reactions.lift(p, lift));
      var fires = lifted.compare(VectorOperators.LE, threshold);
      if (fires.anyTrue()) {
        var flipped = on.blend(on.not(), fires);
        flipped.intoArray(spins, base + p * WIDTH);
        var spike = on.sub(flipped);
        for (int k = first[p], end = first[p + 1]; k < end; k++) {
          int at = base + target[k] * WIDTH;
          var synapse = @Type@Vector.broadcast(SPECIES, weight[k]);
          var change = MULTIPLIES ? spike.mul(synapse) : synapse.and(flipped).sub(synapse.and(on));
          change.add(@Type@Vector.fromArray(SPECIES, potentials, at)).intoArray(potentials, at);
        }
      }
    }
  }

  @Override
  void gatherAndFire(int base, int lane, long seed, int from, int to) {
    long draw = seed;
    // The second block is the first again where one vector holds all lanes.
    int second = WIDTH < LANES ? network.neurons * WIDTH : 0;
    for (int p = from; p < to; p++) {
      draw = NoiseTable.next(draw);
      var sum = @Type@Vector.broadcast(SPECIES, (@type@) network.bias[p]);
      var other = sum;
      for (int k = first[p], end = first[p + 1]; k < end; k++) {
        int at = base + target[k] * WIDTH;
        var synapse = @Type@Vector.broadcast(SPECIES, weight[k]);
        sum = sum.add(@Type@Vector.fromArray(SPECIES, spins, at).and(synapse));
        other = other.add(@Type@Vector.fromArray(SPECIES, spins, at + second).and(synapse));
      }
      int at = base + p * WIDTH;
      int noise = NoiseTable.offset(draw) + lane;
      var lifted = @Type@Vector.broadcast(SPECIES, (@type@) reactions.lift(p, lift));
      var on = @Type@Vector.fromArray(SPECIES, spins, at);
      var otherOn = @Type@Vector.fromArray(SPECIES, spins, at + second);
      sum = sum.lanewise(VectorOperators.XOR, on).sub(on).max(lifted).sub(lifted);
      other = other.lanewise(VectorOperators.XOR, otherOn).sub(otherOn).max(lifted).sub(lifted);
      var fires = sum.compare(VectorOperators.LE, @Type@Vector.fromArray(SPECIES, thresholds, noise));
      on.blend(on.not(), fires).intoArray(spins, at);
      fires = other.compare(VectorOperators.LE, @Type@Vector.fromArray(SPECIES, thresholds, noise + WIDTH % LANES));
      otherOn.blend(otherOn.not(), fires).intoArray(spins, at + second);
    }
  }

  @Override
  void integrate(int base, int p) {
    var sum = @Type@Vector.broadcast(SPECIES, (@type@) network.bias[p]);
    for (int k = first[p]; k < first[p + 1]; k++) {
      sum = sum.add(@Type@Vector.fromArray(SPECIES, spins, base + target[k] * WIDTH).and(weight[k]));
    }
    sum.intoArray(potentials, base + p * WIDTH);
  }

  @Override
  public String name() {
    return "vector-@bits@";
  }

  @Override
  public void setThresholds(double temperature, float share) {
    lift = share;
    NoiseTable.thresholds(
        temperature,
        @Box@.MAX_VALUE,
        (at, twin, value) -> thresholds[at] = thresholds[twin] = (@type@) value);
  }

  @Override
  void unpack(int at, long word) {
    for (int i = 0; i < WIDTH; i++) {
      spins[at + i] = (@type@) -(word >>> i & 1);
    }
  }

  @Override
  long pack(int at) {
    long word = 0;
    for (int i = 0; i < WIDTH; i++) {
      word |= spins[at + i] & 1L << i;
    }
    return word;
  }

  @Override
  long twiceEnergy(int start) {
    long sum = 0;
    for (int p = 0, at = start; p < network.neurons; p++, at += WIDTH) {
      sum += spins[at] & (potentials[at] + network.bias[p]);
    }
    return sum;
  }

  @Override
  void copy(int fromStart, int toStart) {
    for (int i = 0; i < network.neurons * WIDTH; i += WIDTH) {
      spins[toStart + i] = spins[fromStart + i];
      potentials[toStart + i] = potentials[fromStart + i];
    }
  }
}
