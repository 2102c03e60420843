package org.neurosa.engine.run;

import java.util.ArrayList;
import java.util.List;
import org.neurosa.ProblemKind;
import org.neurosa.Solution;
import org.neurosa.engine.model.Encoding;
import org.neurosa.engine.model.IsingModel;
import org.neurosa.engine.model.Spins;
import org.neurosa.engine.model.TopStates;
import org.neurosa.engine.state.StateReader;
import org.neurosa.engine.state.StateWriter;

/** The best distinct feasible solutions of a run, for {@code --top}. */
public final class SolutionPool {
  /** Bounds the neurons and synapses visited in the search around the pooled solutions. */
  private static final long SEARCH_BUDGET = 100_000_000;

  /** Spare places, so that the search can pass through solutions that will not be listed. */
  private static final int STEPPING_STONES = 24;

  private final Encoding encoding;
  private final int capacity;
  private final TopStates states;

  SolutionPool(Encoding encoding, int capacity) {
    this.encoding = encoding;
    this.capacity = capacity;
    boolean cut = encoding.problem().kind() == ProblemKind.MAXCUT;
    states = new TopStates(capacity == 0 ? 0 : capacity + STEPPING_STONES, cut);
  }

  /** Keeps a repaired copy of a state, if it is among the best. */
  public void offer(byte[] spins) {
    if (capacity > 0) {
      byte[] feasible = spins.clone();
      encoding.repair(feasible);
      states.offer(feasible, encoding.model().energy(feasible));
    }
  }

  /** Lists the solutions, starting with the run's best. */
  List<Solution> solutions(byte[] best) {
    if (capacity == 0) {
      return List.of();
    }
    offer(best);
    searchAround();
    var solutions = new ArrayList<>(List.of(solution(best)));
    for (byte[] spins : states.states()) {
      if (solutions.size() < capacity && !states.same(spins, best)) {
        solutions.add(solution(spins));
      }
    }
    var sense = encoding.problem().sense();
    // A neighbour may beat a best state that is no local optimum; the result's own stays first.
    double objective = solutions.get(0).objective();
    solutions.removeIf(s -> sense.prefers(s.objective(), objective));
    solutions.sort(
        (a, b) ->
            sense.prefers(a.objective(), b.objective())
                ? -1
                : sense.prefers(b.objective(), a.objective()) ? 1 : 0);
    return solutions;
  }

  /** Anneals end in local optima, but the next best solution is often one flip from the best. */
  private void searchAround() {
    IsingModel model = encoding.model();
    var searched = new ArrayList<byte[]>();
    long cost = model.neurons() + (long) model.target.length + 1;
    for (long budget = SEARCH_BUDGET; budget > 0; budget -= cost) {
      byte[] centre =
          states.states().stream().filter(s -> !searched.contains(s)).findFirst().orElse(null);
      if (centre == null) {
        return;
      }
      searched.add(centre);
      double energy = model.energy(centre);
      for (int p = 0; p < centre.length && budget > 0; p++) {
        if (states.admits(energy - 2 * centre[p] * model.localField(p, centre))) {
          offer(neighbour(centre, p));
          budget -= cost;
        }
      }
    }
  }

  /** Flips a neuron. A vertex that joins a set pushes out those in its way. */
  private byte[] neighbour(byte[] centre, int p) {
    byte[] near = centre.clone();
    Spins.flip(near, p);
    IsingModel model = encoding.model();
    if (encoding.problem().kind().isSet() && near[p] > 0) {
      for (int k = model.first[p]; k < model.first[p + 1]; k++) {
        near[model.target[k]] = -1;
      }
    }
    return near;
  }

  private Solution solution(byte[] spins) {
    String assignment = Spins.toAssignment(spins);
    return new Solution(encoding.problem().objective(assignment), assignment);
  }

  void save(StateWriter out) {
    states.save(out);
  }

  void load(StateReader in) {
    states.load(in);
  }
}
