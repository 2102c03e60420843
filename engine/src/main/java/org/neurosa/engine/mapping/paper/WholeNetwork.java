package org.neurosa.engine.mapping.paper;

import org.neurosa.engine.ising.Spins;

/** The whole network with every spike integrated at once, so that its energy is exact. */
final class WholeNetwork {
  final byte[] spins;
  final long[] potentials;
  private final Wiring wiring;
  private long energy;

  /** Starts with every spin OFF. The wiring must hold all neurons. */
  WholeNetwork(Wiring wiring) {
    this.wiring = wiring;
    spins = Spins.allOff(wiring.size());
    potentials = wiring.rest().clone();
  }

  /** Returns the energy in quanta, counted from the state with every spin OFF. */
  long energy() {
    return energy;
  }

  void flip(int neuron) {
    energy -= spins[neuron] * potentials[neuron];
    Spins.flip(spins, neuron);
    wiring.integrate(neuron, spins[neuron], potentials);
  }

  void moveTo(byte[] state) {
    for (int p = 0; p < spins.length; p++) {
      if (spins[p] != state[p]) {
        flip(p);
      }
    }
  }
}
