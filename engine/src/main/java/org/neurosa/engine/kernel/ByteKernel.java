package org.neurosa.engine.kernel;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The vector kernel for potentials of 8 bits. */
final class ByteKernel extends VectorKernel {
  private static final VectorSpecies<Byte> BYTES = ByteVector.SPECIES_PREFERRED;
  private static final int WIDTH = BYTES.length();

  private final byte[] weight;
  private final byte[] spins;
  private final byte[] potentials;
  private final byte[] thresholds = new byte[2 * NoiseTable.SIZE];

  ByteKernel(Network network) {
    super(network, WIDTH);
    weight = new byte[target.length];
    for (int k = 0; k < weight.length; k++) {
      weight[k] = (byte) network.weight[k];
    }
    spins = new byte[Math.multiplyExact(network.neurons, LANES)];
    potentials = new byte[spins.length];
  }

  @Override
  void sweep(int base, int lane, long seed, int from, int to) {
    long draw = seed;
    for (int p = from; p < to; p++) {
      draw = NoiseTable.next(draw);
      var on = ByteVector.fromArray(BYTES, spins, base + p * WIDTH);
      var potential = ByteVector.fromArray(BYTES, potentials, base + p * WIDTH);
      var cost = potential.lanewise(VectorOperators.XOR, on).sub(on);
      var threshold = ByteVector.fromArray(BYTES, thresholds, NoiseTable.offset(draw) + lane);
      var fires = cost.compare(VectorOperators.LE, threshold);
      if (fires.anyTrue()) {
        var flipped = on.blend(on.not(), fires);
        flipped.intoArray(spins, base + p * WIDTH);
        // x86 cannot multiply bytes, so masks pick the lanes that gain and lose the weight.
        for (int k = first[p], end = first[p + 1]; k < end; k++) {
          int at = base + target[k] * WIDTH;
          var synapse = ByteVector.broadcast(BYTES, weight[k]);
          var change = synapse.and(flipped).sub(synapse.and(on));
          change.add(ByteVector.fromArray(BYTES, potentials, at)).intoArray(potentials, at);
        }
      }
    }
  }

  @Override
  void integrate(int base, int p) {
    var sum = ByteVector.broadcast(BYTES, (byte) network.bias[p]);
    for (int k = first[p]; k < first[p + 1]; k++) {
      sum = sum.add(ByteVector.fromArray(BYTES, spins, base + target[k] * WIDTH).and(weight[k]));
    }
    sum.intoArray(potentials, base + p * WIDTH);
  }

  @Override
  public String name() {
    return "vector-8";
  }

  @Override
  public void setTemperature(double temperature) {
    NoiseTable.thresholds(
        temperature,
        Byte.MAX_VALUE,
        (at, twin, value) -> thresholds[at] = thresholds[twin] = (byte) value);
  }

  @Override
  void unpack(int at, long word) {
    for (int i = 0; i < WIDTH; i++) {
      spins[at + i] = (byte) -(word >>> i & 1);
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
