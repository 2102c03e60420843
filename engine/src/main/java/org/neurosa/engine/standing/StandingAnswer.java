package org.neurosa.engine.standing;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.neurosa.Polynomial;
import org.neurosa.Sense;
import org.neurosa.engine.formulation.PairRule;
import org.neurosa.engine.network.Score;

/**
 * A value for each variable of a changing problem, with its exact score. A move is a trial: some
 * calls of {@link #assign}, and then {@link #keep} or {@link #undo}.
 */
final class StandingAnswer {
  final StandingProblem problem;
  final Table table;
  final Tally trial = new Tally();

  /** The variables and rows around which a move may have come to pay. */
  final SlotSet stirred = new SlotSet();

  final Set<StandingRow> stirredRows = new LinkedHashSet<>();

  /** The variables that changes have named, and no search has been centred on yet. */
  final SlotSet changed = new SlotSet();

  /** Holds both ends of each pair that is in conflict, among others. */
  final SlotSet suspects = new SlotSet();

  /** The worst first. */
  final Set<StandingRow> brokenRows =
      new TreeSet<>(
          Comparator.<StandingRow>comparingDouble(row -> -row.listedExcess)
              .thenComparingLong(row -> row.serial));

  /** How many variables have each value, for the kinds whose score or moves ask for that. */
  final Map<Integer, int[]> counts = new LinkedHashMap<>();

  /** The vertices of a clique, each of which concerns every vertex. */
  final Set<Integer> members = new LinkedHashSet<>();

  double[] values = new double[0];

  private final Tally total = new Tally();
  private final PairRule rule;
  private final double sign;

  /** The slots that the trial has assigned, and their former values. */
  private int[] trail = new int[16];

  private double[] former = new double[16];
  private int trailSize;
  private long trials;
  private long serials;

  /** Starts to follow a problem, from the values of a table. */
  StandingAnswer(StandingProblem problem, Table table) {
    this.problem = problem;
    this.table = table;
    rule = problem.rule;
    sign = problem.sense() == Sense.MAX ? -1 : 1;
    var follower = new Follower();
    follower.offset(problem.offset);
    problem
        .occupied()
        .forEach(
            v -> {
              follower.variable(v, 1);
              follower.linear(v, problem.get(v).linear, 1);
            });
    problem.pairs.forEach((u, v, weight) -> follower.pair(u, v, weight, 1));
    problem.products.forEach(product -> addTerm(product, 1, total));
    for (StandingRow row : problem.rows) {
      row.load.clear();
      row.size.clear();
      row.excess = 0;
      row.listedExcess = 0;
      row.products.forEach(product -> addTerm(product, 1, total));
      follower.row(row, 1);
    }
    changed.drain();
    problem.observer = follower;
  }

  Score score() {
    return new Score(total.violation.value(), total.cost.value());
  }

  boolean isFeasible() {
    return total.violation.value() == 0;
  }

  /** Takes it that no move pays, as in a state that was published for this very revision. */
  void clearStirred() {
    stirred.drain();
    for (var rows = stirredRows.iterator(); rows.hasNext(); rows.remove()) {
      rows.next();
    }
  }

  void assign(int v, double value) {
    if (trailSize == trail.length) {
      trail = Arrays.copyOf(trail, 2 * trailSize);
      former = Arrays.copyOf(former, 2 * trailSize);
    }
    double old = values[v];
    trail[trailSize] = v;
    former[trailSize++] = old;
    StandingProblem.Variable variable = problem.get(v);
    double anchor = table.anchor[v];
    int moves = Double.isNaN(anchor) ? 0 : (value == anchor ? 0 : 1) - (old == anchor ? 0 : 1);
    trial.moves += variable.isReal() ? 0 : moves;
    trial.realMoves += variable.isReal() ? moves : 0;
    trial.addCost(variable.linear, sign * value);
    trial.addCost(variable.linear, -sign * old);
    Pairs pairs = problem.pairs;
    long conflicts = 0;
    for (int end = pairs.first(v); end != Pairs.NONE; end = pairs.next(end)) {
      int u = pairs.neighbour(end);
      double after = u == v ? value : values[u];
      trial.addCost(pairs.weightAt(end), sign * rule.objective(value, after));
      trial.addCost(pairs.weightAt(end), -sign * rule.objective(old, values[u]));
      int more = rule.conflicts(value, after) - rule.conflicts(old, values[u]);
      conflicts += more;
      note(rule == PairRule.COMPLETE ? 0 : more);
    }
    trial.violation.add((double) conflicts);
    long joined = replace(v, value);
    note(rule == PairRule.COMPLETE ? conflicts + joined : 0);
  }

  private void note(long moreConflicts) {
    trial.broke += moreConflicts > 0 ? 1 : 0;
    trial.mended += moreConflicts < 0 ? 1 : 0;
  }

  /** Sets a value, follows with counts and loads, and returns the conflicts that counts add. */
  private long replace(int v, double value) {
    Set<Product> products = problem.get(v).products;
    long conflicts = count(v, -1, trial);
    for (Product product : products) {
      addTerm(product, -1, trial);
    }
    values[v] = value + 0.0;
    conflicts += count(v, 1, trial);
    for (Product product : products) {
      addTerm(product, 1, trial);
    }
    for (Product product : products) {
      if (product.row != null) {
        judgeInTrial(product.row);
      }
    }
    return conflicts;
  }

