package org.neurosa.engine.kernel;

import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The vector kernel for potentials of 16 bits. */
final class ShortKernel extends VectorKernel {
  private static final VectorSpecies<Short> SHORTS = ShortVector.SPECIES_PREFERRED;
  private static final int WIDTH = SHORTS.length();

  private final short[] weight;
  private final short[] spins;
  private final short[] potentials;
  private final short[] thresholds = new short[2 * NoiseTable.SIZE];

  ShortKernel(Network network) {
    super(network, WIDTH);
    weight = new short[target.length];
    for (int k = 0; k < weight.length; k++) {
      weight[k] = (short) network.weight[k];
    }
    spins = new short[Math.multiplyExact(network.neurons, LANES)];
    potentials = new short[spins.length];
  }

  @Override
  void sweep(int base, int lane, long seed, int from, int to) {
    long draw = seed;
    for (int p = from; p < to; p++) {
      draw = NoiseTable.next(draw);
      var on = ShortVector.fromArray(SHORTS, spins, base + p * WIDTH);
      var potential = ShortVector.fromArray(SHORTS, potentials, base + p * WIDTH);
      var cost = potential.lanewise(VectorOperators.XOR, on).sub(on);
      var threshold = ShortVector.fromArray(SHORTS, thresholds, NoiseTable.offset(draw) + lane);
      var fires = cost.compare(VectorOperators.LE, threshold);
      if (fires.anyTrue()) {
        var flipped = on.blend(on.not(), fires);
        flipped.intoArray(spins, base + p * WIDTH);
        var spike = on.sub(flipped);
        for (int k = first[p], end = first[p + 1]; k < end; k++) {
          int at = base + target[k] * WIDTH;
          spike
              .mul(weight[k])
              .add(ShortVector.fromArray(SHORTS, potentials, at))
              .intoArray(potentials, at);
        }
      }
    }
  }

  @Override
  void integrate(int base, int p) {
    var sum = ShortVector.broadcast(SHORTS, (short) network.bias[p]);
    for (int k = first[p]; k < first[p + 1]; k++) {
      sum = sum.add(ShortVector.fromArray(SHORTS, spins, base + target[k] * WIDTH).and(weight[k]));
    }
    sum.intoArray(potentials, base + p * WIDTH);
  }

  @Override
  public String name() {
    return "vector-16";
  }

  @Override
  public void setTemperature(double temperature) {
    NoiseTable.thresholds(
        temperature,
        Short.MAX_VALUE,
        (at, twin, value) -> thresholds[at] = thresholds[twin] = (short) value);
  }

  @Override
  void unpack(int at, long word) {
    for (int i = 0; i < WIDTH; i++) {
      spins[at + i] = (short) -(word >>> i & 1);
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
