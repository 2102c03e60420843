package org.neurosa.engine.exact;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.neurosa.engine.formulation.ModelEncoding;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.storage.Stateful;
import org.neurosa.engine.strategy.Proof;

/** What a PE knows of its model: the best state, and what is proven. Its searches meet here. */
final class Knowledge implements Stateful {
  final ModelEncoding encoding;

  /** Whether the run has a time limit, so that its searches may look at the clock. */
  final boolean timed;

  private final Set<String> warnings = new LinkedHashSet<>();
  private State best = State.NONE;
  private Score score = Score.WORST;
  private Proof proof = Proof.NONE;

  /** How often the best state has changed. */
  private long version;

  Knowledge(ModelEncoding encoding, boolean timed) {
    this.encoding = encoding;
    this.timed = timed;
  }

  State best() {
    return best;
  }

  /** Returns the best state's value for each variable of the searched model. */
  double[] values() {
    return encoding.searchedValues(best);
  }

  Score score() {
    return score;
  }

  long version() {
    return version;
  }

  Proof proof() {
    return proof;
  }

  /** Scores a state as the arbiter will, keeps it if it is the best, and returns its score. */
  Score offer(State state) {
    State repaired = encoding.repaired(state);
    Score offered = encoding.score(repaired);
    if (offered.beats(score)) {
      best = repaired;
      score = offered;
      version++;
    }
    if (offered.isFeasible() && proof.claim() == Proof.Claim.INFEASIBLE) {
      proof = Proof.NONE;
    }
    return offered;
  }

  void prove(Proof more) {
    proof = more.and(proof);
  }

  void proveBound(double bound) {
    prove(Proof.ofBound(bound));
  }

  void warn(String warning) {
    warnings.add(warning);
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public void save(StateWriter out) {
    score.write(best.write(out).putLong(version).putStrings(warnings()));
    proof.write(out);
  }

  @Override
  public void load(StateReader in) {
    best = State.read(in);
    version = in.getLong();
    warnings.addAll(in.getStrings());
    score = Score.read(in);
    proof = Proof.read(in);
  }
}
