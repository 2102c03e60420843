package org.neurosa.engine.formulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.neurosa.Engine;
import org.neurosa.InvalidInputException;
import org.neurosa.Option;
import org.neurosa.Problem;

/** The heaviest set with no edge among its vertices. A self-loop bars its vertex. */
final class MisFormulation extends SetFormulation {
  private static final int NAMED_LOOPS = 10;

  @Override
  void forEachConflict(Problem problem, Conflicts conflicts) {
    for (int t = 0; t < problem.terms(); t++) {
      if (problem.first(t) != problem.second(t)) {
        conflicts.accept(problem.first(t), problem.second(t));
      }
    }
  }

  @Override
  String conflictName() {
    return "an edge";
  }

  @Override
  long countConflicts(Problem problem, byte[] state) {
    return edgesWithin(problem, state);
  }

  @Override
  public Engine.Diagonal diagonal() {
    return Engine.Diagonal.KEPT;
  }

  @Override
  void forEachConflictIn(Problem problem, byte[] state, Conflicts conflicts) {
    for (int t = 0; t < problem.terms(); t++) {
      if (state[problem.first(t)] + state[problem.second(t)] == 2) {
        conflicts.accept(problem.first(t), problem.second(t));
      }
    }
  }

  @Override
  void inferPins(Problem problem, byte[] pins, List<String> warnings) {
    var loops = new ArrayList<String>();
    for (int t = 0; t < problem.terms(); t++) {
      int v = problem.first(t);
      if (v == problem.second(t)) {
        if (pins[v] > 0) {
          throw new InvalidInputException(
              "%s puts vertex %s in the set, but its self-loop bars it. Drop the pin or the loop."
                  .formatted(Option.FIXED.mention(), problem.label(v)));
        }
        pins[v] = -1;
        loops.add(problem.label(v));
      }
    }
    if (loops.size() == 1) {
      warnings.add("vertex " + loops.get(0) + " has a self-loop, so it is barred from the set");
    } else if (!loops.isEmpty()) {
      warnings.add(
          loops.size()
              + " vertices have a self-loop, so they are barred from the set: "
              + String.join(", ", loops.subList(0, Math.min(NAMED_LOOPS, loops.size())))
              + (loops.size() > NAMED_LOOPS ? " and more" : ""));
    }
    super.inferPins(problem, pins, warnings);
  }

  @Override
  public Optional<PairRule> pairRule() {
    return Optional.of(PairRule.INDEPENDENT);
  }
}
