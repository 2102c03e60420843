package org.neurosa.engine.strategy.chain;

import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.State;
import org.neurosa.engine.network.TopStates;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.storage.Stateful;

/** The best state that a chain has passed in an epoch. Keeping one costs only what has moved. */
public final class Incumbent implements Stateful {
  /** A running sum drifts, so a cost must fall by this share to count as lower. */
  private static final double DRIFT = 1e-13;

  /**
   * Listing a state costs its length. Each move earns this much, and a few states' worth is saved
   * up.
   */
  private static final int LISTING_PER_MOVE = 256;

  private static final int LISTINGS_SAVED_UP = 64;

  private final int[] values;
  private final IndexSet moved;
  private final TopStates top;
  private boolean allMoved = true;
  private double violation = Double.POSITIVE_INFINITY;
  private double cost = Double.POSITIVE_INFINITY;
  private double temperature;
  private double foundAt;
  private double climbedAt;
  private double lastCost;
  private boolean improved;
  private long listingCredit;

  Incumbent(int neurons, int top) {
    values = new int[neurons];
    moved = new IndexSet(neurons);
    this.top = new TopStates(top);
  }

  public void moved(int neuron) {
    moved.add(neuron);
  }

  public void movedAll() {
    allMoved = true;
    lastCost = Double.POSITIVE_INFINITY;
  }

  /** Notes the state that the chain is in. All that moved on the way must have been reported. */
  public void reached(double newViolation, double newCost, int[] state) {
    if (newViolation < violation
        || (newViolation == violation && newCost < cost - DRIFT * Math.abs(newCost))) {
      keep(newViolation, newCost, state);
    }
    climbedAt = newCost > lastCost + DRIFT * Math.abs(newCost) ? temperature : climbedAt;
    lastCost = newCost;
    if (top.isWanted() && newViolation == 0) {
      listingCredit =
          Math.min(listingCredit + LISTING_PER_MOVE, (long) LISTINGS_SAVED_UP * values.length);
      Score score = Score.feasible(newCost);
      if (listingCredit >= 0 && top.admits(score)) {
        top.offer(State.of(state), score);
        listingCredit -= values.length;
      }
    }
  }

  private void keep(double newViolation, double newCost, int[] state) {
    violation = newViolation;
    cost = newCost;
    foundAt = temperature;
    improved = true;
    if (allMoved) {
      System.arraycopy(state, 0, values, 0, values.length);
    }
    for (int i = 0; i < moved.size(); i++) {
      values[moved.get(i)] = state[moved.get(i)];
    }
    moved.clear();
    allMoved = false;
  }

  /** Returns the state itself, which is only to be read. */
  public int[] values() {
    return values;
  }

  /** Returns the chain's own reckoning, which may have drifted. */
  public Score score() {
    return new Score(violation, cost);
  }

  /**
   * Returns the temperature at which the state was found, or at which the cost last rose if that is
   * higher.
   */
  public double frozenAt() {
    return Math.max(foundAt, climbedAt);
  }

  /** Returns the best distinct feasible states of all epochs, if the user wants any. */
  public TopStates top() {
    return top;
  }

  /** Returns whether a better state was kept since the last call. */
  public boolean takeImproved() {
    boolean was = improved;
    improved = false;
    return was;
  }

  void setTemperature(double now) {
    temperature = now;
  }

  void forget() {
    violation = Double.POSITIVE_INFINITY;
    cost = Double.POSITIVE_INFINITY;
    climbedAt = 0;
  }

  @Override
  public void save(StateWriter out) {
    top.save(
        out.putState(values)
            .putDouble(violation)
            .putDouble(cost)
            .putDouble(foundAt)
            .putDouble(climbedAt)
            .putDouble(temperature)
            .putLong(listingCredit));
  }

  @Override
  public void load(StateReader in) {
    System.arraycopy(in.getState(), 0, values, 0, values.length);
    violation = in.getDouble();
    cost = in.getDouble();
    foundAt = in.getDouble();
    climbedAt = in.getDouble();
    temperature = in.getDouble();
    listingCredit = in.getLong();
    top.load(in);
  }
}
