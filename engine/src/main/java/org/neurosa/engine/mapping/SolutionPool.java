package org.neurosa.engine.mapping;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import org.neurosa.engine.formulation.Encoding;
import org.neurosa.engine.formulation.Formulation;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.State;
import org.neurosa.engine.network.TopStates;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.storage.Stateful;

/** The best distinct feasible solutions of a run. */
public final class SolutionPool implements Stateful {
  /** Bounds the neurons and synapses visited in the search around the pooled solutions. */
  private static final long SEARCH_BUDGET = 100_000_000;

  /** Spare places, so that the search can pass through solutions that will not be listed. */
  private static final int SPARE_PLACES = 24;

  private final Encoding encoding;
  private final int capacity;
  private final TopStates states;

  SolutionPool(Encoding encoding, int capacity) {
    this.encoding = encoding;
    this.capacity = capacity;
    states =
        new TopStates(
            capacity == 0 ? 0 : capacity + SPARE_PLACES,
            encoding.searchedAs().formulation()::canonical);
  }

  /** Keeps a repaired copy of a state, if it is feasible and among the best. */
  public void offer(State state) {
    if (capacity > 0) {
      State repaired = encoding.repaired(state);
      Score score = encoding.score(repaired);
      if (score.isFeasible()) {
        states.offer(repaired, score);
      }
    }
  }

  /** Lists the solutions from the run's best downwards, or none if even that is not feasible. */
  public List<State> solutions(State best) {
    Score bestScore = capacity == 0 ? Score.WORST : encoding.score(best);
    if (!bestScore.isFeasible()) {
      return List.of();
    }
    offer(best);
    searchAround();
    Formulation formulation = encoding.searchedAs().formulation();
    State bestForm = formulation.canonical(best);
    var solutions = new ArrayList<>(List.of(best));
    for (int rank = 0; rank < states.size() && solutions.size() < capacity; rank++) {
      State state = states.state(rank);
      // A neighbour may beat a best state that is no local optimum; the result's own stays first.
      if (!formulation.canonical(state).equals(bestForm)
          && !encoding.score(state).beats(bestScore)) {
        solutions.add(state);
      }
    }
    return solutions;
  }

  /** Anneals end in local optima, but the next best solution is often one move from the best. */
  private void searchAround() {
    var visited = new HashSet<ByteBuffer>();
    long[] budget = {SEARCH_BUDGET / encoding.scoringCost() + 1};
    for (; budget[0] > 0; budget[0]--) {
      Optional<State> centre = states.nextUnvisited(visited);
      if (centre.isEmpty()) {
        return;
      }
      encoding.forEachNeighbour(
          centre.get(),
          states::admits,
          near -> {
            offer(near);
            return --budget[0] > 0;
          });
    }
  }

  @Override
  public void save(StateWriter out) {
    states.save(out);
  }

  @Override
  public void load(StateReader in) {
    var stored = new TopStates(Integer.MAX_VALUE);
    stored.load(in);
    // An earlier release may have judged them by another rule, and stored them without their
    // slacks.
    stored.states().forEach(this::offer);
  }
}
