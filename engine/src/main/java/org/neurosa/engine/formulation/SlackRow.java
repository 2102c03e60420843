package org.neurosa.engine.formulation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import org.neurosa.Problem;

/**
 * A row with variables that stand nowhere else. Whatever load the other variables put on it, these
 * take the cheapest values that make it hold, so their cost is a convex function of that load.
 */
final class SlackRow {
  /** Two prices that differ by this share may be equal but for rounding, as 0.3 / 3 and 0.1 are. */
  private static final double ROUNDING = 1e-9;

  final int row;

  /** In the order of their prices. */
  private final List<Slack> slacks = new ArrayList<>();

  /** The price at which the first unit of load is offset. */
  private final double price;

  /**
   * What one slack gains for each unit by which it makes up for another, where both can go on
   * without end.
   */
  private final double endlessGain;

  private final double largestEndlessPrice;

  /**
   * A variable's part of the row, which is {@code factor} times its value.
   *
   * @param variable −1 for the room between the row's own bounds
   * @param price the cost of a unit of that part
   */
  private record Slack(int variable, double factor, double least, double most, double price) {}

  /** Receives {@code weight · max(0, side · (load − knee))}. An infinite weight is a hard bound. */
  interface Hinges {
    void accept(int side, double knee, double weight);
  }

  SlackRow(LinearParts parts, Bounds bounds, int row, IntPredicate isSlack) {
    this.row = row;
    slacks.add(new Slack(-1, -1, -parts.row(row).upper(), -parts.row(row).lower(), 0));
    for (int k = parts.rows.first[row]; k < parts.rows.first[row + 1]; k++) {
      int v = parts.rows.index[k];
      double factor = parts.rows.value[k];
      if (isSlack.test(v)) {
        slacks.add(
            new Slack(
                v,
                factor,
                bounds.lowest(factor, v),
                -bounds.lowest(-factor, v),
                parts.cost[v] / factor + 0.0));
      }
    }
    slacks.sort(Comparator.comparingDouble(Slack::price));
    // The price must be no lower than that of a part which can fall without end, and no higher than
    // that of one which can rise so.
    double lowest = Double.NEGATIVE_INFINITY;
    double highest = Double.POSITIVE_INFINITY;
    for (Slack slack : slacks) {
      lowest = slack.least == Double.NEGATIVE_INFINITY ? Math.max(lowest, slack.price) : lowest;
      highest = slack.most == Double.POSITIVE_INFINITY ? Math.min(highest, slack.price) : highest;
    }
    endlessGain = lowest - highest;
    largestEndlessPrice = Math.max(Math.abs(lowest), Math.abs(highest));
    price = Math.max(lowest, Math.min(highest, 0));
  }

  /**
   * Returns whether the slacks have cheapest values. If not, only {@link #isUnbounded} may be
   * asked.
   */
  boolean hasOptimum() {
    return endlessGain <= 0;
  }

  /**
   * Returns whether one slack can make up for another without end, at a gain that is no rounding.
   */
  boolean isUnbounded() {
    return endlessGain > ROUNDING * largestEndlessPrice;
  }

  /** Returns a slack's part before any load is offset: the cheapest, at the row's price. */
  private double resting(Slack slack) {
    if (slack.price == price) {
      return Math.max(slack.least, Math.min(slack.most, 0));
    }
    return slack.price < price ? slack.most : slack.least;
  }

  /** Returns the linear part of the cost, for each unit of load. */
  double costOfLoad() {
    return -price;
  }

  /** Returns the constant part of the cost. */
  double offset() {
    return slacks.stream().mapToDouble(slack -> (slack.price - price) * resting(slack)).sum();
  }

  /** Lists the rest of the cost, and the bounds of the load. */
  void forEachHinge(Hinges hinges) {
    for (int side = -1; side <= 1; side += 2) {
      double knee = -slacks.stream().mapToDouble(this::resting).sum();
      double slope = price;
      for (int i = 0; i < slacks.size() && Double.isFinite(knee); i++) {
        Slack slack = inTurn(i, side);
        if (room(slack, side) > 0) {
          if (slack.price != slope) {
            hinges.accept(side, knee, Math.abs(slack.price - slope));
          }
          slope = slack.price;
          knee += side * room(slack, side);
        }
      }
      if (Double.isFinite(knee)) {
        hinges.accept(side, knee, Double.POSITIVE_INFINITY);
      }
    }
  }

  /**
   * A high load is offset by lowering the dearest part first, a low one by raising the cheapest.
   */
  private Slack inTurn(int turn, int side) {
    return slacks.get(side > 0 ? slacks.size() - 1 - turn : turn);
  }

  private double room(Slack slack, int side) {
    return side > 0 ? resting(slack) - slack.least : slack.most - resting(slack);
  }

  /** Sets the slacks, which must be 0 in {@code values}. */
  void complete(Problem problem, Bounds bounds, double[] values) {
    double rest = Rows.load(problem.rows().get(row), values);
    for (Slack slack : slacks) {
      rest += resting(slack);
    }
    int side = rest > 0 ? 1 : -1;
    for (int i = 0; i < slacks.size(); i++) {
      Slack slack = inTurn(i, side);
      double step = side * Math.min(side * rest, room(slack, side));
      rest -= step;
      int v = slack.variable;
      if (v >= 0) {
        double value = (resting(slack) - step) / slack.factor + 0.0;
        values[v] = Math.max(bounds.lower[v], Math.min(bounds.upper[v], value));
      }
    }
  }
}
