package org.neurosa.engine.standing;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neurosa.Polynomial;
import org.neurosa.Revision;
import org.neurosa.Sense;
import org.neurosa.engine.formulation.PairRule;
import org.neurosa.engine.network.Score;

/**
 * A value for each variable of a changing problem, with its exact score and what was last
 * published. A move is a trial: some calls of {@link #assign}, and then {@link #keep} or {@link
 * #undo}.
 */
public final class StandingAnswer {
  /** Stands for the published value of a variable that has none. */
  static final int NEW = Integer.MIN_VALUE;

  final StandingProblem problem;
  final Tally trial = new Tally();

  /** The variables and rows around which a move may have come to pay. */
  final SlotSet stirred = new SlotSet();

  final Set<StandingRow> stirredRows = new LinkedHashSet<>();

  /** The variables that may differ from their published values. */
  final SlotSet unpublished = new SlotSet();

  /** The variables that changes have named, and no search has been centred on yet. */
  final SlotSet changed = new SlotSet();

  /** How many variables have each value, for the kinds whose score or moves ask for that. */
  final Map<Integer, int[]> counts = new HashMap<>();

  /** The vertices of a clique, each of which concerns every vertex. */
  final Set<Integer> members = new LinkedHashSet<>();

  int[] values = new int[0];
  int[] published = new int[0];

  private final Tally total = new Tally();
  private final PairRule rule;
  private final double sign;

  /** The published values of the variables that have gone since. */
  private final Map<String, Integer> gone = new LinkedHashMap<>();

  /** The slots and former values of the trial, in turn. */
  private int[] trail = new int[16];

  private int trailSize;

  /**
   * Starts to follow a problem.
   *
   * @param table the values that were last published, for any revision
   * @param start values for variables that are not in that table
   */
  public StandingAnswer(
      StandingProblem problem, Map<String, Integer> table, Map<String, Integer> start) {
    this.problem = problem;
    rule = problem.rule;
    sign = problem.sense() == Sense.MAX ? -1 : 1;
    gone.putAll(table);
    var follower = new Follower();
    total.addCost(problem.shape.offset(), sign);
    StandingProblems.slots(problem)
        .forEach(
            v -> {
              follower.admit(v, start.get(problem.get(v).label));
              follower.linear(v, problem.get(v).linear, 1);
            });
    problem.pairs.forEach((u, v, weight) -> follower.pair(u, v, weight, 1));
    problem.unnamedProducts.forEach(product -> follower.product(product, 1));
    problem.rows.values().forEach(row -> follower.row(row, 1));
    changed.drain();
    problem.observer = follower;
  }

  public Score score() {
    return new Score(total.violation.value(), total.cost.value());
  }

  /** Returns the values in the order of the slots. */
  public double[] values() {
    return StandingProblems.slots(problem).mapToDouble(v -> values[v]).toArray();
  }

  /** Returns the values by label. */
  public Map<String, Integer> table() {
    var table = new HashMap<String, Integer>();
    StandingProblems.slots(problem).forEach(v -> table.put(problem.get(v).label, values[v]));
    return table;
  }

  /** Returns whether there is a row to publish. */
  public boolean hasNews() {
    return !gone.isEmpty()
        || Arrays.stream(unpublished.toArray())
            .anyMatch(v -> problem.has(v) && values[v] != published[v]);
  }

  /** Takes the values as published, and returns how they differ from the last. */
  public Revision publish(long revision, boolean resting) {
    var rows = new LinkedHashMap<String, Integer>();
    int moved = 0;
    for (int v : unpublished.drain()) {
      if (problem.has(v) && values[v] != published[v]) {
        moved += published[v] == NEW ? 0 : 1;
        published[v] = values[v];
        rows.put(problem.get(v).label, values[v]);
      }
    }
    var removed = List.copyOf(gone.keySet());
    // Unlike clear(), this takes no longer for the map's having once been large.
    removed.forEach(gone::remove);
    Score score = score();
    return new Revision(
        revision,
        score.objective(problem.sense()),
        score.isFeasible(),
        problem.variables(),
        moved,
        resting,
        rows,
        removed);
  }

  /** Takes it that no move pays, as in a state that was published for this very revision. */
  public void trust() {
    stirred.drain();
    stirredRows.clear();
  }

  void assign(int v, int value) {
    trail = trailSize == trail.length ? Arrays.copyOf(trail, 2 * trailSize) : trail;
    trail[trailSize++] = v;
    trail[trailSize++] = values[v];
    int old = values[v];
    StandingProblem.Variable variable = problem.get(v);
    trial.moves +=
        published[v] == NEW ? 0 : (value == published[v] ? 0 : 1) - (old == published[v] ? 0 : 1);
    trial.addCost(variable.linear, sign * ((double) value - old));
    Pairs pairs = problem.pairs;
    long conflicts = 0;
    for (int end = pairs.first(v); end != Pairs.NONE; end = pairs.next(end)) {
      int u = pairs.neighbour(end);
      int after = u == v ? value : values[u];
      trial.addCost(pairs.weightAt(end), sign * rule.objective(value, after));
      trial.addCost(pairs.weightAt(end), -sign * rule.objective(old, values[u]));
      conflicts += rule.conflicts(value, after) - rule.conflicts(old, values[u]);
    }
    trial.violation.add((double) conflicts);
    replace(v, value);
  }

