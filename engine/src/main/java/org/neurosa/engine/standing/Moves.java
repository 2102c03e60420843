package org.neurosa.engine.standing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Decides what moves in an answer. A variable leaves its published value only with a cluster that
 * lowers the violation, or that gains more than {@code moveCost} for each of its variables.
 */
public final class Moves {
  private final StandingAnswer answer;
  private final StandingProblem problem;
  private final double moveCost;
  private final Descent descent;

  public Moves(StandingAnswer answer, double moveCost) {
    this.answer = answer;
    this.problem = answer.problem;
    this.moveCost = moveCost;
    descent = new Descent(answer, moveCost);
  }

  /**
   * Mends and descends around all that has happened, and then takes back the moves that no longer
   * pay.
   */
  public void settle() {
    descent.settle();
    boolean tookBack = true;
    while (tookBack) {
      var back = new LinkedHashMap<Integer, Integer>();
      for (int v : answer.unpublished.toArray()) {
        if (problem.has(v)) {
          propose(v, answer.published[v], back);
        }
      }
      tookBack = takeClusters(back);
    }
    answer.trust();
  }

  /**
   * Takes what pays of an offer that was made for any revision. Call {@link #settle} afterwards.
   */
  public void take(List<String> labels, int[] offer) {
    int[] slots = labels.stream().mapToInt(problem::find).toArray();
    if (problem.rule.hasGroups() && problem.formulation.hasValues()) {
      take(slots, renamed(slots, offer));
    }
    take(slots, offer);
  }

  private void take(int[] slots, int[] offer) {
    var proposed = new LinkedHashMap<Integer, Integer>();
    for (int i = 0; i < slots.length; i++) {
      if (slots[i] != StandingProblem.NONE) {
        propose(slots[i], offer[i], proposed);
      }
    }
    takeClusters(proposed);
  }

  private void propose(int v, int value, Map<Integer, Integer> proposed) {
    if (value != answer.values[v] && problem.get(v).allows(value)) {
      proposed.put(v, value);
    }
  }

  /** Gives each offered group the number of the present one that it overlaps most. */
  private int[] renamed(int[] slots, int[] offer) {
    var overlaps = new HashMap<List<Integer>, Integer>();
    for (int i = 0; i < slots.length; i++) {
      if (slots[i] != StandingProblem.NONE) {
        overlaps.merge(List.of(offer[i], answer.values[slots[i]]), 1, Integer::sum);
      }
    }
    var names = new HashMap<Integer, Integer>();
    var taken = new HashSet<Integer>();
    overlaps.entrySet().stream()
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .map(Map.Entry::getKey)
        .forEach(
            match -> {
              if (!names.containsKey(match.get(0)) && taken.add(match.get(1))) {
                names.put(match.get(0), match.get(1));
              }
            });
    return Arrays.stream(offer)
        .map(
            group ->
                names.computeIfAbsent(
                    group,
                    unmatched -> {
                      int name = 1;
                      while (!taken.add(name)) {
                        name++;
                      }
                      return name;
                    }))
        .toArray();
  }

  /** Makes each cluster of the proposed moves that pays, and returns whether there was one. */
  private boolean takeClusters(Map<Integer, Integer> proposed) {
    var refused = new ArrayList<Integer>();
    boolean took = false;
    int refusedClusters = 0;
    for (List<Integer> cluster : clusters(proposed.keySet())) {
      if (attempt(cluster, proposed)) {
        took = true;
      } else {
        refused.addAll(cluster);
        refusedClusters++;
      }
    }
    // The colours in use and the size of a clique tie together clusters that share no term.
    return (!answer.counts.isEmpty() && refusedClusters > 1 && attempt(refused, proposed)) || took;
  }

  private boolean attempt(List<Integer> cluster, Map<Integer, Integer> proposed) {
    cluster.forEach(v -> answer.assign(v, Objects.requireNonNull(proposed.get(v))));
    boolean pays = answer.trial.pays(moveCost);
    if (pays) {
      answer.keep();
    } else {
      answer.undo();
    }
    return pays;
  }

  /** Groups variables that share a pair, a product or a row. */
  private Collection<List<Integer>> clusters(Set<Integer> variables) {
    var parents = new HashMap<Integer, Integer>();
    var firstIn = new HashMap<Object, Integer>();
    for (int v : variables) {
      for (int end = problem.pairs.first(v); end != Pairs.NONE; end = problem.pairs.next(end)) {
        int u = problem.pairs.neighbour(end);
        if (u < v && variables.contains(u)) {
          join(u, v, parents);
        }
      }
      for (Product product : problem.get(v).products) {
        join(
            firstIn.computeIfAbsent(product.row == null ? product : product.row, unused -> v),
            v,
            parents);
      }
    }
    var clusters = new LinkedHashMap<Integer, List<Integer>>();
    variables.forEach(
        v -> clusters.computeIfAbsent(root(v, parents), unused -> new ArrayList<>()).add(v));
    return clusters.values();
  }

  private static void join(int u, int v, Map<Integer, Integer> parents) {
    int one = root(u, parents);
    int other = root(v, parents);
    if (one != other) {
      parents.put(Math.max(one, other), Math.min(one, other));
    }
  }

  private static int root(int variable, Map<Integer, Integer> parents) {
    int v = variable;
    for (Integer parent = parents.get(v); parent != null; parent = parents.get(v)) {
      int grandparent = parents.getOrDefault(parent, parent);
      parents.put(v, grandparent);
      v = grandparent;
    }
    return v;
  }
}
