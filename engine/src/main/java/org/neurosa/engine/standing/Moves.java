package org.neurosa.engine.standing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import org.neurosa.Domain;
import org.neurosa.engine.network.State;

/**
 * Decides what moves in an answer. A variable leaves the anchor only with a cluster that lowers the
 * violation, or that gains more than {@code moveCost} for each of its variables. Moves that do not
 * reach a feasible answer stay only where they make a broken constraint hold and break none.
 */
final class Moves {
  private static final int MOST_RETREATS = 8;

  private final StandingAnswer answer;
  private final StandingProblem problem;
  private final Table table;
  private final double moveCost;

  Moves(StandingAnswer answer, double moveCost) {
    this.answer = answer;
    this.problem = answer.problem;
    this.table = answer.table;
    this.moveCost = moveCost;
  }

  /** Mends and descends around all that has happened, and takes back what may not stay. */
  void settle() {

    var descent = new Descent(answer, moveCost, false);
    descent.placeNew();
    new EjectionChains(answer, moveCost).mend();
    descent.descend();
    if (answer.isFeasible()) {
      for (int left = MOST_RETREATS; left > 0; left--) {
        if (!takeClusters(anchored(), this::pays)) {
          break;
        }
      }
    } else if (!table.isBlank()) {
      keepOnlyRepairs();
    }
    answer.clearStirred();
  }

  private boolean pays(Tally trial) {
    return trial.pays(moveCost);
  }

  /** Returns the moves that lead back to the anchor. */
  private Map<Integer, Double> anchored() {
    var back = new LinkedHashMap<Integer, Double>();
    for (int v : table.unanchored.toArray()) {
      if (problem.has(v)) {
        propose(v, table.anchor[v], back);
      }
    }
    return back;
  }

  /** Goes back to the published values, and repeats only the moves that are whole repairs. */
  private void keepOnlyRepairs() {
    var tried = new LinkedHashMap<Integer, Double>();
    for (int v : table.unpublished.toArray()) {
      if (problem.has(v) && answer.values[v] != table.standing(v)) {
        tried.put(v, answer.values[v]);
        answer.assign(v, table.standing(v));
      }
    }
    answer.keep();
    takeClusters(tried, trial -> trial.mended > 0 && trial.broke == 0 && trial.stillBroken == 0);
    // A repair that a PE found may bring along moves that it does not need.
    for (int left = MOST_RETREATS; left > 0; left--) {
      var back = new LinkedHashMap<Integer, Double>();
      tried.keySet().forEach(v -> propose(v, table.standing(v), back));
      if (!takeClusters(back, trial -> trial.broke == 0 && trial.violation.value() <= 0)) {
        break;
      }
    }
    new Descent(answer, moveCost, true).descend();
  }

  /**
   * Takes what pays of an offer that was made for any revision. Call {@link #settle} afterwards.
   */
  void take(List<String> labels, State state) {
    double[] offer = state.numbers();
    int[] slots = labels.stream().mapToInt(problem::find).toArray();
    if (problem.rule.hasGroups() && problem.formulation.hasValues()) {
      take(slots, renamed(slots, offer));
    }
    take(slots, offer);
  }

  private void take(int[] slots, double[] offer) {
    var proposed = new LinkedHashMap<Integer, Double>();
    for (int i = 0; i < slots.length; i++) {
      if (slots[i] != StandingProblem.NONE) {
        Domain domain = problem.get(slots[i]).domain;
        propose(
            slots[i],
            domain.equals(Domain.SPIN) ? Changes.meant(domain, offer[i]) : offer[i],
            proposed);
      }
    }
    takeClusters(proposed, this::pays);
  }

  private void propose(int v, double value, Map<Integer, Double> proposed) {
    if (value != answer.values[v] && problem.get(v).allows(value)) {
      proposed.put(v, value);
    }
  }

  /** Gives each offered group the number of the present one that it overlaps most. */
  private double[] renamed(int[] slots, double[] offer) {
    var overlaps = new HashMap<List<Double>, Integer>();
    for (int i = 0; i < slots.length; i++) {
      if (slots[i] != StandingProblem.NONE) {
        overlaps.merge(List.of(offer[i], answer.values[slots[i]]), 1, Integer::sum);
      }
    }
    var names = new HashMap<Double, Double>();
    var taken = new HashSet<Double>();
    overlaps.entrySet().stream()
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .map(Map.Entry::getKey)
        .forEach(
            match -> {
              if (!names.containsKey(match.get(0)) && taken.add(match.get(1))) {
                names.put(match.get(0), match.get(1));
              }
            });
    var unused =
        DoubleStream.iterate(1, name -> name + 1).filter(name -> !taken.contains(name)).iterator();
    return Arrays.stream(offer)
        .map(group -> names.computeIfAbsent(group, unmatched -> unused.next()))
        .toArray();
  }

  /** Makes each cluster of the proposed moves that is wanted, and returns whether there was one. */
  private boolean takeClusters(Map<Integer, Double> proposed, Predicate<Tally> wanted) {
    var refused = new LinkedHashSet<Integer>();
    int refusedClusters = 0;
    for (List<Integer> cluster : clusters(proposed.keySet(), row -> true)) {
      if (!attempt(cluster, proposed, wanted)) {
        refused.addAll(cluster);
        refusedClusters++;
      }
    }
    boolean took = refused.size() < proposed.size();
    if (!answer.counts.isEmpty()) {
      // The colours in use and the size of a clique tie together clusters that share no term.
      return (refusedClusters > 1 && attempt(refused, proposed, wanted)) || took;
    } else if (!problem.rows.isEmpty()) {
      // Capacities tie all of an assignment into one cluster, although most moves stand alone.
      for (List<Integer> cluster : clusters(refused, StandingRow::isEquation)) {
        took |= attempt(cluster, proposed, wanted);
      }
    }
    return took;
  }

  private boolean attempt(
      Collection<Integer> cluster, Map<Integer, Double> proposed, Predicate<Tally> wanted) {
    cluster.forEach(v -> answer.assign(v, Objects.requireNonNull(proposed.get(v))));
    boolean kept = wanted.test(answer.trial);
    if (kept) {
      answer.keep();
    } else {
      answer.undo();
    }
    return kept;
  }

  /** Groups variables that share a pair, a product, or a row that {@code ties}. */
  private Collection<List<Integer>> clusters(Set<Integer> variables, Predicate<StandingRow> ties) {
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
        if (product.row == null || ties.test(product.row)) {
          join(
              firstIn.computeIfAbsent(product.row == null ? product : product.row, unused -> v),
              v,
              parents);
        }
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
