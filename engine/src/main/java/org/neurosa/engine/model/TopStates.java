package org.neurosa.engine.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.neurosa.engine.state.StateReader;
import org.neurosa.engine.state.StateWriter;

/** The distinct states of lowest energy seen so far. Of equal ones, the earlier comes first. */
public final class TopStates {
  private final int capacity;
  private final boolean mirrorIsSame;
  private final List<byte[]> states = new ArrayList<>();
  private final List<Double> energies = new ArrayList<>();

  public TopStates(int capacity, boolean mirrorIsSame) {
    this.capacity = capacity;
    this.mirrorIsSame = mirrorIsSame;
  }

  public List<byte[]> states() {
    return states;
  }

  public boolean isWanted() {
    return capacity > 0;
  }

  /** Returns whether a new state of this energy would be kept. */
  public boolean admits(double energy) {
    return states.size() < capacity || (capacity > 0 && energy < energies.get(capacity - 1));
  }

  /** Keeps the array itself if it is new and among the best, and says whether it did. */
  public boolean offer(byte[] spins, double energy) {
    if (!admits(energy) || states.stream().anyMatch(other -> same(spins, other))) {
      return false;
    }
    int at = states.size();
    while (at > 0 && energy < energies.get(at - 1)) {
      at--;
    }
    states.add(at, spins);
    energies.add(at, energy);
    if (states.size() > capacity) {
      states.remove(capacity);
      energies.remove(capacity);
    }
    return true;
  }

  public boolean same(byte[] spins, byte[] other) {
    if (!mirrorIsSame || spins.length == 0 || spins[0] == other[0]) {
      return Arrays.equals(spins, other);
    }
    for (int p = 0; p < spins.length; p++) {
      if (spins[p] == other[p]) {
        return false;
      }
    }
    return true;
  }

  public void save(StateWriter out) {
    out.putInt(states.size());
    for (int i = 0; i < states.size(); i++) {
      out.putSpins(states.get(i)).putDouble(energies.get(i));
    }
  }

  public void load(StateReader in) {
    for (int left = in.getInt(); left > 0; left--) {
      states.add(in.getSpins());
      energies.add(in.getDouble());
    }
  }
}
