package org.neurosa.engine.formulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.neurosa.Domain;
import org.neurosa.InvalidInputException;
import org.neurosa.Option;
import org.neurosa.Problem;
import org.neurosa.Violation;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.PermutationNetwork;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.State;
import org.neurosa.engine.terms.Sum;

/** Quadratic assignment: each facility gets a location of its own. */
final class QapFormulation extends Formulation {
  @Override
  public Score score(Problem problem, double[] values) {
    var cost = new Sum(problem.offset());
    var taken = new BitSet();
    for (int i = 0; i < values.length; i++) {
      taken.set((int) values[i]);
      for (int j = 0; j < values.length; j++) {
        cost.add(problem.flow(i, j) * problem.distance((int) values[i] - 1, (int) values[j] - 1));
      }
    }
    return new Score(values.length - taken.cardinality(), cost.value());
  }

  @Override
  void forEachViolation(Problem problem, double[] values, Consumer<Violation> visitor) {
    int[] facilities = new int[values.length + 1];
    Arrays.stream(values).forEach(location -> facilities[(int) location]++);
    for (int location = 1; location < facilities.length; location++) {
      if (facilities[location] > 1) {
        visitor.accept(new Violation("location " + location, facilities[location] - 1));
      }
    }
  }

  @Override
  public void check(Problem problem) {
    super.check(problem);
    refuseMaximum(problem);
    if (problem.terms() > 0 || (!problem.hasMatrices() && problem.variables() > 0)) {
      throw new InvalidInputException(
          "qap needs two matrices, and has no other terms. Give it a file with "
              + Option.FORMAT.mention("qaplib")
              + ".");
    }
  }

  @Override
  public Encoding encode(Problem problem, Pins pins) {
    var taken = new BitSet();
    for (int location : pins.values()) {
      if (taken.get(location)) {
        throw new InvalidInputException(
            Option.FIXED.mention()
                + " puts two facilities at location "
                + location
                + ". Drop one of the pins.");
      }
      taken.set(location);
    }
    return new QapEncoding(problem, pins);
  }

  private record QapEncoding(Problem problem, Pins pins) implements WholeEncoding {
    @Override
    public List<Network> networks() {
      int n = problem.variables();
      double[][] flows = new double[n][n];
      double[][] distances = new double[n][n];
      for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
          flows[i][j] = problem.flow(i, j);
          distances[i][j] = problem.distance(i, j);
        }
      }
      int[] start = new int[n];
      repair(start);
      return List.of(
          PermutationNetwork.of(flows, distances, problem.offset(), pins.free(n), start));
    }

    /** A facility whose location is missing or taken gets the lowest that is left. */
    @Override
    public void repair(int[] state) {
      pins.applyTo(state);
      var taken = new BitSet();
      Arrays.stream(pins.values()).forEach(taken::set);
      var homeless = new ArrayList<Integer>();
      for (int facility : pins.free(state.length)) {
        if (state[facility] < 1 || taken.get(state[facility])) {
          homeless.add(facility);
        } else {
          taken.set(state[facility]);
        }
      }
      for (int facility : homeless) {
        state[facility] = taken.nextClearBit(1);
        taken.set(state[facility]);
      }
    }

    @Override
    public void forEachNeighbour(State centre, Predicate<Score> wanted, Predicate<State> visitor) {
      int[] state = centre.wholes();
      for (int i = 0; i < state.length; i++) {
        for (int j = 0; j < i; j++) {
          int[] near = state.clone();
          near[i] = state[j];
          near[j] = state[i];
          if (!visitor.test(State.of(near))) {
            return;
          }
        }
      }
    }
  }

  @Override
  public long couplings(Problem problem) {
    return (long) problem.variables() * problem.variables();
  }

  @Override
  public Domain domain(Problem problem, Domain declared) {
    return Domain.integer(1, problem.variables());
  }

  @Override
  public boolean hasLinearTerms() {
    return false;
  }

  @Override
  public String objectiveName() {
    return "cost";
  }
}
