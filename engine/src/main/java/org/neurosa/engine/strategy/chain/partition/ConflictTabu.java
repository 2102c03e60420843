package org.neurosa.engine.strategy.chain.partition;

import java.util.Arrays;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.strategy.chain.IndexSet;
import org.neurosa.engine.terms.Sparse;

/**
 * Tabu search for a colouring with a fixed number of colours and few conflicts (Hertz and de Werra,
 * 1987).
 */
final class ConflictTabu {
  /** The work since the owner last took this. */
  long work;

  long steps;

  private final Sparse graph;
  private final int colours;

  /**
   * For each vertex and colour: its neighbours there, and the step before which it may not return.
   */
  private final int[] neighbours;

  private final int[] barredUntil;
  private final IndexSet conflicted;

  ConflictTabu(Sparse graph, int colours) {
    this.graph = graph;
    this.colours = colours;
    neighbours = new int[graph.lines() * colours];
    barredUntil = new int[neighbours.length];
    conflicted = new IndexSet(graph.lines());
  }

  /** Replaces a colouring by the last of the best that it passes, and returns their conflicts. */
  int improve(int[] best, int mostSteps, long mostWork, RandomStream random) {
    int[] values = best.clone();
    int conflicts = derive(values);
    int fewest = conflicts;
    long end = work + mostWork;
    for (int step = 1; step <= mostSteps && conflicts > 0 && work < end; step++) {
      int move = choose(values, step, fewest - conflicts, random);
      work += 60 + (long) conflicted.size() * (6 + colours);
      if (move >= 0) {
        int v = move / colours;
        conflicts += neighbours[move] - neighbours[v * colours + values[v]];
        barredUntil[v * colours + values[v]] =
            step + 1 + random.nextInt(10) + 6 * conflicted.size() / 10;
        recolour(values, v, move % colours);
        steps++;
      }
      if (conflicts <= fewest) {
        fewest = conflicts;
        System.arraycopy(values, 0, best, 0, best.length);
        work += best.length / 8;
      }
    }
    return fewest;
  }

  private int derive(int[] values) {
    Arrays.fill(neighbours, 0);
    Arrays.fill(barredUntil, 0);
    conflicted.clear();
    int ends = 0;
    for (int v = 0; v < values.length; v++) {
      for (int k = graph.first[v]; k < graph.first[v + 1]; k++) {
        neighbours[v * colours + values[graph.index[k]]]++;
      }
      ends += neighbours[v * colours + values[v]];
      conflicted.set(v, neighbours[v * colours + values[v]] > 0);
    }
    work += 2L * graph.index.length + neighbours.length;
    return ends / 2;
  }

  /**
   * Returns the best move as {@code vertex · colours + colour}; a barred one must beat the record.
   */
  private int choose(int[] values, int step, int record, RandomStream random) {
    int chosen = -1;
    int lowest = Integer.MAX_VALUE / 2;
    int ties = 0;
    for (int i = 0; i < conflicted.size(); i++) {
      int from = conflicted.get(i) * colours;
      int own = from + values[conflicted.get(i)];
      int present = neighbours[own];
      for (int move = from, end = from + colours; move < end; move++) {
        int change = neighbours[move] - present;
        if (change <= lowest && move != own && (barredUntil[move] < step || change < record)) {
          ties = change < lowest ? 1 : ties + 1;
          lowest = change;
          chosen = ties == 1 || random.nextInt(ties) == 0 ? move : chosen;
        }
      }
    }
    return chosen;
  }

  private void recolour(int[] values, int v, int colour) {
    int was = values[v];
    for (int k = graph.first[v], end = graph.first[v + 1]; k < end; k++) {
      int u = graph.index[k];
      if (--neighbours[u * colours + was] == 0 && values[u] == was) {
        conflicted.remove(u);
      }
      if (neighbours[u * colours + colour]++ == 0 && values[u] == colour) {
        conflicted.add(u);
      }
    }
    values[v] = colour;
    conflicted.set(v, neighbours[v * colours + colour] > 0);
    work += 3L * graph.length(v);
  }
}