  /** Sets a value, and follows with all that has a state of its own: counts and loads. */
  private void replace(int v, int value) {
    Set<Product> products = problem.get(v).products;
    count(v, -1, trial);
    for (Product product : products) {
      post(product, -1, trial);
    }
    values[v] = value;
    count(v, 1, trial);
    for (Product product : products) {
      post(product, 1, trial);
      judge(product.constraint(), trial);
    }
  }

  /** Ends a trial, and stirs what its moves may have unsettled. */
  void keep() {
    trial.addTo(total);
    trial.clear();
    for (; trailSize > 0; trailSize -= 2) {
      int v = trail[trailSize - 2];
      unpublished.add(v);
      stirred.add(v);
      for (int end = problem.pairs.first(v); end != Pairs.NONE; end = problem.pairs.next(end)) {
        stirred.add(problem.pairs.neighbour(end));
      }
      problem.get(v).products.forEach(this::stir);
    }
  }

  void undo() {
    for (; trailSize > 0; trailSize -= 2) {
      replace(trail[trailSize - 2], trail[trailSize - 1]);
    }
    trial.clear();
  }

  private void stir(Product product) {
    for (int factor : product.factors) {
      stirred.add(Polynomial.variable(factor));
    }
    StandingRow row = product.constraint();
    if (row != null) {
      stirredRows.add(row);
    }
  }

  private void count(int v, int times, Tally tally) {
    if (rule == PairRule.COMPLETE && values[v] == 1) {
      if (times > 0) {
        members.add(v);
      } else {
        members.remove(v);
      }
    } else if (!rule.hasGroups() || !problem.formulation.hasValues()) {
      return;
    }
    int[] count = counts.computeIfAbsent(values[v], unused -> new int[1]);
    int others = times > 0 ? count[0]++ : --count[0];
    if (count[0] == 0) {
      counts.remove(values[v]);
    }
    tally.addCost(rule.objectiveOfJoining(others), sign * times);
    tally.violation.add((double) (times * rule.conflictsOfJoining(values[v], others)));
  }

  private void post(Product product, int times, Tally tally) {
    StandingRow row = product.constraint();
    if (row == null) {
      tally.addCost(product.coefficient, sign * times * product.of(values));
    } else {
      row.load.addProduct(product.coefficient, times * product.of(values));
    }
  }

  private static void judge(@Nullable StandingRow row, Tally tally) {
    if (row != null) {
      tally.violation.add(-row.violation);
      row.violation = row.violationOfLoad();
      tally.violation.add(row.violation);
    }
  }

  /** Keeps the score true while the problem changes. It moves only what a pin or a bound forces. */
  private final class Follower implements StandingProblem.Observer {
    void admit(int v, @Nullable Integer start) {
      if (v >= values.length) {
        values = Arrays.copyOf(values, Math.max(problem.slots(), v + v / 2) + 4);
        published = Arrays.copyOf(published, values.length);
      }
      Integer known = gone.remove(problem.get(v).label);
      published[v] = known == null ? NEW : known;
      values[v] = nearest(v, known != null ? known : Objects.requireNonNullElse(start, 0));
      count(v, 1, total);
      unpublished.add(v);
      touch(v);
    }

    private int nearest(int v, int wanted) {
      StandingProblem.Variable variable = problem.get(v);
      if (variable.pin != null) {
        return variable.pin;
      }
      return variable.allows(wanted)
          ? wanted
          : (int)
              (wanted > variable.domain.upper()
                  ? variable.domain.upper()
                  : variable.domain.lower());
    }

    private void touch(int v) {
      stirred.add(v);
      changed.add(v);
    }

    @Override
    public void variable(int v, int times) {
      if (times > 0) {
        admit(v, null);
        return;
      }
      count(v, -1, total);
      if (published[v] != NEW) {
        gone.put(problem.get(v).label, published[v]);
      }
    }

    @Override
    public void linear(int v, double weight, int times) {
      total.addCost(weight, sign * times * values[v]);
      touch(v);
    }

    @Override
    public void pair(int u, int v, double weight, int times) {
      total.addCost(weight, sign * times * rule.objective(values[u], values[v]));
      total.violation.add(times * rule.conflicts(values[u], values[v]));
      touch(u);
      touch(v);
    }

    @Override
    public void product(Product product, int times) {
      post(product, times, total);
      judge(product.constraint(), total);
      stir(product);
    }

    @Override
    public void row(StandingRow row, int times) {
      total.violation.add(-row.violation);
      row.violation = 0;
      row.load.clear();
      for (Product product : row.products) {
        post(product, times, total);
        Arrays.stream(product.factors).map(Polynomial::variable).forEach(this::touch);
      }
      if (times > 0 && !row.soft) {
        judge(row, total);
      } else {
        stirredRows.remove(row);
      }
    }

    @Override
    public void limits(int v) {
      touch(v);
      if (!problem.get(v).allows(values[v])) {
        assign(v, nearest(v, values[v]));
        keep();
      }
    }
  }
}
