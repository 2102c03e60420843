package org.neurosa.engine.formulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.ising.Descent;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.ising.Spins;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.RowNetworkBuilder;

/**
 * Finds the groups that the author of a QUBO has written as penalties: cliques of nearly equal
 * large couplings, of which local minima turn a fixed number of bits ON.
 */
final class HiddenGroups {
  /** Couplings above this share of the largest may be one penalty, with costs added to it. */
  private static final double ALIKE = 0.75;

  /** Families of groups may have different penalties, and a bit may be in a group of each. */
  private static final int PENALTIES = 3;

  private static final int MOST_GROUPS_OF_A_BIT = 4;
  private static final int DESCENTS = 8;

  private final IsingModel model;
  private final List<byte[]> minima = new ArrayList<>();
  private final List<Group> groups = new ArrayList<>();

  private record Group(int[] bits, int winners) {}

  private HiddenGroups(IsingModel model) {
    this.model = model;
  }

  /** Returns the model as a network whose rows are the groups, if it has any. */
  static Optional<Network> of(IsingModel model) {
    var search = new HiddenGroups(model);
    double ceiling = Double.POSITIVE_INFINITY;
    for (int level = 0; level < PENALTIES && ceiling > 0; level++) {
      ceiling = search.addGroupsBelow(ceiling);
    }
    long grouped =
        search.groups.stream().flatMapToInt(group -> Arrays.stream(group.bits)).distinct().count();
    return grouped == 0 || 4 * grouped < model.neurons()
        ? Optional.empty()
        : Optional.of(search.network());
  }

  /**
   * Looks at the largest couplings below a ceiling. Returns the next ceiling, or 0 if they are no
   * penalty.
   */
  private double addGroupsBelow(double ceiling) {
    double largest = 0;
    for (double coupling : model.coupling) {
      largest = coupling < ceiling && coupling > largest ? coupling : largest;
    }
    double floor = ALIKE * largest;
    List<int[]> cliques = largest > 0 ? cliques(floor, ceiling) : List.of();
    if (cliques.isEmpty()) {
      return 0;
    }
    var random = new RandomStream(0);
    while (minima.size() < DESCENTS) {
      byte[] spins = new byte[model.neurons()];
      for (int p = 0; p < spins.length; p++) {
        spins[p] = (byte) (2 * random.nextInt(2) - 1);
      }
      Descent.descend(model, spins);
      minima.add(spins);
    }
    int before = groups.size();
    for (int[] bits : cliques) {
      int[] counts =
          minima.stream()
              .mapToInt(spins -> (int) Arrays.stream(bits).filter(p -> spins[p] > 0).count())
              .sorted()
              .toArray();
      // A penalty that is barely large enough leaves some groups empty in a poor minimum.
      int winners = counts[DESCENTS - 2];
      if (winners > 0 && winners < bits.length && (winners == 1 || counts[1] == winners)) {
        groups.add(new Group(bits, winners));
      }
    }
    return groups.size() > before ? floor : 0;
  }

  /**
   * Covers the couplings in a range by cliques that share none. Returns none if they do not fall
   * apart so.
   */
  private List<int[]> cliques(double floor, double ceiling) {
    var cliques = new ArrayList<int[]>();
    var covered = new BitSet();
    byte[] memberships = new byte[model.neurons()];
    int[] joined = new int[model.neurons()];
    IntPredicate open =
        k -> model.coupling[k] >= floor && model.coupling[k] < ceiling && !covered.get(k);
    for (int p = 0; p < model.neurons(); p++) {
      for (int k = model.first[p]; k < model.first[p + 1]; k++) {
        if (open.test(k)) {
          int[] clique = grow(p, k, open, joined);
          if (clique.length < 3) {
            return List.of();
          }
          for (int bit : clique) {
            if (++memberships[bit] > MOST_GROUPS_OF_A_BIT) {
              return List.of();
            }
            for (int j = model.first[bit]; j < model.first[bit + 1]; j++) {
              covered.set(j, covered.get(j) || Arrays.binarySearch(clique, model.target[j]) >= 0);
            }
          }
          cliques.add(clique);
        }
      }
    }
    return cliques;
  }

  /**
   * Grows a clique from a synapse on. {@code joined} counts a neighbour's open synapses into it.
   */
  private int[] grow(int p, int from, IntPredicate open, int[] joined) {
    var clique = new ArrayList<>(List.of(p));
    for (int k = from; k < model.first[p + 1]; k++) {
      joined[model.target[k]] = 1;
    }
    for (int k = from; k < model.first[p + 1]; k++) {
      int q = model.target[k];
      if (open.test(k) && joined[q] == clique.size()) {
        clique.add(q);
        for (int j = model.first[q]; j < model.first[q + 1]; j++) {
          joined[model.target[j]] += open.test(j) ? 1 : 0;
        }
      }
    }
    return clique.stream().mapToInt(bit -> bit).sorted().toArray();
  }

  /** Writes the energy in bits, without the couplings of two bits that are never ON together. */
  private Network network() {
    var builder = new RowNetworkBuilder(model.neurons());
    var exclusive = new BitSet();
    for (Group group : groups) {
      for (int p : group.winners == 1 ? group.bits : new int[0]) {
        for (int k = model.first[p]; k < model.first[p + 1]; k++) {
          exclusive.set(
              k, exclusive.get(k) || Arrays.binarySearch(group.bits, model.target[k]) >= 0);
        }
      }
    }
    IntStream.range(0, model.neurons()).forEach(p -> builder.integer(p, 0, 1));
    byte[] allOff = Spins.allOff(model.neurons());
    builder.cost(model.energy(allOff));
    for (int p = 0; p < model.neurons(); p++) {
      builder.cost(2 * model.localField(p, allOff), p);
      for (int k = model.first[p]; k < model.first[p + 1]; k++) {
        if (p < model.target[k] && !exclusive.get(k)) {
          builder.cost(4 * model.coupling[k], p, model.target[k]);
        }
      }
    }
    for (Group group : groups) {
      for (int side = 1; side >= -1; side -= 2) {
        for (int p : group.bits) {
          builder.load(side, p);
        }
        builder.hardRow((double) side * group.winners, 0);
      }
    }
    return builder.build();
  }
}