  private void judgeInTrial(StandingRow row) {
    int before = row.isBroken() ? 1 : 0;
    if (row.trial != trials) {
      row.trial = trials;
      row.wasBroken = row.isBroken();
      trial.stillBroken += before;
    }
    setExcess(row, row.excessOfLoad(), trial);
    int more = (row.isBroken() ? 1 : 0) - before;
    trial.broke += row.wasBroken ? 0 : more;
    trial.mended -= row.wasBroken ? more : 0;
    trial.stillBroken += row.wasBroken ? more : 0;
  }

  /** Ends a trial, and stirs what its moves may have unsettled. */
  void keep() {
    trial.addTo(total);
    for (; trailSize > 0; trailSize--) {
      int v = trail[trailSize - 1];
      table.mayDiffer(v);
      stirred.add(v);
      suspects.add(v);
      for (int end = problem.pairs.first(v); end != Pairs.NONE; end = problem.pairs.next(end)) {
        stirred.add(problem.pairs.neighbour(end));
      }
      problem.get(v).products.forEach(this::stir);
    }
    trial.clear();
    trials++;
  }

  void undo() {
    for (; trailSize > 0; trailSize--) {
      replace(trail[trailSize - 1], former[trailSize - 1]);
    }
    trial.clear();
    trials++;
  }

  private void stir(Product product) {
    for (int factor : product.factors) {
      stirred.add(Polynomial.variable(factor));
    }
    if (product.row != null) {
      stir(product.row);
    }
  }

  private void stir(StandingRow row) {
    stirredRows.add(row);
    double excess = row.isBroken() ? row.excess : 0;
    if (excess != row.listedExcess) {
      brokenRows.remove(row);
      row.listedExcess = excess;
      row.serial = serials++;
      if (excess > 0) {
        brokenRows.add(row);
      }
    }
  }

  private long count(int v, int times, Tally tally) {
    if (rule == PairRule.COMPLETE && values[v] == 1) {
      if (times > 0) {
        members.add(v);
      } else {
        members.remove(v);
      }
    } else if (!rule.hasGroups() || !problem.formulation.hasValues()) {
      return 0;
    }
    int value = (int) values[v];
    int[] count = counts.computeIfAbsent(value, unused -> new int[1]);
    int others = times > 0 ? count[0]++ : --count[0];
    if (count[0] == 0) {
      counts.remove(value);
    }
    long conflicts = times * rule.conflictsOfJoining(value, others);
    tally.addCost(rule.objectiveOfJoining(others), sign * times);
    tally.violation.add((double) conflicts);
    return conflicts;
  }

  private void addTerm(Product product, int times, Tally tally) {
    double value = product.of(values);
    if (product.row == null) {
      tally.addCost(product.coefficient, sign * times * value);
    } else if (value != 0) {
      product.row.load.addProduct(product.coefficient, times * value);
      product.row.size.add(times * Math.abs(product.coefficient * value));
    }
  }

  /** Replaces a row's excess, in the row and in a score. */
  private void setExcess(StandingRow row, double excess, Tally tally) {
    if (excess == row.excess) {
      return;
    } else if (row.kind == StandingRow.Kind.HARD) {
      tally.violation.add(-row.excess);
      tally.violation.add(excess);
    } else {
      // A soft row always costs, while a soft clause adds to the objective in either sense.
      double sense = row.kind == StandingRow.Kind.SOFT ? 1 : sign;
      tally.addCost(row.weight, -sense * row.excess);
      tally.addCost(row.weight, sense * excess);
    }
    row.excess = excess;
  }

  /** Keeps the score true while the problem changes. It moves only what a pin or a bound forces. */
  private final class Follower implements StandingProblem.Observer {
    private void touch(int v) {
      stirred.add(v);
      changed.add(v);
      suspects.add(v);
    }

    @Override
    public void offset(double more) {
      total.addCost(more, sign);
    }

    @Override
    public void variable(int v, int times) {
      if (times > 0) {
        table.admit(v);
        values = v < values.length ? values : Arrays.copyOf(values, table.published.length);
        values[v] = table.standing(v);
        touch(v);
      } else {
        table.dismiss(v);
      }
      count(v, times, total);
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
      addTerm(product, times, total);
      for (int factor : product.factors) {
        touch(Polynomial.variable(factor));
      }
      if (product.row != null) {
        row(product.row, 1);
      }
    }

    @Override
    public void row(StandingRow row, int times) {
      setExcess(row, times > 0 ? row.excessOfLoad() : 0, total);
      stir(row);
      if (times < 0) {
        stirredRows.remove(row);
      } else if (!row.products.isEmpty()) {
        row.products.iterator().next().variables().forEach(changed::add);
      }
    }

    /** Also lets a variable go back to its published value where its limits allow that again. */
    @Override
    public void limits(int v) {
      touch(v);
      if (values[v] != table.standing(v)) {
        assign(v, table.standing(v));
        keep();
      }
    }
  }
}
