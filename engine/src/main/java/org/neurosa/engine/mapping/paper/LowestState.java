package org.neurosa.engine.mapping.paper;

import org.neurosa.engine.ising.Spins;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.storage.Stateful;

/** The state of lowest energy that a network has been in, kept at a constant cost a spike. */
final class LowestState implements Stateful {
  private final WholeNetwork network;
  private byte[] spins;
  private long energy;

  /** The spikes since that state. Once it is full, copying the whole state is cheaper. */
  private final int[] journal;

  private int noted;

  LowestState(WholeNetwork network) {
    this.network = network;
    spins = network.spins.clone();
    journal = new int[spins.length];
  }

  byte[] spins() {
    return spins;
  }

  long energy() {
    return energy;
  }

  /** Takes the network's present state as the lowest. */
  void restart() {
    System.arraycopy(network.spins, 0, spins, 0, spins.length);
    energy = network.energy();
    noted = 0;
  }

  /** Hears of a spike that the network has just integrated. */
  void flipped(int neuron) {
    if (noted < journal.length) {
      journal[noted++] = neuron;
    }
    if (network.energy() >= energy) {
      return;
    } else if (noted == journal.length) {
      restart();
    }
    while (noted > 0) {
      Spins.flip(spins, journal[--noted]);
    }
    energy = network.energy();
  }

  @Override
  public void save(StateWriter out) {
    out.putSpins(spins).putLong(energy);
  }

  @Override
  public void load(StateReader in) {
    spins = in.getSpins();
    energy = in.getLong();
    noted = journal.length;
  }
}
